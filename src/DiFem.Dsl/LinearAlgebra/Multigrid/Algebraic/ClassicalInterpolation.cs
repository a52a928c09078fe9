using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Classical interpolation and the Galerkin operator that it gives. A fine node is the mean of its strong coarse
/// neighbours and the ground, weighted by conductance; a strong fine neighbour passes its conductance on to the coarse
/// ones that they share.
/// </summary>
internal sealed class ClassicalInterpolation
{
    // First guesses at the length of a row of P and of PᵀAP. Longer rows only make the buffers grow.
    private const int TypicalSources = 3, TypicalCouplings = 20;

    private readonly LevelOperator fine;
    private readonly Splitting splitting;
    private readonly Accumulators accumulators;
    private readonly SolveContext context;

    // The weight of the ground, 1 − P·1. It is exactly zero where there is no leak, and so the coarse leak is too.
    private readonly double[] ground;

    public ClassicalInterpolation(
        LevelOperator fine, Splitting splitting, Accumulators accumulators, SolveContext context)
    {
        this.fine = fine;
        this.splitting = splitting;
        this.accumulators = accumulators;
        this.context = context;
        ground = context.RentUninitialized<double>(fine.Size);
        Prolongation = SparseRows.Build(fine.Size, TypicalSources, context, Interpolate);
        Restriction = Prolongation.Transpose(splitting.CoarseCount, context);
    }

    public SparseRows Prolongation { get; }

    public SparseRows Restriction { get; }

    /// <summary>PᵀAP. Call it once.</summary>
    public LevelOperator Coarsen()
    {
        int coarseSize = splitting.CoarseCount;
        double[] diagonal = context.RentUninitialized<double>(fine.Size);
        double[] outflow = context.RentUninitialized<double>(fine.Size);
        double[] leak = context.RentUninitialized<double>(coarseSize);
        Position[] positions = context.RentUninitialized<Position>(coarseSize);
        void PrepareRows(int first, int end) => Prepare(first, end, diagonal, outflow, positions);
        void MultiplyRows(int first, int end, RowWriter rows) => Multiply(first, end, diagonal, rows);

        context.ForRanges(fine.Size, SparseRows.TaskSize, PrepareRows);
        Restriction.Multiply(outflow, leak, add: false, context);
        var couplings = SparseRows.Build(coarseSize, TypicalCouplings, context, MultiplyRows);
        context.Return(diagonal);
        context.Return(outflow);
        context.Return(ground);
        context.Return(fine.Positions);
        return new(couplings, leak, positions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int first, int end, RowWriter rows)
    {
        (_, int[] start, int[] columns, double[] values) = fine.Couplings;
        int[] coarseIndex = splitting.CoarseIndex;
        Accumulator sources = accumulators.Take();
        for (int i = first; i < end; i++)
        {
            if (coarseIndex[i] >= 0)
            {
                rows.Add(coarseIndex[i], 1);
                rows.EndRow();
                ground[i] = 0;
                continue;
            }

            int count = 0, last = start[i + 1];
            double strong = splitting.Threshold[i];
            for (int e = start[i]; e < last; e++)
            {
                if ((values[e] < strong) & (coarseIndex[columns[e]] >= 0))
                {
                    count = sources.Add(count, columns[e], -values[e]);
                }
            }

            for (int e = start[i]; e < last; e++)
            {
                if ((values[e] < strong) & (coarseIndex[columns[e]] < 0))
                {
                    PassOn(columns[e], -values[e], sources);
                }
            }

            double leak = Math.Max(fine.Leak[i], 0);
            double total = leak;
            foreach (int j in sources.Indices.AsSpan(0, count))
            {
                total += sources.Sums[j];
            }

            foreach (int j in sources.Indices.AsSpan(0, count))
            {
                rows.Add(coarseIndex[j], sources.Remove(j) / total);
            }

            rows.EndRow();
            ground[i] = count == 0 ? 1 : leak / total;
        }

        accumulators.Give(sources);
    }

    // Divides a conductance among the sources, in proportion to the neighbour's own conductances to them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassOn(int neighbour, double conductance, Accumulator sources)
    {
        ReadOnlySpan<int> columns = fine.Couplings.ColumnsOf(neighbour);
        ReadOnlySpan<double> values = fine.Couplings.ValuesOf(neighbour);
        double total = 0;
        for (int e = 0; e < columns.Length; e++)
        {
            total += double.MinNative(values[e], 0) * sources.Present[columns[e]];
        }

        double ratio = total < 0 ? conductance / total : 0;
        for (int e = 0; e < columns.Length; e++)
        {
            sources.Sums[columns[e]] += ratio * (double.MinNative(values[e], 0) * sources.Present[columns[e]]);
        }
    }

    // The outflow is A·P·1, whose restriction is the coarse leak.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(int first, int end, double[] diagonal, double[] outflow, Position[] coarsePositions)
    {
        (_, int[] start, int[] columns, double[] values) = fine.Couplings;
        for (int i = first; i < end; i++)
        {
            double own = ground[i];
            double sum = fine.Leak[i];
            double flow = sum * (1 - own);
            for (int e = start[i], last = start[i + 1]; e < last; e++)
            {
                sum -= values[e];
                flow += values[e] * (own - ground[columns[e]]);
            }

            diagonal[i] = sum;
            outflow[i] = flow;
            if (splitting.CoarseIndex[i] >= 0)
            {
                coarsePositions[splitting.CoarseIndex[i]] = fine.Positions[i];
            }
        }
    }

    // Each row of PᵀA is used as soon as it is summed, so that product is never stored.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int first, int end, double[] diagonal, RowWriter rows)
    {
        Accumulator halfway = accumulators.Take(), product = accumulators.Take();
        for (int row = first; row < end; row++)
        {
            // The diagonal takes the first place, where it is easy to leave out.
            int count = product.Add(0, row, 0);
            int reached = 0;
            for (int e = Restriction.Start[row]; e < Restriction.Start[row + 1]; e++)
            {
                int i = Restriction.Columns[e];
                double weight = Restriction.Values[e];
                reached = halfway.Add(reached, i, weight * diagonal[i]);
                reached = AddRow(halfway, reached, weight, fine.Couplings, i);
            }

            foreach (int j in halfway.Indices.AsSpan(0, reached))
            {
                count = AddRow(product, count, halfway.Remove(j), Prolongation, j);
            }

            product.Remove(row);
            foreach (int column in product.Indices.AsSpan(1..count))
            {
                rows.Add(column, product.Remove(column));
            }

            rows.EndRow();
        }

        accumulators.Give(halfway);
        accumulators.Give(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddRow(Accumulator sum, int count, double factor, SparseRows matrix, int row)
    {
        ReadOnlySpan<int> columns = matrix.ColumnsOf(row);
        ReadOnlySpan<double> values = matrix.Values.AsSpan(matrix.Start[row], columns.Length);
        for (int e = 0; e < columns.Length; e++)
        {
            count = sum.Add(count, columns[e], factor * values[e]);
        }

        return count;
    }
}
