using System.Buffers;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>What corrects the smoothers on a lattice.</summary>
internal enum LatticeCycle
{
    /// <summary>Levels of aggregates, which need little memory and less set-up.</summary>
    Aggregates,

    /// <summary>Classical algebraic multigrid on the whole network, stored as sparse rows.</summary>
    Algebraic,

    /// <summary>A factor of the whole network.</summary>
    Cholesky,
}

/// <summary>A symmetric multigrid cycle for a lattice's network.</summary>
internal sealed class LatticeMultigrid : IPreconditioner
{
    /// <summary>
    /// A smooth function that is made constant on aggregates has twice its energy, so its correction is about half what
    /// it should be. Any factor under 2 keeps the cycle definite.
    /// </summary>
    public const double Overcorrection = 1.7;

    // Classical multigrid takes over at this size, or when aggregation keeps more than this share of the nodes.
    private const int ClassicalSize = 4000;
    private const double Stalled = 0.5;

    private readonly LatticeOperator matrix;
    private readonly Lattice lattice;
    private readonly SolveContext context;
    private readonly RedBlack stencil;
    private readonly BandSmoother band;
    private readonly int[] aggregates;
    private readonly IPreconditioner coarse;
    private readonly double weight;
    private readonly double[] coarseLoad;
    private readonly double[] coarseStep;

    public LatticeMultigrid(LatticeOperator matrix, LatticeCycle cycle, SolveContext context)
    {
        this.matrix = matrix;
        this.context = context;
        lattice = matrix.Lattice;
        Aggregation first = new(new LatticeGraph(matrix), merges: cycle == LatticeCycle.Aggregates, context);
        aggregates = first.Of;
        coarseLoad = new double[first.Matrix.Size];
        coarseStep = new double[first.Matrix.Size];
        weight = cycle == LatticeCycle.Aggregates ? Overcorrection : 1;
        coarse = cycle switch
        {
            LatticeCycle.Aggregates => Level(first),
            LatticeCycle.Algebraic => AlgebraicMultigrid.Create(first.Matrix, first.Positions(), context),
            _ => SparseCholesky.Factor(first.Matrix, first.Positions(), context),
        };
        stencil = new(matrix, context);
        band = new(matrix, context);
    }

    /// <summary>
    /// Zero breaks the jumps across slivers, at an energy that dwarfs the solution's. One sweep mends them, so that the
    /// tolerance is measured from there.
    /// </summary>
    public double Start(double[] residual, double[] iterate)
    {
        if (matrix.Band.Count > 0)
        {
            band.Sweep(forward: true, residual, iterate);
            double[] product = context.RentUninitialized<double>(matrix.Size);
            matrix.Multiply(iterate, product);
            Dense.AddScaled(-1, product.AsSpan(0, matrix.Size), residual);
            context.Return(product);
        }

        return 0;
    }

    public void Apply(double[] residual, double[] correction)
    {
        correction.AsSpan(lattice.Size..matrix.Size).Clear();
        stencil.Forward(residual, correction);
        band.Sweep(forward: true, residual, correction);

        Array.Clear(coarseLoad);
        ForPlanes(k => Restrict(k, residual, correction));
        foreach ((int node, double conductance) in matrix.Leaks)
        {
            coarseLoad[aggregates[node]] -= conductance * correction[node];
        }

        coarse.Apply(coarseLoad, coarseStep);
        context.ForRanges(matrix.Size, 1 << 15, (start, end) => Prolong(start, end, correction));

        band.Sweep(forward: false, residual, correction);
        stencil.Backward(residual, correction);
    }

    private IPreconditioner Level(Aggregation own)
    {
        bool isLarge = own.Matrix.Size > ClassicalSize;
        Aggregation? coarser = isLarge ? new(new AggregateGraph(own), merges: true, context) : null;
        if (coarser is null || coarser.Matrix.Size > Stalled * own.Matrix.Size)
        {
            return AlgebraicMultigrid.Create(own.Matrix, own.Positions(), context);
        }

        AggregateLevel level = new(own, coarser, Level(coarser), context);
        return new TwoCycles(own.Matrix, level, context);
    }

    /// <summary>A task has whole blocks, so no two add to one aggregate. The rows with no home come last.</summary>
    private void ForPlanes(Action<int> task) => context.ForRanges(lattice.Nz + 1, lattice.PlanesPerTask, (first, end) =>
    {
        for (int k = first; k < end; k++)
        {
            task(k);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Restrict(int k, double[] load, double[] x)
    {
        double[] outflows = ArrayPool<double>.Shared.Rent(lattice.Row + System.Numerics.Vector<double>.Count);
        fixed (double* outflow = outflows, sums = coarseLoad)
        {
            for (int j = 0; k < lattice.Nz && j < lattice.Ny; j++)
            {
                int start = lattice.Index(0, j, k);
                matrix.Outflows(start, start + lattice.Nx, x, outflow);
                ReadOnlySpan<int> owners = aggregates.AsSpan(start, lattice.Nx);
                ReadOnlySpan<double> loads = load.AsSpan(start, owners.Length);
                for (int i = 0; i < owners.Length; i++)
                {
                    if (owners[i] >= 0)
                    {
                        sums[owners[i]] += loads[i] - outflow[i];
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(outflows);
        BandRows rows = matrix.Band;
        for (int row = rows.PlaneStarts[k]; row < rows.PlaneStarts[k + 1]; row++)
        {
            int node = rows.Nodes[row];
            if (aggregates[node] >= 0)
            {
                coarseLoad[aggregates[node]] += rows.Inflow(row, x) + (node < lattice.Size ? 0 : load[node]);
            }
        }
    }

    /// <summary>The ghosts have their nodes' aggregates, so they stay filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(int start, int end, double[] x)
    {
        ReadOnlySpan<int> owners = aggregates.AsSpan(start..end);
        Span<double> values = x.AsSpan(start, owners.Length);
        double[] steps = coarseStep;
        for (int node = 0; node < owners.Length; node++)
        {
            values[node] += owners[node] < 0 ? 0 : weight * steps[owners[node]];
        }
    }
}
