namespace DiFem.Formats.Gmsh;

/// <summary>
/// A kind of Gmsh element. Its nodes are its corners, then <paramref name="Order"/> − 1 inside each edge in turn, then
/// any inside its face.
/// </summary>
internal readonly record struct ElementType(int Corners, int Order, int Nodes)
{
    private const int PointNumber = 15;

    // Gmsh's type numbers for orders 1 to 10. Incomplete elements have nodes on their edges alone.
    private static readonly Family[] Families =
    [
        new(3, order => (order + 1) * (order + 2) / 2, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]),
        new(2, order => order + 1, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66]),
        new(4, order => (order + 1) * (order + 1), [3, 10, 36, 37, 38, 47, 48, 49, 50, 51]),
        new(3, order => 3 * order, [2, 9, 20, 22, 24, 52, 53, 54, 55, 56]),
        new(4, order => 4 * order, [3, 16, 39, 40, 41, 57, 58, 59, 60, 61]),
    ];

    public bool IsLine => Corners == 2;

    public bool IsFace => Corners > 2;

    public static ElementType Of(int number, MshScanner scanner)
    {
        if (number == PointNumber)
        {
            return new(1, 1, 1);
        }

        foreach (Family family in Families)
        {
            int order = Array.IndexOf(family.Numbers, number) + 1;
            if (order > 0)
            {
                return new(family.Corners, order, family.Nodes(order));
            }
        }

        bool isVolume = number is (>= 4 and <= 19) or (>= 29 and <= 33) or (>= 71 and <= 83) or (>= 90 and <= 132);
        throw scanner.Fault(isVolume
            ? $"Element type {number} is a volume element: the mesh is 3D, and only 2D meshes can be read."
            : $"Element type {number} is not a point, line, triangle or quadrilateral.");
    }

    private sealed record Family(int Corners, Func<int, int> Nodes, int[] Numbers);
}
