namespace DiFem.Hosting.Report;

/// <summary>Numbers as the page prints them.</summary>
internal static class Numerals
{
    /// <summary>To five digits, which is as far as a result with no range is likely to hold.</summary>
    public static string Short(double value) => Signed($"{value + 0.0:g5}");

    /// <summary>Gives the numbers in a text proper minus signs.</summary>
    public static string Signed(string numbers) => (numbers is ['-', _, ..] ? $"−{numbers[1..]}" : numbers)
        .Replace("(-", "(−", StringComparison.Ordinal)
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
