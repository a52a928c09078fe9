using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// As <see cref="DenseElimination{TLanes}"/>, for a front that holds each row's sum in place of its diagonal, and
/// leaves the Schur complement so too. A pivot is its row's sum less its couplings, as in the elimination of Grassmann,
/// Taksar and Heyman. Nothing cancels in that, so the last pivot of a stiff island keeps its digits.
/// </summary>
internal static unsafe class RowSumElimination<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private const int Panel = Front.Panel;
    private const int Group = DenseElimination<TLanes>.TileColumns;

    /// <summary>Needs room for one sum a row. A pivot needs its whole column, so it works across the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(double* front, int size, int pivots, double* sums, CancellationToken cancellation)
    {
        for (int row = 0; row < size; row++)
        {
            sums[row] = front[Front.RowAt(row) + row * Panel];
        }

        int height = DenseElimination<TLanes>.TileVectors * TLanes.Count;
        for (int column = 0; column < size; column += Group)
        {
            cancellation.ThrowIfCancellationRequested();
            int depth = Math.Min(column, pivots);
            for (int top = column & -TLanes.Count; top < size; top += height)
            {
                DenseElimination<TLanes>.Update(front, top, Math.Min(size, top + height), column, depth);
            }

            for (int pivot = column; pivot < Math.Min(column + Group, pivots); pivot++)
            {
                EliminateColumn(front, size, pivot, column + Group, sums);
            }
        }

        for (int row = pivots; row < size; row++)
        {
            front[Front.RowAt(row) + row * Panel] = sums[row];
        }
    }

    // Turns a column into that of L, and takes its effect from the sums and the rest of its group of columns.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EliminateColumn(double* front, int size, int pivot, int groupEnd, double* sums)
    {
        double* column = front + pivot * Panel;
        double diagonal = sums[pivot];
        double magnitude = Math.Abs(diagonal);
        for (int row = pivot + 1; row < size; row++)
        {
            diagonal -= column[Front.RowAt(row)];
            magnitude += Math.Abs(column[Front.RowAt(row)]);
        }

        double root = Math.Sqrt(1 / Pivot.Safe(diagonal, magnitude));
        column[Front.RowAt(pivot)] = root;
        for (int row = pivot + 1; row < size; row++)
        {
            double* entry = column + Front.RowAt(row);
            *entry *= root;
            sums[row] -= *entry * (sums[pivot] * root);
            for (int other = pivot + 1; other < Math.Min(groupEnd, row); other++)
            {
                entry[(other - pivot) * Panel] -= *entry * column[Front.RowAt(other)];
            }
        }
    }
}
