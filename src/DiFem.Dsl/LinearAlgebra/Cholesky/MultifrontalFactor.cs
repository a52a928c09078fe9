using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// L Lᵀ as a tree of dense fronts. A solve passes each front's border up to its parent and the solution back down, so
/// that no two jobs ever add to the same number.
/// </summary>
internal sealed unsafe class MultifrontalFactor<TLanes> : SparseCholesky
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private readonly SolveContext context;
    private readonly AssemblyTree tree;
    private readonly List<List<Job>> waves;
    private readonly AlignedBuffer<double> factor, work;

    public MultifrontalFactor(SparseMatrix matrix, AssemblyTree tree, SolveContext context)
    {
        this.context = context;
        this.tree = tree;
        waves = FrontSchedule.Waves(tree, context.Threads);
        factor = new FrontalElimination<TLanes>(matrix, tree, context).Run(waves);
        work = new(tree.WorkSize, context);
    }

    public override void Apply(double[] residual, double[] correction)
    {
        foreach (List<Job> wave in waves)
        {
            context.For(wave.Count, i => Forward(wave[i].First, wave[i].Last, residual));
        }

        for (int w = waves.Count - 1; w >= 0; w--)
        {
            List<Job> wave = waves[w];
            context.For(wave.Count, i => Backward(wave[i].First, wave[i].Last, correction));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int first, int last, double[] residual)
    {
        Front[] fronts = tree.Fronts;
        fixed (double* columns = factor, vectors = work)
        fixed (int* order = tree.Order, parentRows = tree.ParentRows)
        {
            for (int f = first; f <= last; f++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                ref readonly Front front = ref fronts[f];
                double* x = vectors + front.WorkAt;
                for (int i = 0, padded = front.Panels * Front.Panel; i < padded; i += TLanes.Count)
                {
                    TLanes.Store(x + i, default);
                }

                int* unknowns = order + front.First;
                for (nint i = 0, pivots = front.Pivots; i < pivots; i++)
                {
                    x[i] = residual[unknowns[i]];
                }

                for (int c = front.FirstChild; c >= 0; c = fronts[c].NextSibling)
                {
                    double* border = vectors + fronts[c].WorkAt + fronts[c].Pivots;
                    int* rows = parentRows + fronts[c].BorderAt;
                    for (nint i = 0, count = fronts[c].Border; i < count; i++)
                    {
                        x[rows[i]] += border[i];
                    }
                }

                DenseSubstitution<TLanes>.Forward(front, columns + front.FactorAt, x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int first, int last, double[] correction)
    {
        Front[] fronts = tree.Fronts;
        fixed (double* columns = factor, vectors = work)
        fixed (int* order = tree.Order, parentRows = tree.ParentRows)
        {
            for (int f = last; f >= first; f--)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                ref readonly Front front = ref fronts[f];
                double* x = vectors + front.WorkAt;
                if (front.Parent >= 0)
                {
                    double* parent = vectors + fronts[front.Parent].WorkAt;
                    double* border = x + front.Pivots;
                    int* rows = parentRows + front.BorderAt;
                    for (nint i = 0, count = front.Border; i < count; i++)
                    {
                        border[i] = parent[rows[i]];
                    }
                }

                DenseSubstitution<TLanes>.Backward(front, columns + front.FactorAt, x);
                int* unknowns = order + front.First;
                for (nint i = 0, pivots = front.Pivots; i < pivots; i++)
                {
                    correction[unknowns[i]] = x[i];
                }
            }
        }
    }
}
