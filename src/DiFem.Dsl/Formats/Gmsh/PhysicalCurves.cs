using System.Globalization;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Formats.Gmsh;

/// <summary>The physical curves of an MSH file, and whether each can serve as a boundary.</summary>
internal sealed class PhysicalCurves
{
    // An edge in a list that grows by doubling, and again in a set; a curve's name, list and warning.
    private const int BytesPerEdge = 80, BytesPerCurve = 1000;

    private const string SaveAllHint = "Gmsh's -save_all (Mesh.SaveAll) loses the groups in format 2.2: "
        + "save without it, or in format 4.1. Otherwise check the curves that the group lists.";

    private readonly InputFile file;
    private readonly List<Point> points;
    private readonly bool[] isVertex;

    public PhysicalCurves(InputFile file, MshContent content, List<int> triangles)
    {
        this.file = file;
        points = content.Points;
        isVertex = new bool[points.Count];
        foreach (int node in triangles)
        {
            isVertex[node] = true;
        }

        All = Gather(content);
    }

    /// <summary>
    /// In the order of their numbers, with those that are declared but empty. Groups of one name are one curve.
    /// </summary>
    public List<NamedCurve> All { get; }

    /// <summary>
    /// Warns of the curves that are not what they seem, and says why each that can carry no condition cannot.
    /// </summary>
    public Dictionary<string, string> Check(Triangulation mesh, Func<int, int, bool> isWall)
    {
        Dictionary<string, string> unusable = [];
        foreach (NamedCurve curve in All)
        {
            string subject = $"The physical curve {InputFile.Quote(curve.Name)}";
            ILookup<Lie, (int From, int To)> edges = curve.Edges.ToLookup(LieOf);
            bool hasWall = edges.Contains(Lie.OnWall);
            string? cause = null;
            if (curve.Edges.Count == 0)
            {
                cause = $"{subject} is declared, but has no element. {SaveAllHint}";
                file.Warn(cause);
            }

            if (edges.Contains(Lie.OffMesh))
            {
                string doubt = $"{subject} leaves the mesh near {Place(edges[Lie.OffMesh])}, where it borders no "
                    + "element. If a surface is missing there, add it to a Physical Surface.";
                file.Warn(doubt);
                cause = hasWall ? null : doubt;
            }

            if (edges.Contains(Lie.Inside))
            {
                cause = $"{subject} lies {(hasWall ? "partly " : "")}inside the mesh, near {Place(edges[Lie.Inside])}, "
                    + "but conditions and fluxes belong to the boundary alone. Give inner curves a group of their own, "
                    + "or cut a slot along them.";

                // A curve that is wholly inside commonly marks an interface, and misleads no one until it is used.
                if (hasWall)
                {
                    file.Warn(cause);
                }
            }

            if (cause is null)
            {
                continue;
            }

            if (!hasWall && mesh.BoundaryNames.ContainsKey(curve.Name))
            {
                throw file.Fault($"{cause} As it is, its name would pass to a side of the bounding box.");
            }

            unusable[curve.Name] = $"{file.Path}: {cause}";
        }

        return unusable;

        Lie LieOf((int From, int To) edge)
        {
            if (!isVertex[edge.From] || !isVertex[edge.To])
            {
                return Lie.OffMesh;
            }

            return isWall(edge.From, edge.To) ? Lie.OnWall : Lie.Inside;
        }
    }

    private Point Place(IEnumerable<(int From, int To)> edges)
    {
        (int from, int to) = edges.First();
        return new Segment(points[from], points[to]).Midpoint;
    }

    private List<NamedCurve> Gather(MshContent content)
    {
        double edgeCount = content.Lines.Sum(line => (double)GroupsOf(line).Length);
        double groupCount = content.CurveNames.Count + content.CurveGroups.Values.Sum(groups => (double)groups.Length);
        file.Reserve(BytesPerEdge * edgeCount + BytesPerCurve * groupCount, "the physical curves");

        ILookup<long, (int From, int To)> edges = content.Lines
            .SelectMany(GroupsOf, (line, group) => (Group: Math.Abs((long)group), Edge: (line.From, line.To)))
            .ToLookup(member => member.Group, member => member.Edge);
        IEnumerable<long> numbers = edges.Select(group => group.Key).Union(content.CurveNames.Keys).Order();
        return [.. numbers.GroupBy(NameOf).Select(Curve)];

        int[] GroupsOf(MshLine line) => content.CurveGroups.GetValueOrDefault(line.Curve, []);

        string NameOf(long group) =>
            content.CurveNames.GetValueOrDefault(group) ?? group.ToString(CultureInfo.InvariantCulture);

        NamedCurve Curve(IGrouping<string, long> groups) => new(groups.Key, [.. groups.SelectMany(g => edges[g])]);
    }

    private enum Lie
    {
        OnWall,
        Inside,
        OffMesh,
    }
}
