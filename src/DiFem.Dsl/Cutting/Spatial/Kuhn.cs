namespace DiFem.Cutting.Spatial;

/// <summary>
/// The six tetrahedra of a cell. Each runs from corner 0 to corner 7 along the three axes in some order, and a corner's
/// bits are its steps along x, y and z.
/// </summary>
internal static class Kuhn
{
    public const int Tetrahedra = 6, EdgeCount = 19;

    /// <summary>For each tetrahedron, the axes in the order that it takes them.</summary>
    public static int[][] Axes { get; } = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    public static int[][] Corners { get; } =
        Array.ConvertAll(Axes, axes => new[] { 0, 1 << axes[0], 1 << axes[0] | 1 << axes[1], 7 });

    /// <summary>The edges of all six, each from its lesser corner.</summary>
    public static (int From, int To)[] Edges { get; } =
    [
        .. from to in Enumerable.Range(0, 8)
           from start in Enumerable.Range(0, to)
           where (start & to) == start
           select (start, to),
    ];

    private static int[] EdgeIndices { get; } =
        [.. Enumerable.Range(0, 64).Select(k => Array.IndexOf(Edges, (k / 8, k % 8)))];

    public static int Edge(int from, int to) => EdgeIndices[8 * from + to];

    /// <summary>A tetrahedron that has a corner. Its place there is the count of its bits.</summary>
    public static int WithCorner(int corner) => Array.FindIndex(Corners, own => own[int.PopCount(corner)] == corner);

    public static int WithAxes(int first, int second) => 2 * first + (second > 3 - first - second ? 1 : 0);

    /// <summary>
    /// The share of a cell's section that an edge along an axis conducts through: that of its tetrahedra.
    /// </summary>
    public static double Share(int from, int axis) => from == 0 || (from | 1 << axis) == 7 ? 1.0 / 3 : 1.0 / 6;

    /// <summary>The tetrahedron that holds a point, given as shares of the cell's size.</summary>
    public static int Holding(Point3 shares)
    {
        int first = shares.X >= Math.Max(shares.Y, shares.Z) ? 0 : shares.Y >= shares.Z ? 1 : 2;
        (int a, int b) = ((first + 1) % 3, (first + 2) % 3);
        return WithAxes(first, shares[a] >= shares[b] ? a : b);
    }
}
