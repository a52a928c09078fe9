using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra;

/// <summary>
/// A symmetric matrix by rows, both triangles stored, in difference form: (Ax)ᵢ = Σⱼ aᵢⱼ (xⱼ − xᵢ) + leakᵢ xᵢ over
/// j ≠ i. The row sum is kept in place of the diagonal, because on a stiff island it is far below the diagonal's
/// rounding error. Columns rise within a row. The arrays may be longer than needed.
/// </summary>
internal sealed class SparseMatrix(int size, int[] rowStart, int[] columns, double[] values, double[] leak)
{
    public int Size => size;

    public int[] RowStart => rowStart;

    public int[] Columns => columns;

    /// <summary>The off-diagonal entries aᵢⱼ.</summary>
    public double[] Values => values;

    /// <summary>The row sums.</summary>
    public double[] Leak => leak;

    /// <summary>Gives a hot loop the arrays as locals.</summary>
    public void Deconstruct(out int[] starts, out int[] indices, out double[] entries)
    {
        starts = rowStart;
        indices = columns;
        entries = values;
    }

    /// <summary>Whether a row has no entry at all, and so is no unknown.</summary>
    public bool IsEmpty(int row) => rowStart[row] == rowStart[row + 1] && leak[row] == 0;

    public double Diagonal(int row)
    {
        double sum = leak[row];
        foreach (double value in values.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]))
        {
            sum -= value;
        }

        return sum;
    }

    /// <summary>One entry of the product with a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Product(int row, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> others = columns.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]);
        ReadOnlySpan<double> entries = values.AsSpan(rowStart[row], others.Length);
        double own = x[row];
        double sum = leak[row] * own;
        for (int k = 0; k < others.Length; k++)
        {
            sum += entries[k] * (x[others[k]] - own);
        }

        return sum;
    }

    /// <summary>Sorts a row and adds up repeats. Insertion keeps their order, so the matrix stays symmetric.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Merge(Span<int> columns, Span<double> values)
    {
        int count = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            int column = columns[k];
            double value = values[k];
            int at = count;
            while (at > 0 && columns[at - 1] > column)
            {
                at--;
            }

            if (at > 0 && columns[at - 1] == column)
            {
                values[at - 1] += value;
                continue;
            }

            for (int m = count++; m > at; m--)
            {
                columns[m] = columns[m - 1];
                values[m] = values[m - 1];
            }

            columns[at] = column;
            values[at] = value;
        }

        return count;
    }
}
