using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>Products with a sparse matrix, in difference form.</summary>
internal sealed class SparseOperator(SparseMatrix matrix, SolveContext context) : ILinearOperator
{
    private const int Chunk = 4096;

    private readonly double[] sums = new double[(matrix.Size + Chunk - 1) / Chunk];

    public int Size => matrix.Size;

    public double Multiply(double[] vector, double[] product) => Multiply(vector, product, 0, ..Size);

    /// <summary>Multiplies some rows by the part of a longer vector that begins at <paramref name="offset"/>.</summary>
    public double Multiply(double[] vector, double[] product, int offset, Range rows)
    {
        (int first, int count) = rows.GetOffsetAndLength(Size);
        Array.Clear(sums);
        context.ForRanges(count, Chunk, (start, end) =>
            sums[start / Chunk] = Rows(first + start, first + end, vector.AsSpan(offset), product.AsSpan(offset)));
        return sums.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Rows(int start, int end, ReadOnlySpan<double> x, Span<double> product)
    {
        double dot = 0;
        for (int row = start; row < end; row++)
        {
            product[row] = matrix.Product(row, x);
            dot += product[row] * x[row];
        }

        return dot;
    }
}
