using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>Keeps a factorisation positive definite where rounding has eaten a pivot.</summary>
internal static class Pivot
{
    // A few roundings of the diagonal: a pivot below this has no correct digit.
    private const double Noise = 1e-15;

    // A replacement stays this far above the noise, so that its column does not amplify it.
    private const double Margin = 100;

    /// <summary>The pivot to divide by, given the row's original diagonal. It is infinite for an empty row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Safe(double pivot, double diagonal) =>
        pivot > Noise * Math.Abs(diagonal) && pivot < double.PositiveInfinity ? pivot : Replace(pivot, diagonal);

    // A negative pivot shows how large the noise is.
    private static double Replace(double pivot, double diagonal)
    {
        if (!double.IsFinite(pivot))
        {
            throw new SolverException("The Cholesky factorisation met a matrix entry that is not a finite number.");
        }

        double replacement = Margin * Math.Max(Noise * Math.Abs(diagonal), -pivot);
        return double.IsNormal(replacement) ? replacement : double.PositiveInfinity;
    }
}
