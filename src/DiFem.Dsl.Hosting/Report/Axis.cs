namespace DiFem.Hosting.Report;

/// <summary>A range of values with round ticks.</summary>
internal readonly record struct Axis(double Min, double Max, bool Log = false)
{
    // Values that agree to this are one constant, within the solver's tolerance.
    private const double Constant = 1e-9;

    // How far a constant's range is opened up. It is not round, so that the ends fall between ticks.
    private const double ConstantPadding = 0.047;

    // A logarithmic axis needs a factor of five to be sure of two ticks from 1, 2 and 5. From two decades on, powers of
    // ten are enough, and they are thinned out to leave about eight.
    private const double FewestDecades = 0.7, WideDecades = 2, MostPowers = 8;

    // In steps: rounding must not lose a tick at the very end.
    private const double Slack = 1e-6;

    // A guard for ranges that are too narrow for their magnitude.
    private const int MostTicks = 50;

    private static readonly double[] RoundFactors = [1, 2, 5];

    /// <summary>The values to tick, in place of round ones.</summary>
    public double[]? Marks { get; init; }

    /// <summary>
    /// A range that holds the values with a margin. One that is constant but for rounding is opened up.
    /// </summary>
    public static Axis Around(IEnumerable<double> values, bool log, double margin)
    {
        double[] all = [.. (log ? values.Select(Math.Log10) : values).Where(double.IsFinite).DefaultIfEmpty()];
        double min = all.Min(), max = all.Max();
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double pad = margin * (max - min);
        if (max - min <= Constant * size)
        {
            pad = size > 0 ? ConstantPadding * size : 1;
        }

        return log ? new(Math.Pow(10, min - pad), Math.Pow(10, max + pad), Log: true) : new(min - pad, max + pad);
    }

    /// <summary>How far along the axis a value is, from 0 to 1.</summary>
    public double Fraction(double value) =>
        Log ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min);

    /// <summary>
    /// The least 1, 2 or 5 times a power of ten that divides the range into no more than so many parts.
    /// </summary>
    public double Step(double parts)
    {
        const double NearlyOne = 0.999; // Rounding must not pass over a step that fits exactly.
        double least = (Max - Min) / parts;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * RoundFactors.FirstOrDefault(factor => factor * power >= NearlyOne * least, 10);
    }

    public (double Value, string Text)[] Ticks(double parts)
    {
        if (Marks is not null)
        {
            return [.. Marks.Select(value => (value, Label(value, scientific: false)))];
        }

        double decades = Log ? Math.Log10(Max / Min) : 0;
        if (decades >= FewestDecades)
        {
            return [.. LogarithmicTicks(decades)];
        }

        bool scientific = IsLongInDecimals(Math.Max(Math.Abs(Min), Math.Abs(Max)));
        return [.. Multiples(Min, Max, Step(parts)).Select(value => (value, Label(value, scientific)))];
    }

    private static bool IsLongInDecimals(double magnitude) => magnitude is < 1e-3 or >= 1e5;

    private static IEnumerable<double> Multiples(double min, double max, double step)
    {
        double first = Math.Ceiling(min / step - Slack);
        double last = Math.Floor(max / step + Slack);
        int count = Math.Clamp((int)(last - first + 1), 0, MostTicks);
        return Enumerable.Range(0, count).Select(k => (first + k) * step);
    }

    private static string Label(double value, bool scientific)
    {
        if (value == 0 || !scientific)
        {
            return $"{value + 0.0:0.############}".Replace('-', '−');
        }

        static char Raised(char digit) => digit == '−' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];
        string[] parts = $"{value:0.###########e0}".Replace('-', '−').Split('e');
        string power = "10" + string.Concat(parts[1].Select(Raised));
        return parts[0] == "1" ? power : $"{parts[0]}×{power}";
    }

    private IEnumerable<(double Value, string Text)> LogarithmicTicks(double decades)
    {
        bool wide = decades >= WideDecades;
        double[] factors = wide ? [1] : RoundFactors;
        foreach (double power in Multiples(Math.Log10(Min) - 1, Math.Log10(Max), Math.Ceiling(decades / MostPowers)))
        {
            foreach (double factor in factors)
            {
                double value = factor * Math.Pow(10, power);
                if (Fraction(value) is >= 0 and <= 1)
                {
                    yield return (value, Label(value, scientific: wide || IsLongInDecimals(value)));
                }
            }
        }
    }
}
