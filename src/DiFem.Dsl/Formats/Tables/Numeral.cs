using System.Globalization;

namespace DiFem.Formats.Tables;

/// <summary>A number as people write it, with either decimal mark and perhaps with its thousands grouped.</summary>
internal static class Numeral
{
    private const string Spaces = " '’\u00A0\u2009\u202F";

    public static bool IsNumber(string text) => Parse(text, '.') is not null || Parse(text, ',') is not null;

    public static double? Parse(string text, char decimalMark)
    {
        if (text.Length is 0 or > 400 || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // A spreadsheet marks a number kept as text with an apostrophe, or writes it as a formula.
        ReadOnlySpan<char> given = text is ['=', '"', .., '"'] ? text.AsSpan()[2..^1] : text.AsSpan().TrimStart('\'');
        Span<char> plain = stackalloc char[given.Length];
        int length = 0;
        bool whole = true;
        for (int i = 0; i < given.Length; i++)
        {
            char c = given[i];
            if (c == decimalMark || !(c is '.' or ',' || Spaces.Contains(c)))
            {
                plain[length++] = c == decimalMark ? '.' : c is '−' or '–' ? '-' : c is 'D' or 'd' ? 'e' : c;
                whole &= plain[length - 1] is not ('.' or 'e' or 'E');
            }
            else if (!whole || !PartsThousands(given, i))
            {
                return null;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }

    /// <summary>Whether exactly three digits follow a mark, and one to three that do not begin the number with 0 precede it.</summary>
    private static bool PartsThousands(ReadOnlySpan<char> text, int mark)
    {
        int before = mark - 1 - text[..mark].LastIndexOfAnyExceptInRange('0', '9');
        int after = text[(mark + 1)..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : text.Length - mark - 1;
        bool leads = !text[..(mark - before)].ContainsAnyInRange('0', '9');
        return after == 3 && (leads ? before is >= 1 and <= 3 && text[mark - before] != '0' : before == 3);
    }
}
