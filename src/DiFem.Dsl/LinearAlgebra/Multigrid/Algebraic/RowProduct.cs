using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>The inner loop of the cycle.</summary>
internal static unsafe class RowProduct
{
    /// <summary>Σ values[e] · x[columns[e]] over entries <paramref name="first"/> to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(int* columns, double* values, nint first, nint end, double* x)
    {
        double sum = 0;
        for (nint e = first; e < end; e++)
        {
            sum += values[e] * x[columns[e]];
        }

        return sum;
    }
}
