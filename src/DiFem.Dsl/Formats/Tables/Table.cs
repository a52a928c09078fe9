namespace DiFem.Formats.Tables;

/// <summary>What stands between a row of data and the one before.</summary>
[Flags]
internal enum Gap : byte
{
    None = 0,

    /// <summary>A blank row, or the header again.</summary>
    Blank = 1,

    Comment = 2,

    /// <summary>A comment that differs from an earlier one only in its numbers, as "# grain 2" does.</summary>
    Caption = 4,
}

/// <summary>The rows of data in a delimited file, told apart from its titles, header, comments and summaries.</summary>
internal sealed class Table
{
    private const int MaxRows = 1 << 22;

    // Captions recur, so a few are enough to know them by.
    private const int MostCaptions = 64;

    private readonly InputFile file;
    private readonly DelimitedText text;
    private readonly Row? header;
    private readonly List<Entry> entries = [];
    private readonly HashSet<string> captions = [];
    private Row? title;
    private int widthLine;

    public Table(InputFile file, int dimensions = 2)
    {
        this.file = file;
        Axes = dimensions == 3 ? [Quantity.X, Quantity.Y, Quantity.Z] : [Quantity.X, Quantity.Y];
        text = new(file);
        Header? found = Header.Find(text);
        header = found?.Row;
        Headings = found?.Headings ?? [];
        SummaryRows summaries = new(file);
        ReadRows(summaries);
        RequireRows();
        Remove(summaries.Decide(this));
        RequireRows();
        if (header is null)
        {
            FindUnnamedColumns();
        }
        else
        {
            Width = Headings.Length;
            widthLine = header.Line;
        }

        CheckWidths();
    }

    /// <summary>The coordinates that a row is to give.</summary>
    public Quantity[] Axes { get; }

    /// <summary>The columns' headings; none if there is no header.</summary>
    public Heading[] Headings { get; private set; }

    public char Separator => text.Separator;

    public int Count => entries.Count;

    public IEnumerable<Row> Rows => entries.Select(entry => text[entry.Place]);

    /// <summary>
    /// The number of columns on the left of a table without a header that hold nothing, or only an index.
    /// </summary>
    public int Margin { get; private set; }

    public int Width { get; private set; }

    /// <summary>Whether any cell holds a comma.</summary>
    public bool HasCommas { get; private set; }

    /// <summary>The size of the text.</summary>
    public int Bytes => text.Length;

    public Row this[int row] => text[entries[row].Place];

    public Gap GapBefore(int row) => entries[row].Gap;

    public int LineOf(int row) => entries[row].Place.Line;

    public InputFormatException Fault(Row row, string cause) => file.Fault($"line {row.Line}", cause);

    public InputFormatException HeaderFault(string cause) => Fault(header ?? this[0], cause);

    public void Warn(Row row, string doubt) => file.Warn($"line {row.Line}", doubt);

    public void WarnOfHeader(string doubt) => Warn(header ?? this[0], doubt);

    public int[] Columns(Quantity quantity) =>
        [.. Enumerable.Range(0, Headings.Length).Where(k => Headings[k].Quantity == quantity)];

    /// <summary>The one column that holds a quantity, if any does.</summary>
    public int? Column(Quantity quantity) => Only(Columns(quantity), quantity);

    public int? Only(int[] rivals, Quantity quantity)
    {
        if (rivals.Length > 1)
        {
            throw HeaderFault($"Both {Name(rivals[0])} and {Name(rivals[1])} could be the {quantity}. Rename one.");
        }

        return rivals.Length == 1 ? rivals[0] : null;
    }

    public string Name(int column) =>
        header is null ? $"column {column + 1}" : $"column {InputFile.Quote(Headings[column].Title)}";

    private void ReadRows(SummaryRows summaries)
    {
        Gap gap = Gap.None;
        int margin = int.MaxValue;
        foreach (Row row in text.Rows)
        {
            if (row.Line < header?.Line)
            {
                RequireNotData(row);
            }
            else if (GapMadeBy(row) is { } made)
            {
                gap |= made;
            }
            else if (header is null && Count == 0 && row.IsTitle)
            {
                title = row;
            }
            else
            {
                summaries.Consider(row, Count);
                Add(row, row.Remark is null ? gap : gap | GapOfComment(row.Remark));
                margin = Math.Min(margin, Array.FindIndex(row.Cells, cell => cell.Length > 0));
                gap = Gap.None;
            }
        }

        Margin = header is null ? margin : 0;
    }

    /// <summary>The gap that a row makes, or null if it may be data.</summary>
    private Gap? GapMadeBy(Row row)
    {
        if (row.IsComment && !row.StartsWithError)
        {
            RequireSameColumns(row);
            return GapOfComment(row.Text);
        }

        if (row.IsBlank || (header is not null && row.Cells.SequenceEqual(header.Cells)))
        {
            return Gap.Blank;
        }

        if (header is not null && Count == 0 && IsUnits(row))
        {
            Headings = [.. Headings.Select((heading, k) => heading.In(row[k]))];
            return Gap.None;
        }

        return null;
    }

