using System.Globalization;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Emit;

/// <summary>Values as C#, the same in every culture.</summary>
internal static class Literals
{
    /// <summary>The integrals of low-order elements have small denominators; a greater one is a coincidence.</summary>
    private const int MaxDenominator = 720;

    /// <summary>A decimal of no more characters than this is as plain as any fraction.</summary>
    private const int MaxPlainLength = 12;

    private static readonly string[] ShortFormats = ["g15", "g16"];

    public static string Number(double value) => value switch
    {
        double.NaN => "double.NaN",
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        _ => WithPoint(Digits(value)),
    };

    /// <summary>Two small whole numbers whose quotient rounds to this very value, if its decimal is long.</summary>
    public static (double Top, double Bottom)? Ratio(double value)
    {
        if (!(Math.Abs(value) < MaxDenominator) || Digits(value).Length <= MaxPlainLength)
        {
            return null;
        }

        for (double bottom = 2; bottom <= MaxDenominator; bottom++)
        {
            double top = Math.Round(value * bottom);
            if (top / bottom == value)
            {
                return (top, bottom);
            }
        }

        return null;
    }

    /// <summary>The fewest of 15, 16 and 17 digits that give the value back; "R" may not on .NET Framework.</summary>
    public static string Digits(double value)
    {
        var culture = CultureInfo.InvariantCulture;
        double size = Math.Abs(value);
        bool IsExact(string text) =>
            double.TryParse(text, NumberStyles.Float, culture, out double read) && read == size;
        var candidates = ShortFormats.Select(format => size.ToString(format, culture));
        string digits = candidates.FirstOrDefault(IsExact) ?? size.ToString("g17", culture);
        return Arithmetic.HasSignBit(value) && !double.IsNaN(value) ? "-" + digits : digits;
    }

    public static string Text(string? text) => text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Xml(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static string WithPoint(string digits) => digits.IndexOfAny(['.', 'e']) < 0 ? digits + ".0" : digits;
}
