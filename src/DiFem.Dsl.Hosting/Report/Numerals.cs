using System.Globalization;

namespace DiFem.Hosting.Report;

/// <summary>Numbers as the page prints them.</summary>
internal static class Numerals
{
    // As far as a result with no range is likely to hold, and as far as the solver's tolerance lets any.
    private const int Digits = 5, MostDigits = 10;

    /// <summary>A value down to the place of the fifth digit of the span of its kind, or else of its own.</summary>
    public static string Short(double value, double span)
    {
        static double Place(double number) => Math.Floor(Math.Log10(Math.Abs(number)));
        double digits = span > 0 ? Math.Min(Digits + Place(value) - Place(span), MostDigits) : Digits;
        return digits < 1 ? "0" : Signed((value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture));
    }

    /// <summary>Gives the numbers in a text proper minus signs, at which a line does not break.</summary>
    public static string Signed(string numbers) => (numbers is ['-', _, ..] ? $"−{numbers[1..]}" : numbers)
        .Replace("(-", "(−", StringComparison.Ordinal)
        .Replace("e-", "e−", StringComparison.Ordinal)
        .Replace(" -", " −", StringComparison.Ordinal);

    /// <summary>A round number on an axis, with a power of ten where decimals would be long.</summary>
    public static string Round(double value)
    {
        if (Math.Abs(value) is 0 or (>= 1e-3 and < 1e5))
        {
            return Signed($"{value + 0.0:0.############}");
        }

        static char Raised(char digit) => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];
        string[] parts = $"{value:0.###########e0}".Split('e');
        string power = "10" + string.Concat(parts[1].Select(Raised));
        return parts[0] == "1" ? power : $"{Signed(parts[0])}×{power}";
    }
}
