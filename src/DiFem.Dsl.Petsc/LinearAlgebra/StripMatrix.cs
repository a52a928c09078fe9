using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// A rank's rows of the system. They stay in difference form rather than becoming a PETSc matrix, whose stored diagonal would
/// round away the row sums that hold a stiff island or a sliver in place.
/// </summary>
internal sealed class StripMatrix(SparseMatrix window, Range own, Halo halo)
{
    private readonly int[] rowStart = window.RowStart, columns = window.Columns;
    private readonly double[] values = window.Values, leak = window.Leak;

    public SparseMatrix Window => window;

    public Halo Halo => halo;

    public int First { get; } = own.Start.Value;

    public int End { get; } = own.End.Value;

    /// <summary>A vector on the window, for any one operation to use.</summary>
    public double[] Scratch { get; } = new double[window.Size];

    public bool Owns(int node) => node >= First && node < End;

    /// <summary>One row times a vector on the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Times(int row, double[] x)
    {
        double here = x[row], sum = leak[row] * here;
        for (int k = rowStart[row], last = rowStart[row + 1]; k < last; k++)
        {
            sum += values[k] * (x[columns[k]] - here);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        vector.CopyTo(Scratch.AsSpan(First));
        halo.Fill(Scratch);
        for (int row = First; row < End; row++)
        {
            product[row - First] = Times(row, Scratch);
        }
    }
}
