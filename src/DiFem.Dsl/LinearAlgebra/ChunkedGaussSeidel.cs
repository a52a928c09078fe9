using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>
/// Gauss–Seidel on a range of rows, in fixed chunks that threads share out without changing the result. A chunk sees
/// the old values of the others, and of the rows outside the range.
/// </summary>
internal sealed class ChunkedGaussSeidel
{
    private const int Chunk = 1 << 14;

    private readonly SparseMatrix matrix;
    private readonly int firstRow, rowCount;
    private readonly SolveContext context;

    // One over each row's enlarged diagonal, or zero for a row that is skipped; and by how much it was enlarged.
    private readonly double[] inverse, excess;

    public ChunkedGaussSeidel(SparseMatrix matrix, Range rows, bool[] skipped, SolveContext context)
    {
        this.matrix = matrix;
        this.context = context;
        (firstRow, rowCount) = rows.GetOffsetAndLength(matrix.Size);
        inverse = context.Rent<double>(matrix.Size);
        excess = context.Rent<double>(matrix.Size);
        ForChunks((start, end) => InvertDiagonal(start, end, skipped));
    }

    /// <summary>The length of a vector.</summary>
    public int Size => matrix.Size;

    public Range Rows => firstRow..(firstRow + rowCount);

    /// <summary>Runs a task on each chunk [start, end) of the rows.</summary>
    public void ForChunks(Action<int, int> task) =>
        context.ForRanges(rowCount, Chunk, (start, end) => task(firstRow + start, firstRow + end));

    /// <summary>Sweeps forwards from zero, into <paramref name="x"/>.</summary>
    public void Forward(double[] load, double[] x) => ForChunks((start, end) => Forward(start, end, load, x));

    /// <summary>The residual that <see cref="Forward(double[], double[])"/> left.</summary>
    public void Remainder(double[] load, double[] x, double[] residual) =>
        ForChunks((start, end) => Remainder(start, end, load, x, residual));

    /// <summary>Sweeps backwards from an iterate, which other chunks keep reading, into <paramref name="x"/>.</summary>
    public void Backward(double[] load, double[] old, double[] x) =>
        ForChunks((start, end) => Backward(start, end, load, old, x));

    /// <summary>
    /// The sweep converges if the diagonal outweighs half the couplings to other chunks. A quarter of it is counted
    /// towards that, and the rest is added.
    /// </summary>
    private void InvertDiagonal(int start, int end, bool[] skipped)
    {
        for (int row = start; row < end; row++)
        {
            double outside = 0;
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                if (matrix.Columns[k] < start || matrix.Columns[k] >= end)
                {
                    outside += Math.Abs(matrix.Values[k]);
                }
            }

            double diagonal = matrix.Diagonal(row);
            excess[row] = Math.Max(0, outside / 2 - diagonal / 4);
            inverse[row] = skipped[row] ? 0 : 1 / (diagonal + excess[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int start, int end, double[] load, double[] x)
    {
        (int[] rowStart, int[] columns, double[] values) = matrix;
        for (int row = start; row < end; row++)
        {
            double sum = load[row];
            int last = rowStart[row + 1];
            for (int k = rowStart[row]; k < last && columns[k] < row; k++)
            {
                sum -= columns[k] >= start ? values[k] * x[columns[k]] : 0;
            }

            x[row] = sum * inverse[row];
        }
    }

    /// <summary>A swept row's residual comes only from the entries that the sweep did not see.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remainder(int start, int end, double[] load, double[] x, double[] residual)
    {
        (int[] rowStart, int[] columns, double[] values) = matrix;
        for (int row = start; row < end; row++)
        {
            bool swept = inverse[row] != 0;
            double sum = swept ? excess[row] * x[row] : load[row];
            int firstSeen = swept ? start : row;
            int low = rowStart[row];
            int high = rowStart[row + 1] - 1;
            for (; high >= low && columns[high] > row; high--)
            {
                sum -= values[high] * x[columns[high]];
            }

            for (; low <= high && columns[low] < firstSeen; low++)
            {
                sum -= values[low] * x[columns[low]];
            }

            residual[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int start, int end, double[] load, double[] old, double[] x)
    {
        (int[] rowStart, int[] columns, double[] values) = matrix;
        double[] leak = matrix.Leak;
        for (int row = end - 1; row >= start; row--)
        {
            double own = old[row];
            double sum = load[row] - leak[row] * own;
            int low = rowStart[row];
            int high = rowStart[row + 1] - 1;
            for (; low <= high && columns[low] < row; low++)
            {
                sum -= values[low] * (old[columns[low]] - own);
            }

            for (; high >= low; high--)
            {
                double[] newest = columns[high] < end ? x : old;
                sum -= values[high] * (newest[columns[high]] - own);
            }

            x[row] = own + sum * inverse[row];
        }
    }
}
