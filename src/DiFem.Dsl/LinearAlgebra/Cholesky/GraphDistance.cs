using System.Runtime.Intrinsics;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// Stands in for positions that coincide or mislead: the coordinate is the rank in a breadth-first search.
/// </summary>
internal static class GraphDistance
{
    /// <summary>Replaces the ranges of a part's unknowns.</summary>
    public static void Measure(SparseMatrix matrix, ReadOnlySpan<int> unknowns, Span<SeparatorRange> ranges)
    {
        var arrival = new Dictionary<int, int>(unknowns.Length);
        var queue = new List<int>(unknowns.Length);

        // The first search ends at a far corner of the part, from which the second has the narrowest levels.
        Search(matrix, unknowns, unknowns[0], arrival, queue);
        Search(matrix, unknowns, queue[^1], arrival, queue);

        // A cut between an unknown and its latest neighbour has the unknown in the separator.
        for (int i = 0; i < unknowns.Length; i++)
        {
            int own = arrival[unknowns[i]];
            int latest = own;
            for (int e = matrix.RowStart[unknowns[i]]; e < matrix.RowStart[unknowns[i] + 1]; e++)
            {
                latest = Math.Max(latest, arrival.GetValueOrDefault(matrix.Columns[e], own));
            }

            ranges[i] = new() { Low = Vector128.Create((float)own), High = Vector128.Create((float)latest) };
        }
    }

    private static void Search(
        SparseMatrix matrix, ReadOnlySpan<int> unknowns, int origin, Dictionary<int, int> arrival, List<int> queue)
    {
        queue.Clear();
        foreach (int unknown in unknowns)
        {
            arrival[unknown] = -1;
        }

        Visit(origin);
        for (int head = 0, seed = 0; head < unknowns.Length; head++)
        {
            while (head == queue.Count)
            {
                Visit(unknowns[seed++]);
            }

            for (int e = matrix.RowStart[queue[head]]; e < matrix.RowStart[queue[head] + 1]; e++)
            {
                Visit(matrix.Columns[e]);
            }
        }

        void Visit(int unknown)
        {
            if (arrival.GetValueOrDefault(unknown) < 0)
            {
                arrival[unknown] = queue.Count;
                queue.Add(unknown);
            }
        }
    }
}
