using System.Globalization;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Formats.Gmsh;

/// <summary>The nodes, elements and names gathered from an MSH file of any version.</summary>
internal sealed class MshContent(InputFile file, MshScanner scanner)
{
    private readonly Dictionary<long, int> nodes = [];
    private readonly List<Point> points = [];
    private readonly List<double> heights = [];
    private readonly List<Face> faces = [];
    private readonly List<(int Curve, int From, int To)> lines = [];

    /// <summary>The name of each physical curve that has one.</summary>
    public Dictionary<long, string> CurveNames { get; } = [];

    /// <summary>The physical groups of each curve. A negative number stands for the same group, traversed backwards.</summary>
    public Dictionary<int, int[]> CurveGroups { get; } = [];

    /// <summary>Whether a surface is in several physical groups, and its elements are written once for each.</summary>
    public bool RepeatsFaces { get; set; }

    public void ReadNode(long tag)
    {
        Point p = new(scanner.Real(), scanner.Real());
        double z = scanner.Real();
        if (!Coordinate.IsUsable(p) || !Coordinate.IsUsable(z))
        {
            throw scanner.Fault(FormattableString.Invariant($"Node {tag} is at {p}, z = {z}. {Coordinate.Rule}"));
        }

        points.Add(nodes.TryAdd(tag, points.Count) ? p : throw scanner.Fault($"Node {tag} is defined twice."));
        heights.Add(z);
    }

    public void ReadElement(long tag, ElementType type, int curve, bool longTags)
    {
        Span<int> corners = [-1, -1, -1, -1];
        for (int k = 0; k < type.Nodes; k++)
        {
            long node = longTags ? scanner.Size() : scanner.ShortTag();
            if (!nodes.TryGetValue(node, out int index))
            {
                throw scanner.Fault($"Element {tag} names node {node}, which the file does not define.");
            }

            if (k < type.Corners)
            {
                corners[k] = index;
            }
        }

        if (type.Corners == 2)
        {
            lines.Add((curve, corners[0], corners[1]));
        }
        else if (type.Corners > 2)
        {
            faces.Add(new(tag, corners[0], corners[1], corners[2], corners[3]));
        }
    }

    public Mesh ToMesh()
    {
        if (faces.Count == 0)
        {
            throw file.Fault("The file has no triangles or quadrilaterals. Mesh it in 2D, and if there are physical groups, "
                + "add a Physical Surface: Gmsh saves only the elements that are in a group.");
        }

        List<int> triangles = new(3 * faces.Count);
        List<long> tags = new(faces.Count);
        foreach (Face face in RepeatsFaces ? faces.DistinctBy(face => face.SortedCorners()) : faces)
        {
            Split(face, triangles);
            tags.AddRange(face.D < 0 ? [face.Tag] : [face.Tag, face.Tag]);
        }

        RequireFlat(triangles, tags);
        return new(MeshBuilder.Build([.. points], [.. triangles], Curves(), new(t => $"element {tags[t]}", fault => file.Fault(fault))));
    }

    // The diagonal whose halves have the greater product of areas: the more even split, and the inner one if there is a dent.
    private void Split(Face face, List<int> triangles)
    {
        (long tag, int a, int b, int c, int d) = face;
        if (d < 0)
        {
            triangles.AddRange(a, b, c);
            return;
        }

        Point u = points[b] - points[a], v = points[c] - points[a], w = points[d] - points[a];
        double total = v.Cross(w - u), first = u.Cross(v) / total, second = u.Cross(w) / total;
        (first, second) = (first * (1 - first), second * (1 - second));
        if (!(Math.Max(first, second) > 0))
        {
            RequireFlat([a, b, c, a, c, d], [tag, tag]);
            throw file.Fault($"element {tag}", "The quadrilateral crosses itself or has no area.");
        }

        triangles.AddRange(first >= second - 1e-9 ? [a, b, c, a, c, d] : [a, b, d, b, c, d]);
    }

    private void RequireFlat(List<int> triangles, List<long> tags)
    {
        Box box = triangles.Aggregate(Boxes.Empty, (bounds, node) => bounds.Union(Boxes.Around(points[node])));
        double level = heights[triangles[0]], slack = 1e-6 * Math.Max(box.Width, box.Height) + 1e-15 * Math.Abs(level);
        if (triangles.FindIndex(node => Math.Abs(heights[node] - level) > slack) is >= 0 and int corner)
        {
            throw file.Fault($"element {tags[corner / 3]}", FormattableString.Invariant(
                $"The mesh is 3D: z is {level} at one node and {heights[triangles[corner]]} at another, but must be constant."));
        }
    }

    private IEnumerable<NamedCurve> Curves() => lines
        .SelectMany(line => CurveGroups.GetValueOrDefault(line.Curve, []).Select(g => (Group: Math.Abs((long)g), line.From, line.To)))
        .OrderBy(line => line.Group)
        .GroupBy(line => CurveNames.GetValueOrDefault(line.Group) ?? line.Group.ToString(CultureInfo.InvariantCulture))
        .Select(curve => new NamedCurve(curve.Key, [.. curve.Select(line => (line.From, line.To))]));

    /// <summary>A quadrilateral, or a triangle with D = −1.</summary>
    private readonly record struct Face(long Tag, int A, int B, int C, int D)
    {
        public (int, int, int, int) SortedCorners()
        {
            Span<int> corners = [A, B, C, D];
            corners.Sort();
            return (corners[0], corners[1], corners[2], corners[3]);
        }
    }
}
