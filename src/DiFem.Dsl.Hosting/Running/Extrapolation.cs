namespace DiFem.Hosting.Running;

/// <summary>Richardson's extrapolation of a result on three meshes, taking its error to be C / cells^rate.</summary>
/// <param name="Rate">NaN unless the result moves one way, by steps that shrink.</param>
/// <param name="Limit">NaN without a rate, unless the result does not move at all.</param>
internal readonly record struct Extrapolation(double Rate, double Limit)
{
    // Rates outside these are no sign of convergence, but of chance.
    private const double LeastRate = 0.05, MostRate = 12;

    // A result that moves by less than this share of the scale has only the solver's tolerance left in it.
    private const double Still = 1e-9;

    /// <param name="results">The value on each mesh, in any order. The three finest count.</param>
    /// <param name="scale">The size of results of this kind.</param>
    public static Extrapolation Of(IEnumerable<(double Cells, double Value)> results, double scale)
    {
        if (results.Order().TakeLast(3).ToArray() is not [var coarse, var middle, var fine])
        {
            return new(double.NaN, double.NaN);
        }

        double first = middle.Value - coarse.Value;
        double second = fine.Value - middle.Value;
        if (Math.Abs(first) + Math.Abs(second) <= Still * scale)
        {
            return new(double.NaN, fine.Value);
        }

        double low = LeastRate;
        double high = MostRate;
        if (!(first / second > RatioOfSteps(low) && first / second < RatioOfSteps(high)))
        {
            return new(double.NaN, double.NaN);
        }

        while (high - low > 1e-12)
        {
            double rate = (low + high) / 2;
            (low, high) = RatioOfSteps(rate) < first / second ? (rate, high) : (low, rate);
        }

        return new(low, fine.Value + second / (Math.Pow(fine.Cells / middle.Cells, low) - 1));

        double RatioOfSteps(double rate) =>
            (Math.Pow(middle.Cells / coarse.Cells, rate) - 1) / (1 - Math.Pow(middle.Cells / fine.Cells, rate));
    }
}
