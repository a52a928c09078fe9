namespace DiFem.Formats.Tables;

/// <summary>
/// The row that names a table's columns. Programs write it by other rules than the data: as a comment, with another
/// separator, or with spaces inside its titles. Of the ways to split it, one that gives a title to each column wins.
/// </summary>
internal sealed record Header(Row Row, Heading[] Headings)
{
    /// <summary>The rows that are searched for a header.</summary>
    public const int MaxPreamble = 1000;

    /// <summary>
    /// The last header above the data, or else the first below rows of numbers, which may be settings.
    /// </summary>
    public static Header? Find(DelimitedText text)
    {
        Row? first = text.Rows.Take(MaxPreamble).FirstOrDefault(IsData);
        int width = first?.Cells.Length ?? 0;
        Header? found = null;
        foreach (Row row in text.Rows.Take(MaxPreamble).TakeWhile(row => !IsData(row)))
        {
            // Prose that mentions x and y does not displace a header that fits.
            Header? header = Of(row, text.Separator, width);
            if (header is not null && (!row.IsComment || header.Fits(width) || found?.Fits(width) != true))
            {
                found = header;
            }
        }

        return found ?? text.Rows.Take(MaxPreamble)
            .Where(row => !row.IsComment)
            .Select(row => Of(row, text.Separator, width: 0))
            .FirstOrDefault(header => header is not null);
    }

    /// <summary>The row as a header over data of a given width, if it names x and y.</summary>
    public static Header? Of(Row row, char separator, int width)
    {
        if (row.Numbers >= 2)
        {
            return null;
        }

        string[] own = separator == ' ' ? Joined(row.Cells, ContinuesUnit) : row.Cells;
        Header[] fitting = [.. Splittings(row, separator).Where(titles => titles.Length == width).Select(Under)];
        return fitting
            .OrderByDescending(header => header.Headings.Count(heading => heading.IsLength))
            .Append(Under(own))
            .FirstOrDefault(header => header.Names(Quantity.X) && header.Names(Quantity.Y));

        Header Under(string[] titles) => new(row, Array.ConvertAll(titles, Heading.Of));
    }

    /// <summary>The ways in which a row may be titles, the likeliest first.</summary>
    public static IEnumerable<string[]> Splittings(Row row, char separator)
    {
        if (separator != ' ')
        {
            yield return row.Cells;
        }

        // The titles may follow a lead such as "columns:".
        string whole = row.Text.TrimStart('#', '%', '/', ' ', '\t');
        foreach (string line in new[] { whole, whole[(whole.IndexOfAny([':', '=']) + 1)..] }.Distinct())
        {
            foreach (char other in CellSplitter.Separators)
            {
                yield return CellSplitter.Split(line, other);
            }

            string[] words = Joined(CellSplitter.Split(line, ' '), ContinuesUnit);
            yield return words;
            words = Joined(words, (_, word) => Heading.IsUnit(word));
            yield return words;
            yield return Joined(words, (title, _) => Heading.IsQualifier(title));
            yield return Joined(words, (_, word) => Heading.IsQualifier(word.Split(' ')[0]));
            yield return line.Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        }
    }

    public bool Fits(int width) => Headings.Length == width;

    private static bool IsData(Row row) => !row.IsComment && row.Numbers >= 2 && !row.IsTitle;

    private static bool ContinuesUnit(string title, string word)
    {
        bool isOpen = title.LastIndexOfAny(['(', '[']) > title.LastIndexOfAny([')', ']']);
        return isOpen || title.EndsWith('/') || word is ['(' or '[' or '/', ..];
    }

    private static string[] Joined(string[] words, Func<string, string, bool> continues)
    {
        List<string> titles = [];
        foreach (string word in words)
        {
            if (titles.Count > 0 && continues(titles[^1], word))
            {
                titles[^1] += $" {word}";
            }
            else
            {
                titles.Add(word);
            }
        }

        return [.. titles];
    }

    private bool Names(Quantity quantity) => Array.Exists(Headings, heading => heading.Quantity == quantity);
}
