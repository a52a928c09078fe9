using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>Keeps a factorisation positive definite where rounding has eaten a pivot.</summary>
internal static class Pivot
{
    private const double Noise = 1e-15;

    /// <summary>The pivot to divide by, given the row's original diagonal. It is infinite for an empty row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Safe(double pivot, double diagonal) =>
        pivot > Noise * Math.Abs(diagonal) && pivot < double.PositiveInfinity ? pivot : Replace(pivot, diagonal);

    // A negative pivot shows how large the noise is. Staying well above it keeps the column from amplifying that noise.
    private static double Replace(double pivot, double diagonal)
    {
        if (!double.IsFinite(pivot))
        {
            throw new SolverException("The Cholesky factorisation met a matrix entry that is not a finite number.");
        }

        double replacement = 100 * Math.Max(Noise * Math.Abs(diagonal), -pivot);
        return double.IsNormal(replacement) ? replacement : double.PositiveInfinity;
    }
}
