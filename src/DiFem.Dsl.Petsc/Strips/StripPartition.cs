using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Petsc.Ranks;

namespace DiFem.Petsc.Strips;

/// <summary>Places a strip's window in the whole grid.</summary>
internal sealed class StripPartition : Partition
{
    private readonly int perRow;
    private readonly bool[] assembled;

    public StripPartition(Strip strip, int[] lines, World world)
        : base(2 * strip.Nx * Array.BinarySearch(lines, strip.FirstRow), 2 * strip.Nx * Array.BinarySearch(lines, strip.EndRow), strip.Box)
    {
        (Strip, Lines, World, perRow) = (strip, lines, world, 2 * strip.Nx);
        assembled = Array.ConvertAll(lines, strip.RowsWithin(Strip.Overlap).ToHashSet().Contains);
    }

    public Strip Strip { get; }

    /// <summary>The number in the whole grid of each of the window's horizontal lines.</summary>
    public int[] Lines { get; }

    public World World { get; }

    public override bool Assembles(int triangle) => assembled[triangle / perRow];

    public override long Global(int triangle) => (long)perRow * Lines[triangle / perRow] + triangle % perRow;

    public override int Local(long triangle) =>
        Array.BinarySearch(Lines, (int)(triangle / perRow)) is >= 0 and int row && assembled[row] ? perRow * row + (int)(triangle % perRow) : -1;

    /// <summary>The window's first vertex on a line of the whole grid.</summary>
    public int FirstVertex(int line) => (Strip.Nx + 1) * Array.BinarySearch(Lines, line);

    public long GlobalVertex(int vertex) => (Strip.Nx + 1L) * Lines[vertex / (Strip.Nx + 1)] + vertex % (Strip.Nx + 1);

    public int RowsFromBorder(int vertex) => Strip.RowsFromBorder(Lines[vertex / (Strip.Nx + 1)]);

    protected override byte[] Exchange(ReadOnlySpan<byte> bytes) => World.Gather(bytes);
}
