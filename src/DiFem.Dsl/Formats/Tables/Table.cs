using DiFem.Geometry;

namespace DiFem.Formats.Tables;

/// <summary>The rows of data in a delimited file, told apart from its titles, header, comments and blank rows.</summary>
internal sealed class Table
{
    private const int MaxPreamble = 1000, MaxRows = 1 << 22;

    private readonly InputFile file;
    private readonly char separator;
    private readonly Row? header;

    public Table(InputFile file)
    {
        DelimitedText text = new(file);
        (this.file, separator) = (file, text.Separator);
        header = text.Rows.Take(MaxPreamble).TakeWhile(row => row.IsComment || row.Numbers < 2 || IsTitle(row)).LastOrDefault(IsHeader)
            ?? text.Rows.Take(MaxPreamble).FirstOrDefault(row => !row.IsComment && IsHeader(row));
        Headings = header is null ? [] : Array.ConvertAll(header.Cells, Heading.Of);
        ReadRows(text.Rows);
        if (Rows.Count == 0)
        {
            throw file.Fault("The file has no rows of numbers.");
        }

        Margin = header is null ? Rows.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)) : 0;
        Width = header?.Cells.Length ?? Rows[0].Cells.Length;
        if (Rows.Find(row => header is null ? row.Cells.Length != Width : row.Cells.Length > Width) is { } ragged)
        {
            throw Fault(ragged, $"The row has {ragged.Cells.Length} cells, but line {(header ?? Rows[0]).Line} has {Width}."
                + (separator == ',' && ragged.Cells.Length > Width ? " With decimal commas, separate the cells by semicolons." : ""));
        }
    }

    /// <summary>The columns' headings; none if there is no header.</summary>
    public Heading[] Headings { get; private set; }

    public List<Row> Rows { get; } = [];

    /// <summary>The indices of the rows that follow a blank one.</summary>
    public HashSet<int> Breaks { get; } = [];

    /// <summary>The number of empty columns on the left of a table without a header.</summary>
    public int Margin { get; }

    public int Width { get; }

    public InputFormatException Fault(Row row, string cause) => file.Fault($"line {row.Line}", cause);

    public InputFormatException HeaderFault(string cause) => Fault(header ?? Rows[0], cause);

    public int[] Columns(Quantity quantity) => [.. Enumerable.Range(0, Headings.Length).Where(k => Headings[k].Quantity == quantity)];

    /// <summary>The one column that holds a quantity, if any does.</summary>
    public int? Column(Quantity quantity) => Columns(quantity) switch
    {
        [] => null,
        [int only] => only,
        int[] several => throw HeaderFault($"Both {Name(several[0])} and {Name(several[1])} could be the {quantity}. Rename one."),
    };

    public string Name(int column) => header is null ? $"column {column + 1}" : $"column {InputFile.Quote(Headings[column].Title)}";

    /// <summary>The values of columns of lengths, row by row.</summary>
    public double[][] Lengths(params int[] columns)
    {
        string[] units = [.. columns.Select(k => Headings.ElementAtOrDefault(k)?.Unit ?? "").Where(unit => unit != "").Distinct()];
        if (units.Length > 1)
        {
            throw HeaderFault($"The columns have different units, {units[0]} and {units[1]}. Give all lengths in one unit.");
        }

        if (Column(Quantity.Z) is { } z && Rows.Find(row => Height(row) != Height(Rows[0])) is { } raised)
        {
            throw Fault(raised, $"The data are 3D: {Name(z)} varies. Remove it to use x and y alone.");
        }

        char mark = DecimalMark(columns);
        return [.. Rows.Select(row => Array.ConvertAll(columns, column => Length(row, column, mark)))];

        double? Height(Row row) => Numeral.Parse(row[z], '.') ?? Numeral.Parse(row[z], ',');
    }

    private static bool IsHeader(Row row) =>
        row.Numbers < 2 && row.Cells.Select(cell => Heading.Of(cell).Quantity).Intersect([Quantity.X, Quantity.Y]).Count() == 2;

    // A damaged first row of data must not pass for a title: it would be dropped in silence.
    private static bool IsTitle(Row row)
    {
        string[] cells = Array.FindAll(row.Cells, cell => cell.Length > 0);
        return cells.Length == 0 || (2 * row.Numbers < cells.Length && cells.Any(IsWordy));

        static bool IsWordy(string cell) => cell.Count(char.IsLetter) > cell.Count(char.IsDigit);
    }

    private void ReadRows(IEnumerable<Row> rows)
    {
        Row? title = null;
        foreach (Row row in rows.Where(row => row.Line != header?.Line))
        {
            if (row.Line < header?.Line)
            {
                RequireNotData(row);
            }
            else if (row.IsBlank)
            {
                Breaks.Add(Rows.Count);
            }
            else if (row.IsComment && !IsSpreadsheetError(row))
            {
                continue;
            }
            else if (header is not null && (row.Cells.SequenceEqual(header.Cells) || (Rows.Count == 0 && TakeUnits(row))))
            {
                Breaks.Add(Rows.Count);
            }
            else if (header is null && Rows.Count == 0 && IsTitle(row))
            {
                title = row;
            }
            else
            {
                Rows.Add(Rows.Count < MaxRows ? row : throw Fault(row, $"The file is past the limit of {MaxRows} rows."));
            }
        }

        if (title is not null && Rows.Count > 0)
        {
            RequireNotHeader(title);
        }
    }

    // Under names that we do not know, the columns could be in any order.
    private void RequireNotHeader(Row title)
    {
        if (title.Cells.Count(cell => cell.Length > 0) > 1 && (separator != ' ' || title.Cells.Length == Rows[0].Cells.Length))
        {
            string text = InputFile.Quote(string.Join(separator, title.Cells));
            throw Fault(title, $"The row {text} is neither numbers nor a header that names columns x and y.");
        }
    }

    private static bool IsSpreadsheetError(Row row) =>
        row.Numbers > 0 && row[0] is ['#', _, .., '!' or '?'] or "#N/A" or ['#', '#', '#', ..];

    private void RequireNotData(Row row)
    {
        if (!row.IsComment && row.Numbers >= header!.Cells.Length)
        {
            throw Fault(row, $"There are numbers above the header on line {header.Line}. Put the header first.");
        }
    }

    /// <summary>Takes a row such as "mm, mm, mm" or "---" under the header as the columns' units.</summary>
    private bool TakeUnits(Row row)
    {
        if (row.Cells.Any(cell => cell.Any(char.IsAsciiDigit) || cell.ToLowerInvariant() is "nan" or "inf" or "na" or "n/a"))
        {
            return false;
        }

        Headings = [.. Headings.Select((heading, k) => heading.In(row[k]))];
        return true;
    }

    private double Length(Row row, int column, char mark) => Numeral.Parse(row[column], mark) switch
    {
        { } value when Coordinate.IsUsable(value) => value,
        { } => throw Fault(row, $"{InputFile.Quote(row[column])} in {Name(column)} is out of range. {Coordinate.Rule}"),
        _ when row[column] == "" => throw Fault(row, $"There is no value in {Name(column)}."),
        _ => throw Fault(row, $"{InputFile.Quote(row[column])} in {Name(column)} is not a number."),
    };

    // "1,250" alone is either a fraction or a thousand. Other cells, or the separator, must settle it.
    private char DecimalMark(int[] columns)
    {
        (Row Row, string Cell)[] marked = [.. Rows.SelectMany(row => columns, (row, k) => (row, row[k]))];
        (Row Row, string Cell) point = Array.Find(marked, m => m.Cell.Contains('.')), comma = Array.Find(marked, m => m.Cell.Contains(','));
        if (comma.Row is null)
        {
            return '.';
        }

        if (Array.Find(marked, m => m.Cell.Contains('.') && m.Cell.Contains(',')).Cell is { } both)
        {
            return both[both.LastIndexOfAny(['.', ','])];
        }

        if (point.Row is not null)
        {
            throw Fault(comma.Row, $"{InputFile.Quote(comma.Cell)} has a comma, but {InputFile.Quote(point.Cell)} on line {point.Row.Line} "
                + "has a point. Use one decimal mark, and do not group thousands.");
        }

        return separator == ';' || marked.Any(m => m.Cell.Contains(',') && Numeral.Parse(m.Cell, '.') is null)
            ? ','
            : throw Fault(comma.Row, $"{InputFile.Quote(comma.Cell)} is ambiguous: the comma may mark decimals or thousands. "
                + "Use a decimal point, and do not group thousands.");
    }
}
