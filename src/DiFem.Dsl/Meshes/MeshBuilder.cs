using DiFem.Execution;
using DiFem.Geometry;
using static DiFem.Meshes.HalfEdge;

namespace DiFem.Meshes;

/// <summary>How the source of a mesh speaks of its triangles, and the exception it gives for a fault.</summary>
internal sealed record MeshSource(Func<int, string> Triangle, Func<string, Exception> Fault)
{
    /// <summary>Whether the outline is known to be sound, so that even the narrowest slit in it is meant.</summary>
    public bool SoundOutline { get; init; }
}

/// <summary>Edges that share a name, each as two indices into the source's vertices.</summary>
internal sealed record NamedCurve(string Name, List<(int From, int To)> Edges);

/// <summary>
/// Checks a list of triangles, orders it for locality and finds how the triangles meet. The input is left as it is.
/// </summary>
internal sealed class MeshBuilder
{
    // The peaks of the arrays below, and of the outline with its tree and its names.
    private const int BytesPerTriangle = 60, BytesPerVertex = 80, BytesPerBoundaryEdge = 400;

    private readonly MeshSource source;
    private readonly List<Point> vertices = [];
    private readonly List<int> sourceVertices = [];
    private readonly int[] sourceTriangles, corners, twins;

    private MeshBuilder(Point[] points, int[] triangles, MeshSource source)
    {
        this.source = source;
        RequireMemory(BytesPerTriangle * (triangles.Length / 3.0) + BytesPerVertex * (double)points.Length);
        sourceTriangles = MortonOrder.Of(
            triangles.Length / 3,
            t => (points[triangles[3 * t]] + points[triangles[3 * t + 1]] + points[triangles[3 * t + 2]]) / 3,
            UsedBounds(points, triangles));
        corners = new int[triangles.Length];
        twins = new int[triangles.Length];
        Renumber(points, triangles);
    }

    /// <summary>
    /// The mesh, with the names of those curves that touch its boundary or else of the sides of its bounding box.
    /// </summary>
    public static UnstructuredMesh Build(
        Point[] points,
        int[] triangles,
        IEnumerable<NamedCurve> curves,
        MeshSource source,
        CancellationToken cancellation = default)
    {
        MeshBuilder builder = new(points, triangles, source);
        cancellation.ThrowIfCancellationRequested();
        builder.Orient();
        cancellation.ThrowIfCancellationRequested();
        builder.PairEdges();
        return builder.Finish(curves);
    }

    private void RequireMemory(double bytes)
    {
        if (!MemoryLimit.Fits(bytes))
        {
            throw source.Fault($"Connecting the triangles needs {MemoryLimit.Shortfall(bytes)}. Use a coarser mesh.");
        }
    }

    private Box UsedBounds(Point[] points, int[] triangles)
    {
        Box bounds = Boxes.Empty;
        for (int h = 0; h < triangles.Length; h++)
        {
            Point p = points[triangles[h]];
            if (!Coordinate.IsUsable(p))
            {
                throw source.Fault($"A vertex of {source.Triangle(h / 3)} is at {p}. {Coordinate.Rule}");
            }

            bounds = bounds.Union(Boxes.Around(p));
        }

        return bounds;
    }

    private void Renumber(Point[] points, int[] triangles)
    {
        int[] numbers = new int[points.Length];
        Array.Fill(numbers, -1);
        int mostVertices = Math.Min(points.Length, triangles.Length);
        vertices.Capacity = mostVertices;
        sourceVertices.Capacity = mostVertices;
        for (int h = 0; h < corners.Length; h++)
        {
            int vertex = triangles[3 * sourceTriangles[h / 3] + h % 3];
            if (numbers[vertex] < 0)
            {
                numbers[vertex] = vertices.Count;
                vertices.Add(points[vertex]);
                sourceVertices.Add(vertex);
            }

            corners[h] = numbers[vertex];
        }
    }

    private void Orient()
    {
        for (int h = 0; h < corners.Length; h += 3)
        {
            Point a = vertices[corners[h]], b = vertices[corners[h + 1]], c = vertices[corners[h + 2]];
            Box box = Boxes.Around([a, b, c]);
            double twiceArea = (b - a).Cross(c - a);
            if (!(Math.Abs(twiceArea) > 4 * box.RoundingError() * (box.Width + box.Height)))
            {
                throw source.Fault($"The corners {a}, {b} and {c} of {Name(h)} enclose no area, to within rounding.");
            }

            if (twiceArea < 0)
            {
                (corners[h + 1], corners[h + 2]) = (corners[h + 2], corners[h + 1]);
            }
        }
    }

