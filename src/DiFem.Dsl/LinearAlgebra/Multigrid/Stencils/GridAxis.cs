namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// Places a grid's columns, or its rows, on the lines of a stencil. A periodic count must halve evenly on every level,
/// so it is made up with spare lines. Each cuts the edges it crosses into two of twice the conductance, which leaves
/// the operator on the other nodes exactly as it was. Spare lines are odd, so that they vanish from the next level, and
/// are evenly spread.
/// </summary>
internal sealed class GridAxis
{
    public GridAxis(int count, int multiple)
    {
        Count = count;
        Lines = (count + multiple - 1) / multiple * multiple;
        Spare = new int[Lines - count];
        for (int k = 0; k < Spare.Length; k++)
        {
            Spare[k] = 2 * (int)((2L * k + 1) * Lines / (4 * Spare.Length)) + 1;
        }
    }

    /// <summary>The number of the grid's own columns or rows.</summary>
    public int Count { get; }

    /// <summary>The number of lines, with the spare ones.</summary>
    public int Lines { get; }

    /// <summary>The spare lines, rising.</summary>
    public int[] Spare { get; }

    /// <summary>The grid index on a line, or −1 on a spare one.</summary>
    public int IndexOn(int line)
    {
        int before = 0;
        while (before < Spare.Length && Spare[before] < line)
        {
            before++;
        }

        return before < Spare.Length && Spare[before] == line ? -1 : line - before;
    }

    public int LineOf(int index)
    {
        foreach (int spare in Spare)
        {
            index += spare <= index ? 1 : 0;
        }

        return index;
    }

    /// <summary>
    /// The run of lines before spare line <paramref name="k"/>, or after the last. Its first index is Start − k.
    /// </summary>
    public (int Start, int End) Run(int k)
    {
        int start = k == 0 ? 0 : Spare[k - 1] + 1;
        int end = k == Spare.Length ? Lines : Spare[k];
        return (start, end);
    }
}
