using DiFem.Meshes;

namespace DiFem.Tests.Meshes;

/// <summary>What must hold of any triangulation, and its measures.</summary>
internal static class MeshChecks
{
    public static double Area(this Mesh mesh) =>
        Enumerable.Range(0, mesh.TriangleCount).Sum(t => mesh.Triangulation.Shape(t).Area);

    public static IEnumerable<(Point From, Point To)> EdgesNamed(this Mesh mesh, string name)
    {
        Triangulation m = mesh.Triangulation;
        return m.BoundaryNames[name]
            .Select(i => m.Ends(m.BoundaryEdges[i]))
            .Select(ends => (m.Vertex(ends.From), m.Vertex(ends.To)));
    }

    public static double Length(this Mesh mesh, string name) =>
        mesh.EdgesNamed(name).Sum(edge => (edge.To - edge.From).Length);

    public static void AssertConsistent(this Mesh mesh)
    {
        Triangulation m = mesh.Triangulation;
        HashSet<HalfEdge> boundary = [.. m.BoundaryEdges];
        for (int id = 0; id < 3 * m.TriangleCount; id++)
        {
            HalfEdge edge = HalfEdge.FromId(id), twin = m.Twin(edge);
            Assert.True(m.Shape(edge.Triangle).Area > 0);
            Assert.True(twin.Exists != boundary.Contains(edge));
            (int from, int to) = m.Ends(edge);
            Assert.True(!twin.Exists || (m.Twin(twin) == edge && m.Ends(twin) == (to, from)));
        }
    }

    /// <summary>
    /// An n × n grid of the unit square, moved by a map, with its triangles shuffled and about half of them clockwise.
    /// </summary>
    public static (double[] Xy, int[] Triangles) Square(int n, Func<double, double, (double X, double Y)> map)
    {
        Grid grid = Grid.Uniform(new(0, 1, 0, 1), n, n);
        Random random = new(n);
        Triple[] triangles = [.. Enumerable.Range(0, grid.TriangleCount).Select(grid.Vertices)];
        random.Shuffle(triangles);
        var vertices = Enumerable.Range(0, grid.VertexCount).Select(grid.Vertex).Select(p => map(p.X, p.Y));
        return (
            [.. vertices.SelectMany(p => new[] { p.X, p.Y })],
            [.. triangles.SelectMany(t => random.Next(2) == 0 ? new[] { t.A, t.B, t.C } : [t.A, t.C, t.B])]);
    }
}