    // Chains the half-edges of each lower vertex together, then matches those of one chain by their higher vertex.
    private void PairEdges()
    {
        int[] first = new int[vertices.Count];
        int[] following = new int[corners.Length];
        int[] waiting = new int[vertices.Count];
        Array.Fill(first, -1);
        Array.Fill(waiting, -1);
        Array.Fill(twins, -1);
        for (int h = 0; h < corners.Length; h++)
        {
            ref int head = ref first[Lower(h)];
            following[h] = head;
            head = h;
        }

        for (int vertex = 0; vertex < first.Length; vertex++)
        {
            for (int h = first[vertex]; h >= 0; h = following[h])
            {
                ref int other = ref waiting[corners[h] + corners[NextId(h)] - vertex];
                if (other < 0 || Lower(other) != vertex)
                {
                    other = h;
                }
                else if (twins[other] < 0 && corners[other] != corners[h])
                {
                    twins[h] = other;
                    twins[other] = h;
                }
                else
                {
                    throw source.Fault(Clash(h, other));
                }
            }
        }

        int Lower(int h) => Math.Min(corners[h], corners[NextId(h)]);
    }

    private string Clash(int h, int other)
    {
        int rival = corners[other] == corners[h] ? other : twins[other];
        if (corners[PreviousId(h)] == corners[PreviousId(rival)])
        {
            return $"The mesh has a duplicate: {Name(h)} repeats {Name(rival)}.";
        }

        string edge = $"edge from {vertices[corners[h]]} to {vertices[corners[NextId(h)]]}";
        return twins[other] >= 0
            ? $"More than two triangles share the {edge}: {Name(h)}, {Name(other)} and {Name(twins[other])}."
            : $"The mesh is folded: {Name(h)} and {Name(rival)} overlap, on the same side of the {edge}.";
    }

    private UnstructuredMesh Finish(IEnumerable<NamedCurve> curves)
    {
        RequireMemory((double)BytesPerBoundaryEdge * twins.AsSpan().Count(-1));
        int[] boundary = [.. Enumerable.Range(0, twins.Length).Where(h => twins[h] < 0)];
        Outline outline = new(Describe(boundary));
        if (!source.SoundOutline && outline.FindFault(edge => Name(boundary[edge])) is { } fault)
        {
            throw source.Fault(fault);
        }

        Dictionary<string, int[]> names = NameEdges(boundary, curves);
        SeparateFans(boundary);
        HalfEdge[] edges = Array.ConvertAll(boundary, FromId);
        return new([.. vertices], corners, twins, edges, names.Count > 0 ? names : outline.BoxSides());
    }

    private Outline.Edge[] Describe(int[] boundary) => Array.ConvertAll(boundary, h =>
    {
        Segment line = new(vertices[corners[h]], vertices[corners[NextId(h)]]);
        double height = line.Direction.Unit.Cross(vertices[corners[PreviousId(h)]] - line.From);
        int next = NextId(h);
        while (twins[next] >= 0)
        {
            next = NextId(twins[next]);
        }

        return new Outline.Edge(line, corners[h], corners[NextId(h)], Array.BinarySearch(boundary, next), height);
    });

    private Dictionary<string, int[]> NameEdges(int[] boundary, IEnumerable<NamedCurve> curves)
    {
        Dictionary<(int, int), int> places = new(2 * boundary.Length);
        for (int i = 0; i < boundary.Length; i++)
        {
            int from = sourceVertices[corners[boundary[i]]], to = sourceVertices[corners[NextId(boundary[i])]];
            places[(from, to)] = i;
            places[(to, from)] = i;
        }

        Dictionary<string, int[]> names = [];
        foreach (NamedCurve curve in curves)
        {
            int[] edges = [.. curve.Edges.Where(places.ContainsKey).Select(edge => places[edge]).Distinct()];
            if (edges.Length > 0)
            {
                names[curve.Name] = edges;
            }
        }

        return names;
    }

    // Nothing flows through a single point, so parts that touch only at a vertex each get their own copy of it.
    private void SeparateFans(int[] boundary)
    {
        HashSet<int> taken = [];
        foreach (int start in boundary)
        {
            if (taken.Add(corners[start]))
            {
                continue;
            }

            vertices.Add(vertices[corners[start]]);
            for (int h = start; h >= 0; h = twins[PreviousId(h)])
            {
                corners[h] = vertices.Count - 1;
            }
        }
    }

    private string Name(int halfEdge) => source.Triangle(sourceTriangles[halfEdge / 3]);
}
