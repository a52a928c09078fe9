using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// L D Lᵀ for thin strips. In breadth-first order each column is a short unbroken run below the diagonal, so the factor
/// needs no indices and no symbolic phase. A column is stored as 1 / d and then its multipliers.
/// </summary>
internal sealed class ProfileFactor : SparseCholesky
{
    // Whole components are grouped into tasks of about this many unknowns, which stay in cache between the two
    // substitutions.
    private const int TaskSize = 2048;

    // The coupling between the two ends of a ring's front decays without end; it must not linger among the slow
    // subnormal numbers.
    private const double Negligible = 1e-120;

    private readonly SolveContext context;
    private readonly int[] order, columnStart;
    private readonly AlignedBuffer<double> entries;
    private readonly double[] work;
    private readonly List<int> taskStart = [0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ProfileFactor(SparseMatrix matrix, LevelOrder levels, SolveContext context)
    {
        int size = matrix.Size;
        RequireIndexable(matrix, levels.ProfileSize);
        context.RequireMemory(sizeof(double) * (levels.ProfileSize + 2.0 * size));
        this.context = context;
        order = levels.Order;
        entries = new(levels.ProfileSize, context);
        work = context.RentUninitialized<double>(size);
        columnStart = context.RentUninitialized<int>(size + 1);
        columnStart[0] = 0;
        for (int j = 0; j < size; j++)
        {
            columnStart[j + 1] = columnStart[j] + levels.Reach[j] - j;
            bool taskIsFull = j + 1 - taskStart[^1] >= TaskSize || j + 1 == size;
            if (taskIsFull && levels.EndsComponent(j))
            {
                taskStart.Add(j + 1);
            }
        }

        context.For(taskStart.Count - 1, task => Factor(matrix, levels, taskStart[task], taskStart[task + 1]));
        context.Return(levels.Rank);
        context.Return(levels.Reach);
    }

    public override void Apply(double[] residual, double[] correction) =>
        context.For(taskStart.Count - 1, task => Solve(residual, correction, taskStart[task], taskStart[task + 1]));

    // Columns are filled just before the elimination reaches them, so that both work in cache.
    private void Factor(SparseMatrix matrix, LevelOrder levels, int first, int end)
    {
        int filled = first;
        for (int start = first; start < end; start += TaskSize)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int stop = Math.Min(start + TaskSize, end);
            int reach = levels.Reach[stop - 1];
            Fill(matrix, levels.Rank, filled, reach);
            filled = reach;
            Eliminate(start, stop);
        }
    }

    // Leaves in the work vector the original diagonal, to judge the pivots by; or at an extreme contrast the row sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(SparseMatrix matrix, int[] rank, int first, int end)
    {
        int[] rowStart = matrix.RowStart, columns = matrix.Columns;
        double[] values = matrix.Values;
        entries.Slice(columnStart[first], columnStart[end] - columnStart[first]).Clear();
        for (int j = first; j < end; j++)
        {
            int row = order[j];
            Span<double> column = entries.Slice(columnStart[j], columnStart[j + 1] - columnStart[j]);
            double diagonal = matrix.Leak[row];
            for (int e = rowStart[row], last = rowStart[row + 1]; e < last; e++)
            {
                // Entries above the diagonal land on it, without a branch, and are overwritten.
                int below = rank[columns[e]] - j;
                column[below & ~(below >> 31)] = values[e];
                diagonal -= values[e];
            }

            column[0] = diagonal;
            work[j] = context.HasExtremeContrast ? matrix.Leak[row] : diagonal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Eliminate(int first, int end)
    {
        bool fromRowSums = context.HasExtremeContrast;
        fixed (double* factor = entries)
        fixed (int* start = columnStart)
        {
            for (int j = first; j < end; j++)
            {
                double* column = factor + start[j];
                nint length = start[j + 1] - start[j];
                double pivot = fromRowSums
                    ? RowSumPivot(j, new(column + 1, (int)length - 1))
                    : Pivot.Safe(column[0], work[j]);
                double inverse = 1 / pivot;
                column[0] = inverse;
                for (nint k = 1; k < length; k++)
                {
                    double multiplier = column[k] * inverse;
                    if (Math.Abs(multiplier) < Negligible)
                    {
                        column[k] = 0;
                        continue;
                    }

                    double* target = factor + start[j + k] - k;
                    for (nint i = k; i < length; i++)
                    {
                        target[i] -= multiplier * column[i];
                    }

                    column[k] = multiplier;
                }
            }
        }
    }

    // The pivot as in RowSumElimination. The row's sum passes on to the rows below.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RowSumPivot(int row, ReadOnlySpan<double> below)
    {
        double diagonal = work[row];
        double magnitude = Math.Abs(diagonal);
        foreach (double entry in below)
        {
            diagonal -= entry;
            magnitude += Math.Abs(entry);
        }

        double pivot = Pivot.Safe(diagonal, magnitude);
        Dense.AddScaled(-work[row] / pivot, below, work.AsSpan(row + 1));
        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Solve(double[] residual, double[] correction, int first, int end)
    {
        fixed (double* factor = entries, x = work)
        fixed (int* start = columnStart, unknown = order)
        {
            for (nint j = first; j < end; j++)
            {
                x[j] = residual[unknown[j]];
            }

            for (nint j = first; j < end; j++)
            {
                double* column = factor + start[j], below = x + j;
                double value = *below;
                for (nint i = 1, length = start[j + 1] - start[j]; i < length; i++)
                {
                    below[i] -= value * column[i];
                }
            }

            for (nint j = end - 1; j >= first; j--)
            {
                // The newest value comes last, so that the rest of the sum need not wait for it.
                double* column = factor + start[j], below = x + j;
                double value = *below * *column;
                for (nint i = start[j + 1] - start[j] - 1; i > 0; i--)
                {
                    value -= column[i] * below[i];
                }

                *below = value;
                correction[unknown[j]] = value;
            }
        }
    }
}
