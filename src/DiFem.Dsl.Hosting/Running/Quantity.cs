using System.Globalization;

namespace DiFem.Hosting.Running;

/// <summary>Quantities that belong together, with the name that programs see and the title that people do.</summary>
internal sealed record Group(string Key, string Title)
{
    public static readonly Group
        Tensor = new("tensor", "Effective coefficient"),
        Wiener = new("wiener", "Wiener bounds"),
        HashinShtrikman = new("hashinShtrikman", "Hashin-Shtrikman bounds on the mean"),
        BoundaryFlux = new("boundaryFlux", "Outward flux through the boundary"),
        Errors = new("errors", "Error against the exact solution"),
        Estimate = new("estimate", "Bound on the error"),
        Rate = new("rate", "Observed rate of convergence"),
        Extrapolated = new("extrapolated", "Extrapolated value"),
        Measures = new("measures", "Measures"),
        Fraction = new("fraction", "Share of the cell"),
        Area = new("area", "Area, or volume if axisymmetric"),
        Volume = new("volume", "Volume"),
        Solve = new("solve", "Solve");
}

/// <summary>One number of a result. Every format is made from these, so they all agree.</summary>
/// <param name="Group">What it belongs with.</param>
/// <param name="Name">Its name for programs.</param>
/// <param name="Label">Its name for people, under the group's title.</param>
/// <param name="Value">The number.</param>
/// <param name="Heading">Its column in a table of several solves; null leaves it out.</param>
/// <param name="Format">How it is rounded for people.</param>
internal sealed record Quantity(
    Group Group, string Name, string Label, double Value, string? Heading = null, string Format = "g7")
{
    // The seventh digit is about this share of a number.
    private const double Seventh = 1e-6;

    public string Key => $"{Group.Key}.{Name}";

    /// <summary>Where the exact problem's value lies, if that is known.</summary>
    public (double Lower, double Upper)? Range { get; init; }

    /// <summary>What people are told in place of the number, if it would say too little.</summary>
    public string? Words { get; init; }

    /// <summary>The value for people. With a range, only its last digit is in doubt.</summary>
    public string Text =>
        Words ?? (Doubt > Seventh * Math.Abs(Value) ? Rounded(Value, LastPlace, Math.Round) : Print(Value, Format));

    /// <summary>The range for people, rounded outward at one more digit; empty if there is none.</summary>
    public string RangeText => Range switch
    {
        null => "",
        _ when Doubt == 0 => "exact",
        var (lower, upper) =>
            $"{Rounded(lower, LastPlace - 1, Math.Floor)} to {Rounded(upper, LastPlace - 1, Math.Ceiling)}",
    };

    public string TextWithRange => Range is null ? Text : $"{Text} ({RangeText})";

    /// <summary>The power of ten of the first digit in doubt, or of the seventh digit if that comes sooner.</summary>
    private int LastPlace =>
        Math.Max(Doubt, Seventh * Math.Abs(Value)) is > 0 and double unit ? (int)Math.Floor(Math.Log10(unit)) : 0;

    private double Doubt =>
        Range is var (lower, upper) ? Math.Max(Math.Abs(Value - lower), Math.Abs(upper - Value)) : 0;

    // Adding zero turns −0 into 0.
    private static string Print(double value, string format) =>
        double.IsNaN(value) ? "-" : (value + 0.0).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Shows each digit down to a place, zeros too, and no more.</summary>
    private static string Rounded(double value, int place, Func<double, double> round)
    {
        const int FinestFixed = -9;
        double units = round(value / Math.Pow(10, place));
        double rounded = units * Math.Pow(10, place);
        if (units == 0 || place is >= FinestFixed and <= 0)
        {
            return Print(rounded, place is >= FinestFixed and < 0 ? $"F{-place}" : "F0");
        }

        int decimals = (int)Math.Log10(Math.Abs(units));
        return Print(rounded, $"0.{new string('0', decimals)}e+00");
    }
}
