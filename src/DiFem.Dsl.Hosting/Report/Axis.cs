namespace DiFem.Hosting.Report;

/// <summary>A range of values with round ticks.</summary>
internal readonly record struct Axis(double Min, double Max, bool Log = false)
{
    /// <summary>The values to tick, in place of round ones.</summary>
    public double[]? Marks { get; init; }

    /// <summary>A range that holds the values with a margin. One that is constant but for rounding is opened up.</summary>
    public static Axis Around(IEnumerable<double> values, bool log, double margin)
    {
        double[] all = [.. values.Select(value => log ? Math.Log10(value) : value).Where(double.IsFinite).DefaultIfEmpty()];
        double min = all.Min(), max = all.Max(), size = Math.Max(Math.Abs(min), Math.Abs(max));
        double pad = max - min > 1e-9 * size ? margin * (max - min) : size > 0 ? 0.047 * size : 1;
        return log ? new(Math.Pow(10, min - pad), Math.Pow(10, max + pad), true) : new(min - pad, max + pad);
    }

    /// <summary>How far along the axis a value is, from 0 to 1.</summary>
    public double Share(double value) => Log ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min);

    /// <summary>The least 1, 2 or 5 times a power of ten that divides the range into no more than so many parts.</summary>
    public double Step(double parts)
    {
        double least = (Max - Min) / parts, power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * ((double[])[1, 2, 5]).FirstOrDefault(factor => factor * power >= 0.999 * least, 10);
    }

    public (double Value, string Text)[] Ticks(double parts)
    {
        if (Marks is not null)
        {
            return [.. Marks.Select(value => (value, Label(value, scientific: false)))];
        }

        double decades = Log ? Math.Log10(Max / Min) : 0;
        if (decades >= 0.7)
        {
            Axis self = this;
            return [.. Multiples(Math.Log10(Min) - 1, Math.Log10(Max), Math.Ceiling(decades / 8))
                .SelectMany(power => (decades < 2 ? [1, 2, 5] : (double[])[1]).Select(factor => factor * Math.Pow(10, power)))
                .Where(value => self.Share(value) is >= 0 and <= 1)
                .Select(value => (value, Label(value, decades >= 2 || value is < 1e-3 or >= 1e5)))];
        }

        bool scientific = Math.Max(Math.Abs(Min), Math.Abs(Max)) is < 1e-3 or >= 1e5;
        return [.. Multiples(Min, Max, Step(parts)).Select(value => (value, Label(value, scientific)))];
    }

    private static IEnumerable<double> Multiples(double min, double max, double step)
    {
        double first = Math.Ceiling(min / step - 1e-6);
        return Enumerable.Range(0, Math.Clamp((int)(Math.Floor(max / step + 1e-6) - first + 1), 0, 50)).Select(k => (first + k) * step);
    }

    private static string Label(double value, bool scientific)
    {
        if (value == 0 || !scientific)
        {
            return $"{value + 0.0:0.############}".Replace('-', '−');
        }

        string[] parts = $"{value:0.###########e0}".Replace('-', '−').Split('e');
        return (parts[0] == "1" ? "" : $"{parts[0]}×") + "10" + string.Concat(parts[1].Select(c => c == '−' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
    }
}
