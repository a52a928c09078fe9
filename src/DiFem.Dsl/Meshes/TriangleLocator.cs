using DiFem.Geometry;

namespace DiFem.Meshes;

/// <summary>Finds the triangle that holds a point, in logarithmic time.</summary>
internal sealed class TriangleLocator(Triangulation mesh)
{
    private readonly double slack = mesh.LocatingSlack(Math.Max(mesh.Bounds.Width, mesh.Bounds.Height));

    private readonly BoxTree tree = new(mesh.TriangleCount, triangle =>
    {
        Triple v = mesh.Vertices(triangle);
        return Boxes.Around([mesh.Vertex(v.A), mesh.Vertex(v.B), mesh.Vertex(v.C)]);
    });

    public int Locate(Point point)
    {
        int triangle = Within(point, 0);
        return triangle >= 0 ? triangle : Within(point, slack);
    }

    private int Within(Point point, double reach)
    {
        Nearest search = new(mesh, point, reach);
        tree.Search(ref search, point);
        return search.Triangle;
    }

    // The reach shrinks to the best distance so far, and is negative once a triangle holds the point.
    private struct Nearest(Triangulation mesh, Point point, double reach) : IBoxSearch
    {
        public int Triangle { get; private set; } = -1;

        public readonly bool Enters(in Box bounds) => reach >= 0 && bounds.Widened(reach).Meets(Boxes.Around(point));

        public void Visit(int item)
        {
            Triple v = mesh.Vertices(item);
            Point a = mesh.Vertex(v.A), b = mesh.Vertex(v.B), c = mesh.Vertex(v.C);
            if (reach > 0)
            {
                double distance = Math.Min(Math.Min(Distance(a, b), Distance(b, c)), Distance(c, a));
                if (distance <= reach)
                {
                    Triangle = item;
                    reach = distance;
                }
            }
            else if (reach == 0 && IsLeftOf(a, b) && IsLeftOf(b, c) && IsLeftOf(c, a))
            {
                Triangle = item;
                reach = -1;
            }
        }

        private readonly double Distance(Point a, Point b) => new Segment(a, b).Distance(point);

        // Measured from the point, the two triangles on an edge get exactly opposite values, so nothing falls between
        // them.
        private readonly bool IsLeftOf(Point a, Point b) => (a - point).Cross(b - point) >= 0;
    }
}
