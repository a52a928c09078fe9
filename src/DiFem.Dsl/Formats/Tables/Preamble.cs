using System.Globalization;

namespace DiFem.Formats.Tables;

/// <summary>
/// The top of a table in which no header names x and y, where something else may still speak of the columns.
/// </summary>
internal static class Preamble
{
    // Enough rows to tell a column of floats from one that merely starts with a few.
    private const int SampleRows = 200;

    // Titles under which the columns are seldom x, y and radius in that order.
    private static readonly string[] OtherTitles =
        ["row", "col", "area", "size", "width", "height", "left", "top", "lat", "lon", "theta", "angle"];

    /// <summary>Warns if titles or comments suggest that the columns are not the usual ones in their order.</summary>
    public static void Check(Table table, IEnumerable<Row> rows)
    {
        List<Quantity> named = [];
        foreach (Row row in rows)
        {
            named = [.. named.Union(Mentions(row))];
            bool isReordered = named.Contains(Quantity.X) && named.Contains(Quantity.Y) && !IsInOrder(named);
            bool hasDiameter = named.Contains(Quantity.Diameter) && table.Width - table.Margin > 2;
            bool hasTitles = Header.Splittings(row, table.Separator).Any(titles => AreTitles(table, row, titles));
            if (isReordered || hasDiameter || hasTitles)
            {
                table.Warn(row, $"{InputFile.Quote(row.Text)} seems to describe the columns, but was not understood, "
                    + $"so they were taken in their usual order. {Remedy(table)}");
                return;
            }
        }
    }

    /// <summary>
    /// Whether the first row is the header 0, 1, 2 that pandas gives to columns without names. It could as well be
    /// data, so either reading comes with a warning, unless an empty cell over an index settles it.
    /// </summary>
    public static bool StartsWithColumnNumbers(Table table, out bool hasIndex)
    {
        Row first = table[0];
        Row[] below = [.. table.Rows.Skip(1).Take(SampleRows)];
        hasIndex = below.Length > 0 && first[table.Margin] == "" && below[0][table.Margin] != "";
        int start = hasIndex ? table.Margin + 1 : table.Margin;
        string[] cells = [.. first.Cells.Skip(start)];
        bool fromZero = CountUp(cells, 0);
        if (below.Length == 0 || cells.Length < 2 || !(fromZero || CountUp(cells, 1)))
        {
            return false;
        }

        if (hasIndex)
        {
            return true;
        }

        // pandas writes a mark in every float. The corner (0, 1) is common, so it takes both columns to doubt it.
        int floats = Enumerable.Range(start, cells.Length).Count(k => below.All(row => IsFloat(row[k])));
        bool isUnlike = cells.Length == 2 ? floats == 2 : floats > 0;
        string subject = $"The row {InputFile.Quote(first.Text)}";
        if (isUnlike && fromZero)
        {
            table.Warn(first, $"{subject} was taken for the numbers of the columns, as pandas writes them, and not "
                + $"for data. {Remedy(table)}");
            return true;
        }

        bool standsApart = below.All(row => Numeral.Parse(row[start]) > 0 && Numeral.Parse(row[start + 1]) > 1);
        bool isDoubtful = cells.Length == 2 ? fromZero && standsApart : fromZero || isUnlike;
        if (isDoubtful)
        {
            table.Warn(first, $"{subject} was taken for data, but may be the numbers of the columns. "
                + Remedy(table));
        }

        return false;
    }

    private static string Remedy(Table table)
    {
        string example = table.Axes.Length == 3 ? "\"x,y,z,radius\"" : "\"x,y,radius\" or \"x,y\"";
        return $"Add a header that names them, such as {example}.";
    }

    private static bool CountUp(string[] cells, int from) =>
        cells.SequenceEqual(Enumerable.Range(from, cells.Length).Select(k => k.ToString(CultureInfo.InvariantCulture)));

    private static bool IsFloat(string cell) => cell.AsSpan().ContainsAny(".,eE") && Numeral.IsNumber(cell);

    private static bool IsInOrder(List<Quantity> named) => named.SequenceEqual(named.Order());

    private static IEnumerable<Quantity> Mentions(Row row) => row.Text
        .Split([.. CellSplitter.Separators, ':', '=', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(word => word.Split('_').Prepend(word))
        .Select(Heading.Of)
        .Where(heading => heading.IsLength)
        .Select(heading => heading.Quantity);

    // Any three words could be a title, so words parted by spaces count only if one of them is a known title.
    private static bool AreTitles(Table table, Row row, string[] titles)
    {
        if (titles.Length != table.Width - table.Margin || titles.Any(title => title == "" || Numeral.IsNumber(title)))
        {
            return false;
        }

        bool isOneWord = !row.Text.Trim('#', '%', '/', ' ').Contains(' ');
        return isOneWord || titles.Any(title => OtherTitles.Contains(Heading.Of(title).Name));
    }
}
