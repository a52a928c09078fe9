using System.Globalization;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Emit;

/// <summary>Values as C#, the same in every culture.</summary>
internal static class Literals
{
    private static readonly string[] ShortFormats = ["g15", "g16"];

    public static string Number(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        string digits = Digits(value);
        return digits.IndexOfAny(['.', 'e']) < 0 ? digits + ".0" : digits;
    }

    /// <summary>The fewest of 15, 16 and 17 digits that give the value back; "R" does not always on .NET Framework.</summary>
    public static string Digits(double value)
    {
        double size = Math.Abs(value);
        string digits = ShortFormats.Select(format => size.ToString(format, CultureInfo.InvariantCulture))
            .FirstOrDefault(
                text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read == size)
            ?? size.ToString("g17", CultureInfo.InvariantCulture);
        return Arithmetic.HasSignBit(value) && !double.IsNaN(value) ? "-" + digits : digits;
    }

    public static string Text(string? text) => text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Xml(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
