using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// The conductances of a lattice's network that its stencil does not hold, by row. Each is stored from both ends, and
/// may be negative. Rows are in groups that share a home on the lattice, and the groups are in the order of their
/// homes. Nodes with no home, such as conductors, come last, each in a group of its own.
/// </summary>
/// <param name="Nodes">The node of each row.</param>
/// <param name="Homes">The lattice node of each row, or −1.</param>
/// <param name="Starts">Where each row's entries start, and then their count.</param>
/// <param name="Columns">The node at the far end of each entry.</param>
/// <param name="Values">Its conductance.</param>
/// <param name="PlaneStarts">The first row of each plane, then the first with no home, then the count of rows.</param>
internal sealed record BandRows(
    int[] Nodes, int[] Homes, int[] Starts, int[] Columns, double[] Values, int[] PlaneStarts)
{
    public int Count => Nodes.Length;

    /// <summary>The planes of the lattice, and one more for the rows with no home.</summary>
    public int PlaneCount => PlaneStarts.Length - 1;

    /// <summary>
    /// Joins the rows of each plane in turn, and then those with no home. Each part has just its own.
    /// </summary>
    public static BandRows Join(BandRows[] parts)
    {
        int[] planeStarts = new int[parts.Length + 1];
        int[] starts = new int[parts.Sum(part => part.Count) + 1];
        int[] columns = GC.AllocateUninitializedArray<int>(parts.Sum(part => part.Columns.Length));
        double[] values = GC.AllocateUninitializedArray<double>(columns.Length);
        foreach ((int plane, BandRows part) in parts.Index())
        {
            int firstRow = planeStarts[plane];
            int firstEntry = starts[firstRow];
            planeStarts[plane + 1] = firstRow + part.Count;
            part.Columns.CopyTo(columns, firstEntry);
            part.Values.CopyTo(values, firstEntry);
            for (int row = 1; row <= part.Count; row++)
            {
                starts[firstRow + row] = firstEntry + part.Starts[row];
            }
        }

        int[] nodes = [.. parts.SelectMany(part => part.Nodes)];
        return new(nodes, [.. parts.SelectMany(part => part.Homes)], starts, columns, values, planeStarts);
    }

    /// <summary>What flows into a row's node along its entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inflow(int row, double[] x)
    {
        ReadOnlySpan<int> columns = Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);
        ReadOnlySpan<double> values = Values.AsSpan(Starts[row], columns.Length);
        double own = x[Nodes[row]];
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k + 1 < columns.Length; k += 2)
        {
            even += values[k] * (x[columns[k]] - own);
            odd += values[k + 1] * (x[columns[k + 1]] - own);
        }

        return even + odd + (k < columns.Length ? values[k] * (x[columns[k]] - own) : 0);
    }

    /// <summary>One past the last row of the group that starts at a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GroupEnd(int row)
    {
        int end = row + 1;
        while (end < Homes.Length && Homes[end] == Homes[row] && Homes[row] >= 0)
        {
            end++;
        }

        return end;
    }
}
