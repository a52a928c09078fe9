namespace DiFem.Hosting.Report.Pictures;

/// <summary>A mark on a picture's edge or on its colour bar, at a share of the way along.</summary>
internal readonly record struct Tick(double Share, string Text);

/// <summary>Round values in a range.</summary>
internal static class Ticks
{
    // In steps: rounding must not lose a tick at the very end, nor pass over a step that fits exactly.
    private const double Slack = 1e-6;

    // Round steps are up to 2.5 times the least, so this many parts leave at least two ticks.
    private const double FewestParts = 5;

    private static readonly double[] RoundFactors = [1, 2, 5];

    /// <summary>The least 1, 2 or 5 times a power of ten that cuts a length into no more than so many parts.</summary>
    public static double Step(double length, double parts)
    {
        double least = length / parts;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * RoundFactors.FirstOrDefault(factor => factor * power >= (1 - Slack) * least, 10);
    }

    public static Tick[] Between(double min, double max, double parts) =>
        Every(Step(max - min, Math.Max(parts, FewestParts)), min, max, Numerals.Round);

    public static Tick[] Every(double step, double min, double max, Func<double, string> label)
    {
        double first = Math.Ceiling(min / step - Slack);
        double last = Math.Floor(max / step + Slack);
        IEnumerable<double> values = Enumerable.Range(0, (int)(last - first + 1)).Select(k => (first + k) * step);
        return [.. values.Select(value => new Tick((value - min) / (max - min), label(value)))];
    }
}
