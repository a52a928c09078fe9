using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Classical interpolation and the Galerkin operator that it gives. A fine node is the mean of its strong coarse neighbours and the
/// ground, weighted by conductance; a strong fine neighbour passes its conductance on to the coarse ones that they share.
/// </summary>
internal sealed class ClassicalInterpolation
{
    private readonly LevelOperator fine;
    private readonly Splitting splitting;
    private readonly Accumulators accumulators;
    private readonly SolveContext context;

    // The weight of the ground, 1 − P·1. It is exactly zero where there is no leak, and so the coarse leak is too.
    private readonly double[] ground;

    public ClassicalInterpolation(LevelOperator fine, Splitting splitting, Accumulators accumulators, SolveContext context)
    {
        (this.fine, this.splitting, this.accumulators, this.context) = (fine, splitting, accumulators, context);
        ground = context.RentUninitialized<double>(fine.Size);
        Prolongation = SparseRows.Build(fine.Size, 3, context, Interpolate);
        Restriction = Prolongation.Transpose(splitting.CoarseCount, context);
    }

    public SparseRows Prolongation { get; }

    public SparseRows Restriction { get; }

    /// <summary>PᵀAP. Call it once.</summary>
    public LevelOperator Coarsen()
    {
        double[] diagonal = context.RentUninitialized<double>(fine.Size), drain = context.RentUninitialized<double>(fine.Size);
        double[] leak = context.RentUninitialized<double>(splitting.CoarseCount);
        Position[] positions = context.RentUninitialized<Position>(splitting.CoarseCount);
        context.ForRanges(fine.Size, SparseRows.TaskSize, (first, end) => Prepare(first, end, diagonal, drain, positions));
        Restriction.Multiply(drain, leak, add: false, context);
        var couplings = SparseRows.Build(splitting.CoarseCount, 20, context, (first, end, rows) => Multiply(first, end, diagonal, rows));
        context.Return(diagonal);
        context.Return(drain);
        context.Return(ground);
        context.Return(fine.Positions);
        return new(couplings, leak, positions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int first, int end, RowWriter rows)
    {
        (int[] start, int[] columns, double[] values) = (fine.Couplings.Start, fine.Couplings.Columns, fine.Couplings.Values);
        int[] coarseIndex = splitting.CoarseIndex;
        Accumulator sources = accumulators.Take();
        for (int i = first; i < end; rows.EndRow(), i++)
        {
            if (coarseIndex[i] >= 0)
            {
                rows.Add(coarseIndex[i], 1);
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

            double leak = Math.Max(fine.Leak[i], 0), total = leak;
            foreach (int j in sources.Indices.AsSpan(0, count))
            {
                total += sources.Sums[j];
            }

            foreach (int j in sources.Indices.AsSpan(0, count))
            {
                rows.Add(coarseIndex[j], sources.Remove(j) / total);
            }

            ground[i] = count == 0 ? 1 : leak / total;
        }

        accumulators.Give(sources);
    }

    // Shares a conductance among the sources, in proportion to the neighbour's own conductances to them.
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

        double share = total < 0 ? conductance / total : 0;
        for (int e = 0; e < columns.Length; e++)
        {
            sources.Sums[columns[e]] += share * (double.MinNative(values[e], 0) * sources.Present[columns[e]]);
        }
    }

    // The drain is A·P·1, whose restriction is the coarse leak.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(int first, int end, double[] diagonal, double[] drain, Position[] coarsePositions)
    {
        (int[] start, int[] columns, double[] values) = (fine.Couplings.Start, fine.Couplings.Columns, fine.Couplings.Values);
        for (int i = first; i < end; i++)
        {
            double own = ground[i], sum = fine.Leak[i], flow = sum * (1 - own);
            for (int e = start[i], last = start[i + 1]; e < last; e++)
            {
                sum -= values[e];
                flow += values[e] * (own - ground[columns[e]]);
            }

            (diagonal[i], drain[i]) = (sum, flow);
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
        for (int row = first; row < end; rows.EndRow(), row++)
        {
            int reached = 0, count = product.Add(0, row, 0);
            for (int e = Restriction.Start[row]; e < Restriction.Start[row + 1]; e++)
            {
                (int i, double weight) = (Restriction.Columns[e], Restriction.Values[e]);
                reached = AddRow(halfway, halfway.Add(reached, i, weight * diagonal[i]), weight, fine.Couplings, i);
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
