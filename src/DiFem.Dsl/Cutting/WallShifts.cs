using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>How far inward each vertex on the boundary of a mesh reads the level sets.</summary>
internal sealed class WallShifts
{
    // In margins of the bounding box. A corner's shift is along its bisector, and so clears its walls by less.
    private const double Depth = 4;

    private readonly Triangulation mesh;
    private readonly WallInset box;
    private readonly Dictionary<int, Point> inward = [];

    public WallShifts(Triangulation mesh, WallInset box)
    {
        this.mesh = mesh;
        this.box = box;
        if (mesh is Grid)
        {
            return;
        }

        foreach (HalfEdge edge in mesh.BoundaryEdges)
        {
            (int from, int to) = mesh.Ends(edge);
            Point normal = (mesh.Vertex(to) - mesh.Vertex(from)).Normal.Unit;
            inward[from] = inward.GetValueOrDefault(from) - normal;
            inward[to] = inward.GetValueOrDefault(to) - normal;
        }
    }

    public WallInset Within(int triangle, in Triangle shape)
    {
        if (inward.Count == 0)
        {
            return box;
        }

        (int a, int b, int c) = mesh.Vertices(triangle);
        bool onWall = inward.ContainsKey(a) || inward.ContainsKey(b) || inward.ContainsKey(c);
        return onWall ? new(box, shape, Shift(a), Shift(b), Shift(c)) : box;
    }

    private Point Shift(int vertex) => Depth * box.Margin.Length * inward.GetValueOrDefault(vertex);
}
