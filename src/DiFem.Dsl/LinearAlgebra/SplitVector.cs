namespace DiFem.LinearAlgebra;

/// <summary>
/// A vector held as a sum of two. Across a good conductor the values differ by less than their last bit, and those
/// differences carry the flux.
/// </summary>
/// <param name="High">The values, rounded.</param>
/// <param name="Low">What the rounding left over, or null if that is not known.</param>
internal sealed record SplitVector(double[] High, double[]? Low = null)
{
    /// <summary>Adds a correction, overwriting this vector's arrays with the sum.</summary>
    public SplitVector Plus(double[] correction)
    {
        double[] low = Low ?? new double[High.Length];
        for (int k = 0; k < High.Length; k++)
        {
            (double sum, double error) = ExactSum(High[k], correction[k]);
            (High[k], low[k]) = ExactSum(sum, error + low[k]);
        }

        return new(High, low);
    }

    /// <summary>Knuth's two-sum: a rounded sum and its error.</summary>
    public static (double Sum, double Error) ExactSum(double a, double b)
    {
        double sum = a + b;
        double fromB = sum - a;
        return (sum, a - (sum - fromB) + (b - fromB));
    }
}
