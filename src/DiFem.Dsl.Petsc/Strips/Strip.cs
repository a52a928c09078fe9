using DiFem.Meshes;
using DiFem.Petsc.Ranks;

namespace DiFem.Petsc.Strips;

/// <summary>The rows of cells that one rank owns, of a grid that no rank holds.</summary>
/// <param name="Box">The whole domain.</param>
/// <param name="Nx">Its columns.</param>
/// <param name="Ny">Its rows.</param>
/// <param name="IsPeriodic">Whether opposite sides are neighbours.</param>
/// <param name="Rank">This rank.</param>
/// <param name="Ranks">How many there are.</param>
internal sealed record Strip(Box Box, int Nx, int Ny, bool IsPeriodic, int Rank, int Ranks)
{
    /// <summary>The rows of each neighbour that are assembled here too, and so the fewest a rank can own.</summary>
    public const int Overlap = 4;

    /// <summary>The rows beyond those, which are only cut: snapping looks two rows out, an element one more.</summary>
    public const int Rim = 3;

    public int FirstRow => (int)((long)Ny * Rank / Ranks);

    public int EndRow => (int)((long)Ny * (Rank + 1) / Ranks);

    public bool HasBelow => Ranks > 1 && (IsPeriodic || Rank > 0);

    public bool HasAbove => Ranks > 1 && (IsPeriodic || Rank < Ranks - 1);

    public bool Owns(int row) => row >= FirstRow && row < EndRow;

    /// <summary>The own rows and so many more on each side.</summary>
    public IEnumerable<int> RowsWithin(int reach) => Enumerable.Range(FirstRow - reach, EndRow - FirstRow + 2 * reach)
        .Where(row => IsPeriodic || (row >= 0 && row < Ny))
        .Select(Wrapped);

    /// <summary>0 for an own row, 1 for a row next to the strip, and so on.</summary>
    public int RowsOutside(int row) => Owns(row) ? 0 : Math.Min(Apart(row, FirstRow), Apart(row, EndRow - 1));

    /// <summary>Whether a row is among so many below, or so many above, a border with another rank.</summary>
    public bool IsNearBorder(int row, int below, int above)
    {
        return (HasBelow && IsNear(FirstRow)) || (HasAbove && IsNear(EndRow));

        bool IsNear(int border)
        {
            int rise = row - (border - below);
            return (uint)(IsPeriodic ? Wrapped(rise) : rise) < below + above;
        }
    }

    /// <summary>
    /// The grid that this rank cuts. One that wraps round a periodic cell has the rows at the bottom, then those at the
    /// top, with a single tall row between them that is never assembled. Its seam is thus the true one.
    /// </summary>
    public Grid Window(World world)
    {
        int[] lines = [.. RowsWithin(Overlap + Rim).SelectMany(row => (int[])[row, row + 1]).Distinct().Order()];
        double[] xs = Grid.Lines(Box.XMin, Box.XMax, Nx);
        double[] ys = Grid.Lines(Box.YMin, Box.YMax, Ny);
        StripPartition partition = new(this, lines, world);
        return new(xs, Array.ConvertAll(lines, line => ys[line]), IsPeriodic) { Partition = partition };
    }

    /// <summary>A row's number once it is brought back into the grid.</summary>
    private int Wrapped(int row) => (row % Ny + Ny) % Ny;

    private int Apart(int a, int b) => IsPeriodic ? Math.Min(Wrapped(a - b), Wrapped(b - a)) : Math.Abs(a - b);
}
