using DiFem.LinearAlgebra;

namespace DiFem.Petsc.Strips;

/// <summary>
/// Numbers a window's nodes across the ranks, by their keys. A rank numbers its own in order, and learns the numbers of
/// its ghosts: the neighbours' nodes in the rows that overlap.
/// </summary>
internal sealed class GlobalNumbers
{
    /// <exception cref="InvalidProblemException">Two ranks have different nodes where they overlap.</exception>
    public GlobalNumbers(UnknownKey[] keys, StripPartition partition)
    {
        Places = new int[keys.Length];
        for (int node = 0; node < keys.Length; node++)
        {
            Places[node] = partition.Owns(keys[node]) ? OwnCount++ : -1;
        }

        (FirstNumber, long total) = partition.Rank(OwnCount);
        partition.World.Build.RequireIndices(total);
        FindGhosts(keys, NeighboursNumbers(keys, partition), partition);
    }

    public int OwnCount { get; }

    /// <summary>The number of the first own node.</summary>
    public long FirstNumber { get; }

    /// <summary>Each node's place in a list of the own nodes and then the ghosts, or −1 if it is neither.</summary>
    public int[] Places { get; }

    /// <summary>The nodes that are ghosts, rising.</summary>
    public List<int> Ghosts { get; } = [];

    /// <summary>Their numbers.</summary>
    public List<long> GhostNumbers { get; } = [];

    /// <summary>The number of the own node or ghost at one of the <see cref="Places"/>.</summary>
    public long AtPlace(int place) => place < OwnCount ? FirstNumber + place : GhostNumbers[place - OwnCount];

    /// <summary>The own rows of a matrix on the window, with places for columns. Those need not rise.</summary>
    public SparseMatrix OwnRows(SparseMatrix window)
    {
        int[] nodes = [.. Enumerable.Range(0, window.Size).Where(node => (uint)Places[node] < OwnCount)];
        int entries = nodes.Sum(node => window.RowStart[node + 1] - window.RowStart[node]);
        double[] leak = Array.ConvertAll(nodes, node => window.Leak[node]);
        SparseMatrix own = new(OwnCount, new int[OwnCount + 1], new int[entries], new double[entries], leak);
        int count = 0;
        for (int row = 0; row < OwnCount; row++)
        {
            for (int k = window.RowStart[nodes[row]]; k < window.RowStart[nodes[row] + 1]; k++, count++)
            {
                own.Columns[count] = Places[window.Columns[k]];
                own.Values[count] = window.Values[k];
            }

            own.RowStart[row + 1] = count;
        }

        return own;
    }

    /// <summary>
    /// A wall that only the neighbour sees may fix a node in the overlap's last row. Nothing here needs those, but any
    /// other node must be known to both.
    /// </summary>
    private static void RequireFar(UnknownKey unmatched, StripPartition partition)
    {
        if (partition.RowsOutside(unmatched) < Strip.Overlap)
        {
            throw new InvalidProblemException(
                "Two ranks disagree about the interface or the boundary conditions near " +
                $"{partition.Near(unmatched)}. The problem and its data must be the same on every rank.");
        }
    }

    private Dictionary<UnknownKey, long> NeighboursNumbers(UnknownKey[] keys, StripPartition partition)
    {
        Strip strip = partition.Strip;
        List<Numbered> top = [];
        List<Numbered> bottom = [];
        for (int node = 0; node < keys.Length; node++)
        {
            if (Places[node] < 0 || keys[node].IsShared)
            {
                continue;
            }

            int row = partition.RowOf(keys[node]);
            if (strip.HasAbove && row >= strip.EndRow - Strip.Overlap)
            {
                top.Add(new(keys[node], AtPlace(Places[node])));
            }

            if (strip.HasBelow && row < strip.FirstRow + Strip.Overlap)
            {
                bottom.Add(new(keys[node], AtPlace(Places[node])));
            }
        }

        // Round a periodic cell, two ranks may tell each other of a node twice.
        Numbered[] fromBelow = partition.World.Shift(top.ToArray(), 1);
        Numbered[] fromAbove = partition.World.Shift(bottom.ToArray(), -1);
        return fromBelow.Union(fromAbove).ToDictionary(entry => entry.Key, entry => entry.Number);
    }

    private void FindGhosts(UnknownKey[] keys, Dictionary<UnknownKey, long> told, StripPartition partition)
    {
        for (int node = 0; node < keys.Length; node++)
        {
            if (Places[node] >= 0 || !keys[node].Exists || keys[node].IsShared)
            {
                continue;
            }

            if (told.Remove(keys[node], out long number))
            {
                Places[node] = OwnCount + Ghosts.Count;
                Ghosts.Add(node);
                GhostNumbers.Add(number);
            }
            else
            {
                RequireFar(keys[node], partition);
            }
        }

        foreach (UnknownKey key in told.Keys)
        {
            RequireFar(key, partition);
        }
    }

    private readonly record struct Numbered(UnknownKey Key, long Number);
}
