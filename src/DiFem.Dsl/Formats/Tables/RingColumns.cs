namespace DiFem.Formats.Tables;

/// <summary>
/// The columns of a table of corners: which are x and y, which label the rings, and which only seem to.
/// </summary>
internal sealed class RingColumns
{
    private const int FewestCorners = 3;

    private readonly Table table;

    public RingColumns(Table table)
    {
        this.table = table;
        if (table.Column(Quantity.X) is { } x && table.Column(Quantity.Y) is { } y)
        {
            X = x;
            Y = y;
            Labels = NamedLabels();
            Hints = [.. Suggestive().Except(Labels)];
            RequireLabelsIfHinted();
            return;
        }

        Labels = UnnamedLabels();
        X = Labels.Contains(table.Margin) ? table.Margin + 1 : table.Margin;
        Y = X + 1;
    }

    public int X { get; }

    public int Y { get; }

    /// <summary>The columns that together name a corner's ring.</summary>
    public int[] Labels { get; }

    /// <summary>Other columns whose values come in blocks, as a ring's label would.</summary>
    public int[] Hints { get; } = [];

    /// <summary>
    /// The cells of some columns, row by row. An empty cell repeats the one above, as under a merged one.
    /// </summary>
    public IEnumerable<string> Keys(params int[] columns)
    {
        if (columns.Length == 0)
        {
            return Enumerable.Repeat("", table.Count);
        }

        return Filled();

        IEnumerable<string> Filled()
        {
            string[] current = [.. columns.Select(_ => "")];
            foreach (Row row in table.Rows)
            {
                current = [.. columns.Select((column, k) => row[column] == "" ? current[k] : row[column])];
                yield return string.Join('\0', current);
            }
        }
    }

    // "ring" may count within each "id", so both are needed. Alone, an id that ever repeats is a ring's and not a
    // row's.
    private int[] NamedLabels()
    {
        int[] rings = table.Columns(Quantity.Ring);
        int[] ids = table.Columns(Quantity.Label);
        return rings.Length > 0
            ? [.. rings, .. ids.Where(HasBlocks)]
            : [.. ids.Where(column => Runs(column).Any(length => length > 1))];
    }

    private int[] UnnamedLabels()
    {
        int first = table.Margin, count = table.Width - first;
        if (count < 2)
        {
            throw table.HeaderFault("There is only one column, but a corner needs an x and a y.");
        }

        int[] ends = count == 3 ? [first, first + 2] : [];
        int[] labels = Array.FindAll(ends, column => Runs(column).All(length => length >= FewestCorners));
        if (count != 2 && labels.Length != 1)
        {
            throw table.HeaderFault(
                $"It is not clear which of the {count} columns are x, y and polygon. Add a header that names them.");
        }

        return labels;
    }

    private IEnumerable<int> Suggestive() => table.Columns(Quantity.Other).Where(HasBlocks);

    // Ignoring a column that does tell rings apart would join them in silence.
    private void RequireLabelsIfHinted()
    {
        if (Labels.Length > 0)
        {
            return;
        }

        int[] doubtful = [.. Hints, .. table.Columns(Quantity.Label).Where(HasRepeats)];
        if (doubtful.Length > 0)
        {
            throw table.HeaderFault($"The values in {table.Name(doubtful[0])} suggest several rings. "
                + "Name their column \"polygon\", or remove this one.");
        }
    }

    private bool HasBlocks(int column) => Runs(column).All(length => length >= FewestCorners && length < table.Count);

    // One repeat may be the corner that closes the ring.
    private bool HasRepeats(int column) => table.Rows.DistinctBy(row => row[column]).Count() < table.Count - 1;

    /// <summary>The lengths of the runs of equal cells in a column.</summary>
    private IEnumerable<int> Runs(int column)
    {
        string? current = null;
        int length = 0;
        foreach (string key in Keys(column))
        {
            if (length > 0 && key != current)
            {
                yield return length;
                length = 0;
            }

            current = key;
            length++;
        }

        yield return length;
    }
}
