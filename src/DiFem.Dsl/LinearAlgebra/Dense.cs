using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiFem.LinearAlgebra;

/// <summary>A small matrix by rows, for the work inside one element. It keeps its storage when reshaped.</summary>
internal sealed class Dense
{
    // A row that orthogonalisation shrinks by this much is rounding noise, and is dropped.
    private const double Dependent = 1e-12;

    // A row that it shrinks by this much has lost digits, and is orthogonalised again.
    private const double Cancelled = 0.01;

    private double[] data = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public Span<double> this[int row] => data.AsSpan(row * Columns, Columns);

    public ref double this[int row, int column] => ref data[row * Columns + column];

    /// <summary>The dot product over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        ReadOnlySpan<Vector<double>> wideB = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        Vector<double> even = default, odd = default;
        for (int k = 1; k < wideA.Length; k += 2)
        {
            even += wideA[k - 1] * wideB[k - 1];
            odd += wideA[k] * wideB[k];
        }

        double sum = Vector.Sum(even + odd + (wideA.Length % 2 == 1 ? wideA[^1] * wideB[^1] : default));
        for (int k = wideA.Length * Vector<double>.Count; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    /// <summary>target += factor × source, over the length of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(source);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(target[..source.Length]);
        for (int k = 0; k < from.Length; k++)
        {
            to[k] += factor * from[k];
        }

        for (int k = from.Length * Vector<double>.Count; k < source.Length; k++)
        {
            target[k] += factor * source[k];
        }
    }

    /// <summary>Makes this a matrix of zeros.</summary>
    public void Reset(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        if (data.Length < rows * columns)
        {
            data = new double[rows * columns];
        }

        data.AsSpan(0, rows * columns).Clear();
    }

    /// <summary>
    /// Factors this as <paramref name="lower"/> times orthonormal rows, which replace it, by Gram–Schmidt. Unlike a
    /// Cholesky factorisation of the Gram matrix it cannot break down. A dependent row becomes zero, as does its
    /// diagonal entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Orthonormalize(Dense lower)
    {
        lower.Reset(Rows, Rows);
        for (int i = 0; i < Rows; i++)
        {
            Span<double> row = this[i];
            double before = Math.Sqrt(Dot(row, row));
            Project(row, i, lower[i]);
            double after = Math.Sqrt(Dot(row, row));
            if (after < Cancelled * before)
            {
                Project(row, i, lower[i]);
                after = Math.Sqrt(Dot(row, row));
            }

            lower[i, i] = after > Dependent * before ? after : 0;
            double scale = lower[i, i] > 0 ? 1 / after : 0;
            foreach (ref double entry in row)
            {
                entry *= scale;
            }
        }
    }

    /// <summary>Moves a vector's components along the first rows, which are orthonormal, into a tally.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Span<double> vector, int rows, Span<double> components)
    {
        for (int j = 0; j < rows; j++)
        {
            double component = Dot(vector, this[j]);
            AddScaled(-component, this[j], vector);
            components[j] += component;
        }
    }

    /// <summary>Multiplies by the inverse of this lower triangle, giving zero for dropped rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> vector)
    {
        for (int i = 0; i < Rows; i++)
        {
            vector[i] = this[i, i] > 0 ? (vector[i] - Dot(this[i][..i], vector)) / this[i, i] : 0;
        }
    }

    /// <summary>As <see cref="SolveLower"/>, with the transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> vector)
    {
        for (int i = Rows - 1; i >= 0; i--)
        {
            vector[i] = this[i, i] > 0 ? vector[i] / this[i, i] : 0;
            AddScaled(-vector[i], this[i][..i], vector);
        }
    }
}
