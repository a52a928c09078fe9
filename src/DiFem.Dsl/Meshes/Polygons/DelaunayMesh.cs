using System.Runtime.CompilerServices;
using DiFem.Geometry;
using static DiFem.Meshes.HalfEdge;

namespace DiFem.Meshes.Polygons;

/// <summary>The constrained Delaunay triangulation of a polygon's interior, kept so as vertices are added.</summary>
internal sealed class DelaunayMesh
{
    private readonly List<int> twins, leaving, cavity = [];
    private readonly List<(int From, int To, int Twin)> rim = [];
    private readonly Stack<int> pending = [];

    public DelaunayMesh(Point[] polygon, int expectedTriangles)
    {
        Corners = new(3 * expectedTriangles);
        twins = new(3 * expectedTriangles);
        Vertices = new(expectedTriangles / 2);
        Sides = new(expectedTriangles / 2);
        leaving = new(expectedTriangles / 2);
        for (int k = 0; k < polygon.Length; k++)
        {
            AddVertex(polygon[k], k);
        }

        Dictionary<(int, int), int> edges = [];
        foreach (Triple ear in EarClipping.Triangles(polygon))
        {
            int triangle = AddTriangle();
            for (int k = 0; k < 3; k++)
            {
                int h = 3 * triangle + k;
                SetEdge(h, ear[k], edges.GetValueOrDefault((ear[Triple.Next(k)], ear[k]), -1));
                edges[(ear[k], ear[Triple.Next(k)])] = h;
                pending.Push(h);
            }
        }

        FlipUntilDelaunay();
    }

    public List<Point> Vertices { get; }

    /// <summary>For each vertex, the side of the polygon that runs on from it, or −1 in the interior.</summary>
    public List<int> Sides { get; }

    /// <summary>The vertex at which each half-edge starts, three to a triangle.</summary>
    public List<int> Corners { get; }

    public int TriangleCount => Corners.Count / 3;

    /// <summary>The triangles that the last insertion made.</summary>
    public List<int> Fresh => cavity;

    /// <summary>The boundary vertex that follows this one.</summary>
    public int Following(int vertex) => Corners[NextId(leaving[vertex])];

    /// <summary>
    /// Adds a point that lies in a triangle's circumcircle, unless it is beyond a boundary edge or within the circle
    /// that has the edge as its diameter. Returns −1, or the vertex at which that edge starts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Insert(Point p, int triangle)
    {
        Dig(p, triangle, 3 * triangle, edges: 3);
        foreach ((int from, int to, int twin) in rim)
        {
            if (twin < 0 && (!Faces(from, to, p) || (Vertices[from] - p).Dot(Vertices[to] - p) < 0))
            {
                return from;
            }
        }

        Fill(AddVertex(p, -1), closed: true);
        return -1;
    }

    /// <summary>
    /// Adds a point on the boundary edge that starts at a vertex, unless rounding has put it beyond another edge.
    /// </summary>
    public bool Split(int vertex, Point p)
    {
        Dig(p, leaving[vertex] / 3, NextId(leaving[vertex]), edges: 2);
        foreach ((int from, int to, _) in rim)
        {
            if (!Faces(from, to, p))
            {
                return false;
            }
        }

        Fill(AddVertex(p, Sides[vertex]), closed: false);
        return true;
    }

    private bool Faces(int from, int to, Point p) => Predicates.Orientation(Vertices[from], Vertices[to], p) > 0;

    private Point Start(int halfEdge) => Vertices[Corners[halfEdge]];

    private bool Encircles(int halfEdge, Point p) =>
        Predicates.InCircle(Start(halfEdge), Start(NextId(halfEdge)), Start(PreviousId(halfEdge)), p);

    // Bowyer and Watson's cavity. It has no vertex inside, so a depth-first walk meets its rim in counter-clockwise
    // order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Dig(Point p, int triangle, int firstEdge, int edges)
    {
        cavity.Clear();
        rim.Clear();
        cavity.Add(triangle);
        for (int k = edges - 1; k >= 0; k--)
        {
            pending.Push(3 * triangle + (firstEdge + k) % 3);
        }

        while (pending.TryPop(out int h))
        {
            int from = Corners[h], to = Corners[NextId(h)], twin = twins[h];
            if (twin >= 0 && (Encircles(twin, p) || !Faces(from, to, p)))
            {
                cavity.Add(twin / 3);
                pending.Push(PreviousId(twin));
                pending.Push(NextId(twin));
            }
            else
            {
                rim.Add((from, to, twin));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int apex, bool closed)
    {
        while (cavity.Count < rim.Count)
        {
            cavity.Add(AddTriangle());
        }

        // The twins of the two spokes at the ends of the fan: each other if it is closed, and otherwise none.
        int afterLast = closed ? 3 * cavity[0] + 2 : -1;
        int beforeFirst = closed ? 3 * cavity[^1] + 1 : -1;
        for (int i = 0; i < rim.Count; i++)
        {
            int h = 3 * cavity[i];
            SetEdge(h, rim[i].From, rim[i].Twin);
            SetEdge(h + 1, rim[i].To, i + 1 < rim.Count ? 3 * cavity[i + 1] + 2 : afterLast);
            SetEdge(h + 2, apex, i > 0 ? 3 * cavity[i - 1] + 1 : beforeFirst);
        }
    }

    private void FlipUntilDelaunay()
    {
        while (pending.TryPop(out int h))
        {
            int g = twins[h];
            if (g < 0 || !Encircles(h, Start(PreviousId(g))))
            {
                continue;
            }

            // The four outer edges each move one place round the quadrilateral, and the diagonal turns with them.
            int[] outer = [NextId(h), PreviousId(h), NextId(g), PreviousId(g)];
            (int From, int Twin)[] old = Array.ConvertAll(outer, e => (Corners[e], twins[e]));
            for (int k = 0; k < 4; k++)
            {
                SetEdge(outer[k], old[(k + 1) % 4].From, old[(k + 1) % 4].Twin);
                pending.Push(outer[k]);
            }

            Corners[h] = old[3].From;
            Corners[g] = old[1].From;
        }

        for (int h = 0; h < Corners.Count; h++)
        {
            SetEdge(h, Corners[h], twins[h]);
        }
    }

    private void SetEdge(int h, int from, int twin)
    {
        Corners[h] = from;
        twins[h] = twin;
        if (twin >= 0)
        {
            twins[twin] = h;
        }
        else
        {
            leaving[from] = h;
        }
    }

    private int AddVertex(Point p, int side)
    {
        Vertices.Add(p);
        Sides.Add(side);
        leaving.Add(-1);
        return Vertices.Count - 1;
    }

    private int AddTriangle()
    {
        Corners.AddRange(0, 0, 0);
        twins.AddRange(-1, -1, -1);
        return TriangleCount - 1;
    }
}
