using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Petsc.Ranks;

namespace DiFem.Petsc.Strips;

/// <summary>Places a strip's window, and the unknowns in it, in the whole grid.</summary>
internal sealed class StripPartition : Partition
{
    private readonly int perRow;
    private readonly bool[] assembled;

    public StripPartition(Strip strip, int[] lines, World world)
        : base(FirstTriangle(strip, lines, strip.FirstRow), FirstTriangle(strip, lines, strip.EndRow), strip.Box)
    {
        Strip = strip;
        Lines = lines;
        World = world;
        perRow = 2 * strip.Nx;
        assembled = Array.ConvertAll(lines, strip.RowsWithin(Strip.Overlap).ToHashSet().Contains);
    }

    public Strip Strip { get; }

    /// <summary>The number in the whole grid of each of the window's horizontal lines.</summary>
    public int[] Lines { get; }

    public World World { get; }

    public override bool Assembles(int triangle) => assembled[triangle / perRow];

    public override long Global(int triangle) => (long)perRow * Lines[triangle / perRow] + triangle % perRow;

    public override int Local(long triangle)
    {
        int row = Array.BinarySearch(Lines, (int)(triangle / perRow));
        return row >= 0 && assembled[row] ? perRow * row + (int)(triangle % perRow) : -1;
    }

    /// <summary>The lowest row that uses an unknown. The next may use it too.</summary>
    public int RowOf(UnknownKey key) => (int)(key.Cell / perRow);

    public bool Owns(UnknownKey key) => key.Exists && Strip.Owns(RowOf(key));

    /// <summary>0 for an own unknown, 1 for one in a row next to the strip, and so on.</summary>
    public int RowsOutside(UnknownKey key) => Strip.RowsOutside(RowOf(key));

    /// <summary>The centre of an unknown's cell.</summary>
    public Point Near(UnknownKey key)
    {
        Box box = Strip.Box;
        double across = (key.Cell % perRow / 2 + 0.5) / Strip.Nx;
        double up = (RowOf(key) + 0.5) / Strip.Ny;
        return new(box.XMin + across * box.Width, box.YMin + up * box.Height);
    }

    protected override byte[] Exchange(ReadOnlySpan<byte> bytes) => World.Gather(bytes);

    private static int FirstTriangle(Strip strip, int[] lines, int row) =>
        2 * strip.Nx * Array.BinarySearch(lines, row);
}
