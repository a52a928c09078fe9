using System.Runtime.CompilerServices;
using DiFem.Fields;
using DiFem.Geometry;

namespace DiFem.Formats.Tables;

/// <summary>A table read as one corner to a row. Until the end, a ring is the indices of its rows.</summary>
internal sealed class PolygonTable
{
    private const string Remedy = "Give each ring a label of its own in a column \"polygon\", "
        + "or end each by repeating its first corner.";

    // Finely sampled arcs of one outline lie far closer together than this share of their chords.
    private const double ArcGap = 0.25;

    private readonly Table table;
    private readonly RingColumns columns;
    private readonly Point[] points;
    private readonly HashSet<string> doubts = [];

    private PolygonTable(Table table)
    {
        this.table = table;
        columns = new(table);
        LengthColumns lengths = new(table, columns.X, columns.Y);
        points = [.. table.Rows.Select(lengths.PointIn)];
    }

    public static LevelSetField Read(InputFile file)
    {
        (Point[] Corners, int Line)[] rings = Rings(file);
        return PolygonField.Of(Array.ConvertAll(rings, ring => ring.Corners), Name, file.Warnings);

        string Name(int ring) => $"the ring from line {rings[ring].Line} of {file.Path}";
    }

    // The text is free again once this returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Point[] Corners, int Line)[] Rings(InputFile file)
    {
        // Labels are kept as strings, which take up to twice the room of the text.
        Table table = new(file);
        file.Reserve((double)PolygonField.BytesPerCorner * table.Count + 2.0 * table.Bytes, $"{table.Count} corners");
        PolygonTable polygons = new(table);
        return [.. polygons.Split().Select(rows => (polygons.Checked(rows), table.LineOf(rows[0])))];
    }

    /// <summary>Parts the rows by each sign of a new ring in turn, the surest first.</summary>
    private IEnumerable<int[]> Split()
    {
        bool[] hinted = Changes(columns.Keys(columns.Hints));
        string hint = $"the change in {string.Join(" or ", columns.Hints.Select(table.Name))}";
        return Labelled()
            .SelectMany(SplitWhereLabelReturns)
            .SelectMany(SplitWhereClosed)
            .SelectMany(SplitAtBlanks)
            .SelectMany(rows => SplitAt(rows, Follows(Gap.Caption), "the comment", isLikely: true))
            .SelectMany(rows => SplitAt(rows, Follows(Gap.Comment), "the comment", isLikely: false))
            .SelectMany(rows => SplitAt(rows, (_, row) => hinted[row], hint, isLikely: false));
    }

    private static bool[] Changes(IEnumerable<string> keys)
    {
        List<bool> changes = [];
        string? previous = null;
        foreach (string key in keys)
        {
            changes.Add(key != previous);
            previous = key;
        }

        return [.. changes];
    }

    private Func<int, int, bool> Follows(Gap gap) => (_, row) => (table.GapBefore(row) & gap) != 0;

    private IEnumerable<int[]> Labelled() =>
        columns.Keys(columns.Labels).Index().GroupBy(row => row.Item, row => row.Index).Select(rows => rows.ToArray());

    // Rows that were sorted by something else have their labels interleaved, and their runs are no rings.
    private IEnumerable<int[]> SplitWhereLabelReturns(int[] rows) =>
        SplitAt(rows, (before, row) => row != before + 1, "the return of the label", isLikely: true);

    private IEnumerable<int[]> SplitWhereClosed(int[] rows)
    {
        int start = 0;
        while (start < rows.Length)
        {
            Point first = points[rows[start]];
            int leaves = Seek(start, p => p != first);
            int returns = Seek(leaves, p => p == first);
            int end = Seek(returns, p => p != first);
            yield return rows[start..end];
            start = end;
        }

        int Seek(int from, Predicate<Point> isFound)
        {
            int found = Array.FindIndex(rows, from, row => isFound(points[row]));
            return found >= 0 ? found : rows.Length;
        }
    }

    // A blank row may part two rings, or be a stray. It is taken for whichever alone makes sense.
    private int[][] SplitAtBlanks(int[] rows)
    {
        int[][] parts = Parts(rows, Follows(Gap.Blank));
        if (parts.Length == 1)
        {
            return parts;
        }

        bool partsAreRings = parts.All(HasArea), wholeIsRing = IsSimple(rows);
        if (wholeIsRing && (!partsAreRings || columns.Labels.Length > 0 || IsClosed(rows)))
        {
            return [rows];
        }

        if (wholeIsRing || !partsAreRings)
        {
            string cause = $"It is ambiguous whether the blank row above starts a new ring. {Remedy}";
            throw table.Fault(table[parts[1][0]], cause);
        }

        return parts;
    }

    /// <summary>
    /// Splits rows at a sign that may mean something else, if only the parts make sense. If the whole does too, takes
    /// the likelier and warns. A ring that is left crossing itself gets the field's own warning.
    /// </summary>
    private int[][] SplitAt(int[] rows, Func<int, int, bool> startsPart, string sign, bool isLikely)
    {
        int[][] parts = Parts(rows, startsPart);
        if (parts.Length == 1 || !parts.All(HasArea))
        {
            return [rows];
        }

        // A last corner that closes the whole, and not just the last part, shows that it is one ring.
        if (IsClosed(rows) && !IsClosed(parts[^1]))
        {
            return [rows];
        }

        if (!IsSimple(rows))
        {
            return isLikely || parts.All(IsSimple) ? parts : [rows];
        }

        double gaps = parts.Index().Sum(part => Distance(part.Item[^1], parts[(part.Index + 1) % parts.Length][0]));
        double chords = parts.Sum(part => Distance(part[^1], part[0]));
        bool splits = gaps > (isLikely ? ArcGap * chords : chords);
        string doubt = splits
            ? $"A new ring was started at {sign}, though the corners would also make one."
            : $"No new ring was started at {sign}, though the corners would also make several.";
        if (doubts.Add(doubt))
        {
            table.Warn(table[parts[1][0]], $"{doubt} {Remedy}");
        }

        return splits ? parts : [rows];
    }

    /// <summary>Splits rows where a test of a row and the one before it holds.</summary>
    private static int[][] Parts(int[] rows, Func<int, int, bool> startsPart)
    {
        List<int[]> parts = [];
        int start = 0;
        for (int i = 1; i < rows.Length; i++)
        {
            if (startsPart(rows[i - 1], rows[i]))
            {
                parts.Add(rows[start..i]);
                start = i;
            }
        }

        return [.. parts, rows[start..]];
    }

    private double Distance(int row, int other) => (points[row] - points[other]).Length;

    private bool HasArea(int[] rows) => !Ring.IsFlat(Corners(rows));

    private bool IsClosed(int[] rows) => points[rows[0]] == points[rows[^1]];

    private bool IsSimple(int[] rows)
    {
        Point[] corners = Ring.WithoutRepeats(Corners(rows));
        return corners.Length >= 3 && Ring.FindContact(corners, 0) is null;
    }

    private Point[] Corners(int[] rows) => Array.ConvertAll(rows, row => points[row]);

    private Point[] Checked(int[] rows)
    {
        if (!HasArea(rows))
        {
            throw table.Fault(table[rows[0]], "The ring that starts here needs three corners that are not in line.");
        }

        return Corners(rows);
    }
}
