using DiFem.Geometry;

namespace DiFem.Formats.Gmsh;

/// <summary>A quadrilateral, or a triangle with D = −1.</summary>
internal readonly record struct MshFace(long Tag, int A, int B, int C, int D)
{
    public bool IsTriangle => D < 0;

    public (int, int, int, int) SortedCorners()
    {
        Span<int> corners = [A, B, C, D];
        corners.Sort();
        return (corners[0], corners[1], corners[2], corners[3]);
    }
}

/// <summary>A line element, with the curve that it belongs to.</summary>
internal readonly record struct MshLine(int Curve, int From, int To);

/// <summary>An edge of a face whose inner nodes lie off its chord, by up to <paramref name="Bulge"/>.</summary>
internal readonly record struct CurvedEdge(int From, int To, double Bulge);

/// <summary>The nodes, elements and names gathered from an MSH file of any version.</summary>
internal sealed class MshContent(InputFile file)
{
    // A place, a height and an entry in the dictionary of tags, with the tag again while its block is read.
    private const int BytesPerNode = 68;

    // Less than this share of an edge's length is the noise of a mesher or of printed digits.
    private const double LeastBulge = 1e-5;

    private readonly Dictionary<long, int> nodes = [];

    public List<Point> Points { get; } = [];

    public List<double> Heights { get; } = [];

    public List<MshFace> Faces { get; } = [];

    public List<MshLine> Lines { get; } = [];

    public List<CurvedEdge> CurvedEdges { get; } = [];

    /// <summary>The name of each physical curve that has one.</summary>
    public Dictionary<long, string> CurveNames { get; } = [];

    /// <summary>
    /// The physical groups of each curve. A negative number stands for the same group, traversed backwards.
    /// </summary>
    public Dictionary<int, int[]> CurveGroups { get; } = [];

    /// <summary>Whether a surface is in several physical groups, and its elements are written once for each.</summary>
    public bool RepeatsFaces { get; set; }

    public void ExpectNodes(int count)
    {
        int total = Points.Count + count;
        file.Reserve((double)BytesPerNode * total, $"{total} nodes");
        nodes.EnsureCapacity(total);
        Points.EnsureCapacity(total);
        Heights.EnsureCapacity(total);
    }

    public void ReadNode(MshScanner scanner, long tag)
    {
        Point p = new(scanner.Real(), scanner.Real());
        double z = scanner.Real();
        if (!Coordinate.IsUsable(p) || !Coordinate.IsUsable(z))
        {
            throw scanner.Fault(InvariantText.Of($"Node {tag} is at {p}, z = {z}. {Coordinate.Rule}"));
        }

        if (!nodes.TryAdd(tag, Points.Count))
        {
            throw scanner.Fault($"Node {tag} is defined twice.");
        }

        Points.Add(p);
        Heights.Add(z);
    }

    public void ReadElement(MshScanner scanner, long tag, ElementType type, int curve, bool longTags)
    {
        Span<int> own = stackalloc int[type.Nodes];
        for (int k = 0; k < own.Length; k++)
        {
            long node = longTags ? scanner.Size() : scanner.ShortTag();
            if (!nodes.TryGetValue(node, out own[k]))
            {
                throw scanner.Fault($"Element {tag} names node {node}, which the file does not define.");
            }
        }

        if (type.IsLine)
        {
            file.Append(Lines, new(curve, own[0], own[1]), "the lines");
        }
        else if (type.IsFace)
        {
            int fourth = type.Corners == 4 ? own[3] : -1;
            file.Append(Faces, new(tag, own[0], own[1], own[2], fourth), "the elements");
            if (type.Order > 1)
            {
                NoteCurvedEdges(type, own);
            }
        }
    }

    private void NoteCurvedEdges(ElementType type, ReadOnlySpan<int> own)
    {
        int nodesPerEdge = type.Order - 1;
        for (int k = 0; k < type.Corners; k++)
        {
            int from = own[k], to = own[(k + 1) % type.Corners];
            Segment chord = new(Points[from], Points[to]);
            double bulge = 0;
            foreach (int node in own.Slice(type.Corners + k * nodesPerEdge, nodesPerEdge))
            {
                bulge = Math.Max(bulge, chord.Distance(Points[node]));
            }

            if (bulge > LeastBulge * chord.Direction.Length + 4 * chord.Bounds.RoundingError())
            {
                file.Append(CurvedEdges, new(from, to, bulge), "the curved edges");
            }
        }
    }
}
