using System.Text;

namespace DiFem.Formats.Tables;

/// <summary>
/// Splits the lines of one row into cells. A space as the separator stands for any run of spaces and tabs.
/// </summary>
internal sealed class CellSplitter(char separator)
{
    /// <summary>The separators that are tried, with the least likely to occur by chance first.</summary>
    public const string Separators = "\t;,| ";

    private readonly List<string> cells = [];
    private readonly StringBuilder cell = new();
    private bool isFresh = true;

    /// <summary>Whether a quoted cell runs on into the next line.</summary>
    public bool IsInQuotes { get; private set; }

    /// <summary>The comment that followed the cells, if any did.</summary>
    public string? Remark { get; private set; }

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart(" \t") is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..];

    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        text is ['#', _, .., '!' or '?'] or "#N/A" or ['#', '#', '#', ..];

    public static string[] Split(string line, char separator)
    {
        CellSplitter splitter = new(separator);
        splitter.Add(line);
        return splitter.Finish();
    }

    public void Add(string line)
    {
        bool isComment = !IsInQuotes && IsComment(line);
        if (IsInQuotes)
        {
            cell.Append('\n');
        }

        for (int at = 0; at < line.Length; at++)
        {
            char c = line[at];
            if (c == '"' && !isComment && (IsInQuotes || isFresh || line[at - 1] == '"'))
            {
                TakeQuote();
            }
            else if (!IsInQuotes && IsSeparator(c))
            {
                EndCell();
            }
            else if (c is '#' or '%' or '/' && !IsInQuotes && !isComment && StartsRemark(line, at))
            {
                Remark = line[at..];
                return;
            }
            else
            {
                cell.Append(c);
                isFresh &= c is ' ' or '\t';
            }
        }
    }

    /// <summary>The row's cells, without the empty ones at its end.</summary>
    public string[] Finish()
    {
        EndCell();
        string[] filled = new string[cells.FindLastIndex(value => value.Length > 0) + 1];
        cells.CopyTo(0, filled, 0, filled.Length);
        return filled;
    }

    private bool IsSeparator(char c) => c == separator || (separator == ' ' && c == '\t');

    // A quotation mark that reopens a cell just closed is a doubled one, and stands for itself.
    private void TakeQuote()
    {
        if (!IsInQuotes && !isFresh)
        {
            cell.Append('"');
        }

        IsInQuotes = !IsInQuotes;
        isFresh = false;
    }

    // The marks have other uses in a row of data: "grain #3", "#ff0000", "#N/A", "1.#INF" and "12 %".
    private bool StartsRemark(string line, int at)
    {
        ReadOnlySpan<char> rest = line.AsSpan(at);
        bool followsSpace = at > 0 && line[at - 1] is ' ' or '\t';
        bool standsAlone = rest is "#" or ['#', ' ', ..];
        if (standsAlone && separator == ' ' && followsSpace)
        {
            return true;
        }

        bool isMark = standsAlone || (followsSpace && StartsProse(rest));
        return isMark && Numeral.IsNumber(isFresh ? cells.LastOrDefault("") : cell.ToString().Trim());
    }

    private static bool StartsProse(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny(Separators);
        ReadOnlySpan<char> word = end < 0 ? text : text[..end];
        bool isColour = word is ['#', _, _, _, ..] && word[1..].Trim("0123456789abcdefABCDEF").IsEmpty;
        bool hasWords = text[1..].TrimStart("#% ") is [char first, ..] && char.IsLetter(first);
        return text[0] == '/' ? text.StartsWith("//") : hasWords && !isColour && !IsSpreadsheetError(word);
    }

    private void EndCell()
    {
        string value = cell.ToString().Trim();
        cell.Clear();
        isFresh = true;
        if (separator != ' ' || value is not ("" or "#" or "%" or "//"))
        {
            cells.Add(value);
        }
    }
}
