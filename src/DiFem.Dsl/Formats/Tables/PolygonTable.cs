using DiFem.Geometry;

namespace DiFem.Formats.Tables;

/// <summary>A table read as one corner to a row. Until the end, a ring is the indices of its rows.</summary>
internal sealed class PolygonTable
{
    private readonly Table table;
    private readonly Point[] points;
    private readonly int[] labels;

    private PolygonTable(Table table)
    {
        this.table = table;
        (int x, int y, labels) = table.Headings.Length > 0 ? NamedColumns() : UnnamedColumns();
        points = Array.ConvertAll(table.Lengths(x, y), row => new Point(row[0], row[1]));
    }

    public static List<Point[]> Rings(Table table)
    {
        PolygonTable polygons = new(table);
        return [.. polygons.Labelled().SelectMany(polygons.SplitWhereClosed).SelectMany(polygons.SplitAtBlanks).Select(polygons.Checked)];
    }

    private (int X, int Y, int[] Labels) NamedColumns()
    {
        int[] rings = table.Columns(Quantity.Ring) is { Length: > 0 } named
            ? named
            : Array.FindAll(table.Columns(Quantity.Label), column => Runs(column).Any(length => length > 1));

        // Ignoring a column that does tell rings apart would join them in silence.
        int[] doubtful = [.. table.Columns(Quantity.Other).Where(HasBlocks), .. table.Columns(Quantity.Label).Where(HasRepeats)];
        if (rings.Length == 0 && doubtful.Length > 0)
        {
            throw table.HeaderFault(
                $"The values in {table.Name(doubtful[0])} suggest several rings. Name their column \"polygon\", or remove this one.");
        }

        return (table.Column(Quantity.X)!.Value, table.Column(Quantity.Y)!.Value, rings);

        bool HasBlocks(int column) => Runs(column) is [_, _, ..] runs && runs.Min() >= 3;

        bool HasRepeats(int column) => table.Rows.DistinctBy(row => row[column]).Count() < table.Rows.Count - 1;
    }

    private (int X, int Y, int[] Labels) UnnamedColumns()
    {
        int first = table.Margin, count = table.Width - first;
        return count == 2 ? (first, first + 1, [])
            : count < 2 ? throw table.HeaderFault("There is only one column, but a corner needs an x and a y.")
            : count == 3 && IsLabel(first) && !IsLabel(first + 2) ? (first + 1, first + 2, [first])
            : count == 3 && IsLabel(first + 2) && !IsLabel(first) ? (first, first + 1, [first + 2])
            : throw table.HeaderFault($"It is not clear which of the {count} columns are x, y and polygon. Add a header that names them.");

        bool IsLabel(int column) => Runs(column).Min() >= 3;
    }

    /// <summary>The lengths of the runs of equal cells in a column. An empty cell continues the run, as under a merged one.</summary>
    private List<int> Runs(int column)
    {
        List<int> runs = [];
        string? current = null;
        foreach (Row row in table.Rows)
        {
            if (current is null || (row[column] != "" && row[column] != current))
            {
                current = row[column];
                runs.Add(0);
            }

            runs[^1]++;
        }

        return runs;
    }

    private IEnumerable<int[]> Labelled()
    {
        string[] current = [.. labels.Select(_ => "")];
        return Enumerable.Range(0, points.Length).GroupBy(row =>
        {
            current = [.. labels.Select((column, k) => table.Rows[row][column] is { Length: > 0 } label ? label : current[k])];
            return string.Join('\0', current);
        }).Select(rows => rows.ToArray());
    }

    private IEnumerable<int[]> SplitWhereClosed(int[] rows)
    {
        for (int start = 0, end; start < rows.Length; start = end)
        {
            Point first = points[rows[start]];
            end = Seek(Seek(Seek(start, p => p != first), p => p == first), p => p != first);
            yield return rows[start..end];
        }

        int Seek(int from, Predicate<Point> found) =>
            Array.FindIndex(rows, from, row => found(points[row])) is >= 0 and int i ? i : rows.Length;
    }

    // A blank row may part two rings, or be a stray. It is taken for whichever alone makes sense.
    private IEnumerable<int[]> SplitAtBlanks(int[] rows)
    {
        int[] starts = [.. Enumerable.Range(0, rows.Length).Where(i => i == 0 || table.Breaks.Contains(rows[i])), rows.Length];
        if (starts.Length == 2)
        {
            return [rows];
        }

        int[][] blocks = [.. starts.Zip(starts[1..], (start, end) => rows[start..end])];
        bool partsAreRings = blocks.All(block => !Ring.IsFlat(Corners(block))), wholeIsRing = IsSimple(Corners(rows));
        return wholeIsRing && (!partsAreRings || labels.Length > 0 || points[rows[0]] == points[rows[^1]]) ? [rows]
            : partsAreRings && !wholeIsRing ? blocks
            : throw table.Fault(table.Rows[blocks[1][0]], "It is ambiguous whether the blank row above starts a new ring. "
                + "Add a column \"polygon\", or end each ring by repeating its first corner.");
    }

    private static bool IsSimple(Point[] ring) =>
        ring.Where((p, k) => p != ring[(k + 1) % ring.Length]).ToArray() is { Length: >= 3 } corners
        && Ring.FindContact(corners, 0) is null;

    private Point[] Corners(int[] rows) => Array.ConvertAll(rows, row => points[row]);

    private Point[] Checked(int[] rows) => Ring.IsFlat(Corners(rows))
        ? throw table.Fault(table.Rows[rows[0]], "The ring that starts here needs three corners that are not in line.")
        : Corners(rows);
}
