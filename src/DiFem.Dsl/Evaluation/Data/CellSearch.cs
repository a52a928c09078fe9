namespace DiFem.Evaluation.Data;

/// <summary>Searches a grid of two or three axes by halving it, and skips the zones that a test clears.</summary>
internal static class CellSearch
{
    /// <param name="lines">The grid's coordinates along each axis.</param>
    /// <param name="isClear">Whether a zone of cells holds nothing of interest.</param>
    public static IEnumerable<(int I, int J, int K)> Uncleared(double[][] lines, Func<Zone, bool> isClear)
    {
        double cell = lines.Max(axis => axis.Zip(axis.Skip(1), (from, to) => to - from).Max());
        Stack<(int[] Low, int[] High)> open = [];
        open.Push((new int[lines.Length], Array.ConvertAll(lines, axis => axis.Length - 1)));
        while (open.TryPop(out (int[] Low, int[] High) zone))
        {
            (int[] low, int[] high) = zone;
            if (isClear(new(Place(low), Place(high), cell)))
            {
                continue;
            }

            int longest = Enumerable.Range(0, lines.Length).MaxBy(axis => high[axis] - low[axis]);
            int middle = (low[longest] + high[longest]) / 2;
            if (middle == low[longest])
            {
                yield return (low[0], low[1], low.ElementAtOrDefault(2));
                continue;
            }

            open.Push((With(low, longest, middle), high));
            open.Push((low, With(high, longest, middle)));
        }

        Point3 Place(int[] at) => new(lines[0][at[0]], lines[1][at[1]], lines.Length > 2 ? lines[2][at[2]] : 0);
    }

    private static int[] With(int[] indices, int axis, int index)
    {
        int[] changed = [.. indices];
        changed[axis] = index;
        return changed;
    }
}
