namespace DiFem.Formats.Gmsh;

/// <summary>A kind of Gmsh element. Its corners come first among its nodes.</summary>
internal readonly record struct ElementType(int Corners, int Nodes)
{
    // Gmsh's type numbers for orders 1 to 10. Incomplete elements have nodes on their edges alone.
    private static readonly int[] Lines = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
    private static readonly int[] Triangles = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
    private static readonly int[] IncompleteTriangles = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
    private static readonly int[] Quadrilaterals = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
    private static readonly int[] IncompleteQuadrilaterals = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];

    public static ElementType Of(int number, MshScanner scanner)
    {
        return number == 15 ? new(1, 1)
            : Order(Triangles) is > 0 and int t ? new(3, (t + 1) * (t + 2) / 2)
            : Order(Lines) is > 0 and int l ? new(2, l + 1)
            : Order(Quadrilaterals) is > 0 and int q ? new(4, (q + 1) * (q + 1))
            : Order(IncompleteTriangles) is > 0 and int it ? new(3, 3 * it)
            : Order(IncompleteQuadrilaterals) is > 0 and int iq ? new(4, 4 * iq)
            : number is (>= 4 and <= 19) or (>= 29 and <= 33) or (>= 71 and <= 83) or (>= 90 and <= 132)
                ? throw scanner.Fault($"Element type {number} is a volume element: the mesh is 3D, and only 2D meshes can be read.")
                : throw scanner.Fault($"Element type {number} is not a point, line, triangle or quadrilateral.");

        int Order(int[] family) => Array.IndexOf(family, number) + 1;
    }
}
