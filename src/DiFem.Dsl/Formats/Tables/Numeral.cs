using System.Globalization;

namespace DiFem.Formats.Tables;

/// <summary>A number as people write it, with either decimal mark and perhaps with its thousands grouped.</summary>
internal static class Numeral
{
    private const string Spaces = " '’\u00A0\u2009\u202F";

    // Enough for the largest double written out in full.
    private const int LongestText = 400;

    public static bool IsNumber(string text) => Parse(text) is not null;

    /// <summary>The number with whichever mark makes one of it, for checks that need no certainty.</summary>
    public static double? Parse(string text) => Parse(text, '.') ?? Parse(text, ',');

    public static double? Parse(string text, char decimalMark)
    {
        if (text.Length is 0 or > LongestText || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // A spreadsheet marks a number kept as text with an apostrophe, or writes it as a formula.
        bool isFormula = text is ['=', '"', .., '"'];
        ReadOnlySpan<char> given = isFormula ? text.AsSpan()[2..^1] : text.AsSpan().TrimStart('\'');
        Span<char> plain = stackalloc char[given.Length];
        int length = 0;
        bool whole = true;
        for (int i = 0; i < given.Length; i++)
        {
            char c = given[i];
            if (c == decimalMark || !(c is '.' or ',' || Spaces.Contains(c)))
            {
                plain[length] = c == decimalMark ? '.' : Plain(c);
                whole &= plain[length] is not ('.' or 'e' or 'E');
                length++;
            }
            else if (!whole || !PartsThousands(given, i))
            {
                return null;
            }
        }

        bool parsed = double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double x);
        return parsed ? x : null;
    }

    // Typeset minus signs, and Fortran's exponent.
    private static char Plain(char c) => c switch
    {
        '−' or '–' => '-',
        'D' or 'd' => 'e',
        _ => c,
    };

    /// <summary>
    /// Whether exactly three digits follow a mark, and one to three that do not begin the number with 0 precede it.
    /// </summary>
    private static bool PartsThousands(ReadOnlySpan<char> text, int mark)
    {
        int before = mark - 1 - text[..mark].LastIndexOfAnyExceptInRange('0', '9');
        ReadOnlySpan<char> rest = text[(mark + 1)..];
        int end = rest.IndexOfAnyExceptInRange('0', '9');
        int after = end >= 0 ? end : rest.Length;
        bool leads = !text[..(mark - before)].ContainsAnyInRange('0', '9');
        return after == 3 && (leads ? before is >= 1 and <= 3 && text[mark - before] != '0' : before == 3);
    }
}
