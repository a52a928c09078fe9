using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>Gathers the conductances of one plane's rows, in any order and with repeats. A reusable buffer.</summary>
internal sealed class BandWriter
{
    private readonly Dictionary<int, int> rows = [];
    private readonly List<(int Home, int Node, int Row)> heads = [];
    private readonly List<(int Row, int Column, double Value)> entries = [];

    /// <summary>The handle of a node's row, for <see cref="Add"/>.</summary>
    public int RowOf(int node, int home)
    {
        ref int row = ref CollectionsMarshal.GetValueRefOrAddDefault(rows, node, out bool exists);
        if (!exists)
        {
            row = heads.Count;
            heads.Add((home, node, row));
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, double conductance) => entries.Add((row, column, conductance));

    /// <summary>Takes over what another has gathered, after its own.</summary>
    public void Append(BandWriter other) => other.entries.ForEach(entry =>
        Add(RowOf(other.heads[entry.Row].Node, other.heads[entry.Row].Home), entry.Column, entry.Value));

    /// <summary>
    /// The rows, with repeats summed in the order they came, which keeps them symmetric. Then it is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandRows Flush()
    {
        heads.Sort();
        int[] ranks = new int[heads.Count];
        for (int rank = 0; rank < ranks.Length; rank++)
        {
            ranks[heads[rank].Row] = rank;
        }

        int[] starts = new int[heads.Count + 2];
        foreach ((int row, _, _) in CollectionsMarshal.AsSpan(entries))
        {
            starts[ranks[row] + 2]++;
        }

        for (int rank = 0; rank < ranks.Length; rank++)
        {
            starts[rank + 2] += starts[rank + 1];
        }

        int[] columns = ArrayPool<int>.Shared.Rent(entries.Count);
        double[] values = ArrayPool<double>.Shared.Rent(entries.Count);
        foreach ((int row, int column, double value) in CollectionsMarshal.AsSpan(entries))
        {
            int at = starts[ranks[row] + 1]++;
            columns[at] = column;
            values[at] = value;
        }

        int count = Compact(starts.AsSpan(0, heads.Count + 1), columns, values);
        int[] nodes = [.. heads.Select(head => head.Node)];
        int[] homes = [.. heads.Select(head => head.Home)];
        BandRows written = new(nodes, homes, starts, columns[..count], values[..count], []);
        ArrayPool<int>.Shared.Return(columns);
        ArrayPool<double>.Shared.Return(values);
        rows.Clear();
        heads.Clear();
        entries.Clear();
        return written;
    }

    private static int Compact(Span<int> starts, int[] columns, double[] values)
    {
        int count = 0;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            Range own = starts[row]..starts[row + 1];
            int length = SparseMatrix.Merge(columns.AsSpan(own), values.AsSpan(own));
            Array.Copy(columns, starts[row], columns, count, length);
            Array.Copy(values, starts[row], values, count, length);
            starts[row] = count;
            count += length;
        }

        return starts[^1] = count;
    }
}