    private Gap GapOfComment(string comment)
    {
        string words = string.Concat(comment.Where(char.IsLetter));
        if (captions.Contains(words))
        {
            return Gap.Comment | Gap.Caption;
        }

        if (captions.Count < MostCaptions)
        {
            captions.Add(words);
        }

        return Gap.Comment;
    }

    private void Add(Row row, Gap gap)
    {
        if (Count == MaxRows)
        {
            throw Fault(row, $"The file is past the limit of {MaxRows} rows.");
        }

        HasCommas |= Array.Exists(row.Cells, cell => cell.Contains(','));
        file.Append(entries, new(row.Place, row.Cells.Length, gap), "the rows");
    }

    private void Remove(List<int> rows)
    {
        HashSet<int> lines = [.. rows.Select(LineOf)];
        entries.RemoveAll(entry => lines.Contains(entry.Place.Line));
    }

    private void FindUnnamedColumns()
    {
        Row first = this[0];
        Width = first.Cells.Length;
        widthLine = first.Line;
        if (title is not null)
        {
            RequireNotHeader(title);
        }

        if (Preamble.StartsWithColumnNumbers(this, out bool hasIndex))
        {
            entries.RemoveAt(0);
            Margin += hasIndex ? 1 : 0;
        }

        Preamble.Check(this, text.Rows.Take(Header.MaxPreamble).TakeWhile(row => row.Line < first.Line));
    }

    private void CheckWidths()
    {
        int ragged = entries.FindIndex(entry => header is null ? entry.Width != Width : entry.Width > Width);
        if (ragged >= 0)
        {
            int width = entries[ragged].Width;
            string cause = $"The row has {width} cells, but line {widthLine} has {Width}.";
            string hint = " With decimal commas, separate the cells by semicolons.";
            throw Fault(this[ragged], Separator == ',' && width > Width ? cause + hint : cause);
        }

        // Spaces leave no trace of an empty cell, so those after it slide under the wrong titles.
        int lastLength = Array.FindLastIndex(Headings, heading => heading.IsLength);
        int shorter = entries.FindIndex(entry => entry.Width < Width);
        if (Separator == ' ' && shorter >= 0 && Headings.Take(lastLength).Any(heading => !heading.IsLength))
        {
            Warn(this[shorter], "The row has fewer cells than the header, and the missing ones were taken to be the "
                + "last. If they are not, fill them in, or separate the cells by commas.");
        }
    }

    private void RequireRows()
    {
        if (Count == 0)
        {
            throw file.Fault("The file has no rows of numbers, other than any summaries.");
        }
    }

    // Under names that we do not know, the columns could be in any order.
    private void RequireNotHeader(Row row)
    {
        if (row.Cells.Count(cell => cell.Length > 0) > 1 && (Separator != ' ' || row.Cells.Length == Width))
        {
            string quote = InputFile.Quote(row.Text);
            throw Fault(row, $"The row {quote} is neither numbers nor a header that names columns x and y.");
        }
    }

    private void RequireNotData(Row row)
    {
        if (!row.IsComment && row.Numbers >= Headings.Length)
        {
            throw Fault(row, $"There are numbers above the header on line {header!.Line}. Put the header first.");
        }
    }

    // Files that were joined end to end keep their headers, and those written as comments would pass unseen.
    private void RequireSameColumns(Row comment)
    {
        if (Count == 0 || comment.Text == header?.Text || !comment.Text.AsSpan().ContainsAny('x', 'X'))
        {
            return;
        }

        int width = entries[^1].Width;
        if (Header.Of(comment, Separator, width) is not { } later || !later.Fits(width))
        {
            return;
        }

        Quantity[] usual = [.. Axes, Quantity.Radius];
        IEnumerable<Quantity> earlier = header is null ? usual.Take(width) : Lengths(Headings);
        if (!earlier.Take(Lengths(later.Headings).Count()).SequenceEqual(Lengths(later.Headings)))
        {
            throw Fault(comment, "This header names other columns than the rows above have. Use one order throughout.");
        }

        static IEnumerable<Quantity> Lengths(Heading[] headings) =>
            headings.Where(heading => heading.IsLength).Select(heading => heading.Quantity);
    }

    /// <summary>Whether a row under the header is one such as "mm, mm, mm" or "---".</summary>
    private static bool IsUnits(Row row) => !row.Cells.Any(
        cell => cell.Any(char.IsAsciiDigit) || cell.ToLowerInvariant() is "nan" or "inf" or "na" or "n/a");

    private readonly record struct Entry(RowPlace Place, int Width, Gap Gap);
}
