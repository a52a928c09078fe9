using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Formats.Gmsh;

/// <summary>Makes a mesh of straight triangles from the faces of an MSH file.</summary>
internal sealed class MshTriangulation(InputFile file, MshContent content)
{
    // Corners twice over and a tag; an entry in the set that finds repeats; a copy of the place and a mark.
    private const int BytesPerTriangle = 32, BytesPerRepeatedFace = 32, BytesPerNode = 17;

    // The share of a mesh's extent by which z may vary: enough for coordinates that were stored in single precision.
    private const double Flatness = 1e-6;

    // Splits that are this nearly as even take the first diagonal, so that rounding does not choose.
    private const double Tie = 1e-9;

    private readonly List<Point> points = content.Points;
    private readonly List<int> triangles = [];
    private readonly List<long> tags = [];

    public Triangulation Build()
    {
        if (content.Faces.Count == 0)
        {
            throw file.Fault("The file has no triangles or quadrilaterals. Mesh it in 2D, and if there are physical "
                + "groups, add a Physical Surface: Gmsh saves only the elements that are in a group.");
        }

        SplitFaces();
        RequireFlat(triangles, tags);
        PhysicalCurves curves = new(file, content, triangles);
        MeshSource source = new(t => $"element {tags[t]}", file.Fault);
        UnstructuredMesh mesh = MeshBuilder.Build([.. points], [.. triangles], curves.All, source);

        HashSet<(Point, Point)> walls = [.. mesh.BoundaryEdges.Select(edge => Ends(mesh, edge))];
        mesh.UnusableNames = curves.Check(mesh, IsWall);
        WarnOfStraightening([.. content.CurvedEdges.Where(edge => IsWall(edge.From, edge.To))]);
        mesh.Warnings = file.Warnings;
        return mesh;

        bool IsWall(int from, int to) =>
            walls.Contains((points[from], points[to])) || walls.Contains((points[to], points[from]));
    }

    private static (Point, Point) Ends(Triangulation mesh, HalfEdge edge)
    {
        (int from, int to) = mesh.Ends(edge);
        return (mesh.Vertex(from), mesh.Vertex(to));
    }

    private void SplitFaces()
    {
        int count = content.Faces.Sum(face => face.IsTriangle ? 1 : 2);
        int mayRepeat = content.RepeatsFaces ? content.Faces.Count : 0;
        double bytes = (double)BytesPerTriangle * count + (double)BytesPerRepeatedFace * mayRepeat;
        file.Reserve(bytes + (double)BytesPerNode * points.Count, $"{count} triangles");
        triangles.Capacity = 3 * count;
        tags.Capacity = count;

        HashSet<(int, int, int, int)> seen = new(mayRepeat);
        foreach (MshFace face in content.Faces)
        {
            if (content.RepeatsFaces && !seen.Add(face.SortedCorners()))
            {
                continue;
            }

            if (face.IsTriangle)
            {
                triangles.AddRange(face.A, face.B, face.C);
                tags.Add(face.Tag);
            }
            else
            {
                SplitQuadrilateral(face);
            }
        }
    }

    // The diagonal whose halves have the greater product of areas: the more even split, and the inner one if there is a
    // dent.
    private void SplitQuadrilateral(MshFace face)
    {
        (long tag, int a, int b, int c, int d) = face;
        Point ab = points[b] - points[a], ac = points[c] - points[a], ad = points[d] - points[a];
        double twiceArea = ac.Cross(ad - ab);
        double alongAc = Evenness(ab.Cross(ac) / twiceArea);
        double alongBd = Evenness(ab.Cross(ad) / twiceArea);
        if (!(Math.Max(alongAc, alongBd) > 0))
        {
            RequireFlat([a, b, c, a, c, d], [tag, tag]);
            throw file.Fault($"element {tag}", "The quadrilateral crosses itself or has no area.");
        }

        triangles.AddRange(alongAc >= alongBd - Tie ? [a, b, c, a, c, d] : [a, b, d, b, c, d]);
        tags.AddRange(tag, tag);

        static double Evenness(double half) => half * (1 - half);
    }

    private void RequireFlat(List<int> corners, List<long> elements)
    {
        Box box = corners.Aggregate(Boxes.Empty, (bounds, node) => bounds.Union(Boxes.Around(points[node])));
        double level = content.Heights[corners[0]];
        double slack = Flatness * Math.Max(box.Width, box.Height) + 1e-15 * Math.Abs(level);
        int raised = corners.FindIndex(node => Math.Abs(content.Heights[node] - level) > slack);
        if (raised >= 0)
        {
            double height = content.Heights[corners[raised]];
            throw file.Fault($"element {elements[raised / 3]}", InvariantText.Of(
                $"The mesh is 3D: z is {level} at one node and {height} at another, but must be constant."));
        }
    }

    // Inner edges do not matter: the level set, not the mesh, decides where materials meet.
    private void WarnOfStraightening(CurvedEdge[] walls)
    {
        if (walls.Length == 0)
        {
            return;
        }

        CurvedEdge worst = walls.MaxBy(edge => edge.Bulge);
        Point place = new Segment(points[worst.From], points[worst.To]).Midpoint;
        file.Warn(InvariantText.Of(
            $"The curved walls were straightened, because only the corners of elements are used.",
            $"That moved them by up to {worst.Bulge:G3}, near {place}, an error that no order of the solve removes.",
            $"Refine the mesh along those walls."));
    }
}
