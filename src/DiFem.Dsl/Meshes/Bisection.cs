using System.Runtime.CompilerServices;

namespace DiFem.Meshes;

/// <summary>
/// Refines any mesh by Rivara's longest-edge bisection, which keeps it conforming and its angles above half of what
/// they were. Boundaries keep their names, and a periodic mesh stays periodic.
/// </summary>
internal sealed class Bisection
{
    // An edge this close to the longest counts as the longest, so that rounding cannot send a walk round in a circle.
    private const double Tie = 1 - 1e-9;

    // The shortest edge that is still halved, in roundings of a coordinate.
    private const double LeastEdge = 1e4;

    private readonly Triangulation source;
    private readonly List<Point> vertices;
    private readonly Dictionary<int, int>? images;

    // By half-edge. A twin below zero is the complement of an index among the source's boundary edges.
    private readonly List<int> corners = [];
    private readonly List<int> twins = [];

    // By triangle: the source's triangle that it lies in, and the halvings that it is still owed.
    private readonly List<int> roots;
    private readonly List<int> owed;

    private Bisection(Triangulation source, int[] halvings)
    {
        this.source = source;
        IEnumerable<int> allVertices = Enumerable.Range(0, source.VertexCount);
        vertices = [.. allVertices.Select(source.Vertex)];
        images = source.IsPeriodic
            ? allVertices.Where(source.HasImages).ToDictionary(vertex => vertex, source.Representative)
            : null;
        roots = [.. Enumerable.Range(0, source.TriangleCount)];
        owed = [.. halvings];
        for (int id = 0; id < 3 * source.TriangleCount; id++)
        {
            HalfEdge edge = HalfEdge.FromId(id);
            corners.Add(source.Ends(edge).From);
            twins.Add(source.Twin(edge).Id);
        }

        for (int index = 0; index < source.BoundaryEdges.Count; index++)
        {
            twins[source.BoundaryEdges[index].Id] = ~index;
        }
    }

    public static bool CanHalve(double length, Triangulation mesh) => length > LeastEdge * mesh.Rounding;

    /// <summary>Halves each triangle so many times, and others as needed. Null if none is large enough.</summary>
    public static UnstructuredMesh? Refine(Triangulation mesh, int[] halvings, CancellationToken cancellation)
    {
        Bisection work = new(mesh, halvings);
        for (int triangle = 0; triangle < work.roots.Count; triangle++)
        {
            while (work.owed[triangle] > 0 && CanHalve(work.Length(work.Longest(triangle)), mesh))
            {
                cancellation.ThrowIfCancellationRequested();
                work.Split(work.EndOfPath(triangle));
            }
        }

        return work.roots.Count > mesh.TriangleCount ? work.ToMesh() : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Length(int edge) => (vertices[corners[HalfEdge.NextId(edge)]] - vertices[corners[edge]]).Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Longest(int triangle)
    {
        int first = 3 * triangle;
        int longer = Length(first + 1) > Length(first) ? first + 1 : first;
        return Length(first + 2) > Length(longer) ? first + 2 : longer;
    }

    /// <summary>Follows ever longer edges to one that is the longest on both of its sides.</summary>
    private int EndOfPath(int triangle)
    {
        int edge = Longest(triangle);
        while (twins[edge] >= 0 && Longest(twins[edge] / 3) is int next && Length(edge) < Tie * Length(next))
        {
            edge = next;
        }

        return edge;
    }

    private void Split(int edge)
    {
        int twin = twins[edge];
        bool isSeam = twin >= 0 && corners[edge] != corners[HalfEdge.NextId(twin)];
        int middle = AddMiddle(edge);
        int image = isSeam ? AddMiddle(twin) : middle;
        if (isSeam)
        {
            images![middle] = middle;
            images[image] = middle;
        }

        int secondHalf = Halve(edge, middle);
        if (twin >= 0)
        {
            Link(edge, Halve(twin, image));
            Link(secondHalf, twin);
        }
    }

    private int AddMiddle(int edge)
    {
        vertices.Add(0.5 * (vertices[corners[edge]] + vertices[corners[HalfEdge.NextId(edge)]]));
        return vertices.Count - 1;
    }

    /// <summary>Leaves the edge's first half in its triangle, and gives the second, which is in a new one.</summary>
    private int Halve(int edge, int middle)
    {
        int triangle = edge / 3;
        int next = HalfEdge.NextId(edge);
        int added = corners.Count;
        corners.AddRange(middle, corners[next], corners[HalfEdge.PreviousId(edge)]);
        twins.AddRange(twins[edge], 0, 0);
        Link(added + 1, twins[next]);
        Link(added + 2, next);
        corners[next] = middle;
        owed[triangle]--;
        owed.Add(owed[triangle]);
        roots.Add(roots[triangle]);
        return added;
    }

    private void Link(int edge, int twin)
    {
        twins[edge] = twin;
        if (twin >= 0)
        {
            twins[twin] = edge;
        }
    }

    /// <summary>Puts the triangles in the order of their roots, which keeps neighbours close in memory.</summary>
    private UnstructuredMesh ToMesh()
    {
        int[] places = new int[roots.Count];
        int[] next = new int[source.TriangleCount + 1];
        roots.ForEach(root => next[root + 1]++);
        for (int root = 0; root < source.TriangleCount; root++)
        {
            next[root + 1] += next[root];
        }

        for (int triangle = 0; triangle < places.Length; triangle++)
        {
            places[triangle] = next[roots[triangle]]++;
        }

        int[] newCorners = new int[corners.Count];
        int[] newTwins = new int[corners.Count];
        List<(int Origin, HalfEdge Edge)> walls = [];
        foreach ((int edge, int twin) in twins.Index())
        {
            newCorners[Moved(edge)] = corners[edge];
            newTwins[Moved(edge)] = twin < 0 ? -1 : Moved(twin);
            if (twin < 0)
            {
                walls.Add((~twin, HalfEdge.FromId(Moved(edge))));
            }
        }

        walls = [.. walls.OrderBy(wall => wall.Origin)];
        ILookup<int, int> parts = Enumerable.Range(0, walls.Count).ToLookup(index => walls[index].Origin);
        Dictionary<string, int[]> names = source.BoundaryNames
            .ToDictionary(name => name.Key, name => name.Value.SelectMany(origin => parts[origin]).ToArray());
        return new([.. vertices], newCorners, newTwins, [.. walls.Select(wall => wall.Edge)], names)
        {
            Images = images,
            FirstCellSize = source.CellSize(),
            Warnings = source.Warnings,
            UnusableNames = source.UnusableNames,
        };

        int Moved(int edge) => 3 * places[edge / 3] + edge % 3;
    }
}
