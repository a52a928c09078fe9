using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// A coarse level of the lattice's multigrid: Gauss–Seidel round a correction from the next. Its slabs of blocks meet
/// only their neighbours, so even slabs are swept at once, and then odd ones.
/// </summary>
internal sealed class AggregateLevel : IPreconditioner
{
    private readonly SparseMatrix matrix;
    private readonly Aggregation coarser;
    private readonly IPreconditioner next;
    private readonly SolveContext context;
    private readonly double[] inverse;
    private readonly double[] coarseLoad;
    private readonly double[] coarseStep;

    // The rows of each slab, and then those in no block; and the slabs of each colour.
    private readonly int[] slabStarts;
    private readonly int[][] colours;

    public AggregateLevel(Aggregation own, Aggregation coarser, IPreconditioner next, SolveContext context)
    {
        this.coarser = coarser;
        this.next = next;
        this.context = context;
        matrix = own.Matrix;
        inverse = [.. Enumerable.Range(0, matrix.Size).Select(matrix.Diagonal).Select(sum => sum > 0 ? 1 / sum : 0)];
        coarseLoad = new double[coarser.Matrix.Size];
        coarseStep = new double[coarser.Matrix.Size];

        // A slab here is two of its own, which is one of the coarser level's.
        int slabs = coarser.Blocks.Z;
        int perSlab = own.Blocks.X * own.Blocks.Y;
        var firstBlocks = Enumerable.Range(0, slabs + 1).Select(z => Math.Min(2 * z, own.Blocks.Z) * perSlab);
        slabStarts = [.. firstBlocks.Select(block => own.BlockStarts[block]), matrix.Size];
        var byColour = Enumerable.Range(0, slabs + 1).GroupBy(z => z < slabs - 1 ? z % 2 : z + 2);
        colours = [.. byColour.Select(colour => colour.ToArray())];
    }

    public void Apply(double[] residual, double[] correction)
    {
        Array.Clear(correction, 0, matrix.Size);
        Sweep(forward: true, residual, correction);
        Array.Clear(coarseLoad);
        For(slabStarts.Length - 1, slab => Restrict(slab, residual, correction));
        next.Apply(coarseLoad, coarseStep);
        For(slabStarts.Length - 1, slab => Prolong(slab, correction));
        Sweep(forward: false, residual, correction);
    }

    /// <summary>A small level is not worth the threads, and the order of its slabs changes nothing.</summary>
    private void For(int count, Action<int> task)
    {
        const int LeastForThreads = 20_000;
        int step = matrix.Size < LeastForThreads ? count : 1;
        context.ForRanges(count, step, (first, end) =>
        {
            for (int index = first; index < end; index++)
            {
                task(index);
            }
        });
    }

    private void Sweep(bool forward, double[] load, double[] x)
    {
        foreach (int[] slabs in forward ? colours : Enumerable.Reverse(colours))
        {
            For(slabs.Length, index => Relax(slabs[index], forward, load, x));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int slab, bool forward, double[] load, double[] x)
    {
        (int first, int end) = (slabStarts[slab], slabStarts[slab + 1]);
        for (int step = 0; step < end - first; step++)
        {
            int row = forward ? first + step : end - 1 - step;
            x[row] += inverse[row] * (load[row] - matrix.Product(row, x));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(int slab, double[] load, double[] x)
    {
        for (int row = slabStarts[slab]; row < slabStarts[slab + 1]; row++)
        {
            if (coarser.Of[row] >= 0)
            {
                coarseLoad[coarser.Of[row]] += load[row] - matrix.Product(row, x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(int slab, double[] x)
    {
        for (int row = slabStarts[slab]; row < slabStarts[slab + 1]; row++)
        {
            x[row] += coarser.Of[row] < 0 ? 0 : LatticeMultigrid.Overcorrection * coarseStep[coarser.Of[row]];
        }
    }
}
