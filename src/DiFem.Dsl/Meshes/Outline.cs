using DiFem.Geometry;

namespace DiFem.Meshes;

/// <summary>
/// The boundary edges of a mesh. Once all triangles turn the same way, the number that cover a point is the winding
/// number of the outline about it, so every crack and overlap shows here, at the cost of the boundary alone.
/// </summary>
internal sealed class Outline(Outline.Edge[] edges)
{
    // Wide enough for the noise of a mesher or of printed digits, and far narrower than a slot that anyone would mesh
    // this coarsely.
    private const double SeamWidth = 1e-4;

    // The share of the mesh's extent by which a mesher's noise may move a vertex off a straight wall.
    private const double WallNoise = 1e-9;

    private const string Remedy = "Make the parts share their vertices (in Gmsh, with Coherence or BooleanFragments).";

    private readonly BoxTree tree = new(edges.Length, i => edges[i].Line.Bounds);

    public string? FindFault(Func<int, string> triangle) => FindContact(triangle) ?? FindCoveredPart(triangle);

    /// <summary>The edges on each side of the bounding box.</summary>
    public Dictionary<string, int[]> BoxSides()
    {
        Box box = tree.Bounds;
        (string Name, int[] Edges)[] sides =
        [
            (Boundary.Left, At(p => p.X - box.XMin, box.Width)),
            (Boundary.Right, At(p => box.XMax - p.X, box.Width)),
            (Boundary.Bottom, At(p => p.Y - box.YMin, box.Height)),
            (Boundary.Top, At(p => box.YMax - p.Y, box.Height)),
        ];
        return sides.Where(side => side.Edges.Length > 0).ToDictionary();

        int[] At(Func<Point, double> depth, double extent)
        {
            return [.. Enumerable.Range(0, edges.Length).Where(i => IsOnSide(edges[i]))];

            bool IsOnSide(Edge edge)
            {
                double slack = 4 * box.RoundingError() + Math.Min(WallNoise * extent, SeamWidth * edge.Size);
                return depth(edge.Line.From) <= slack && depth(edge.Line.To) <= slack;
            }
        }
    }

    private string? FindContact(Func<int, string> triangle)
    {
        List<int> near = [];
        for (int i = 0; i < edges.Length; i++)
        {
            Edge edge = edges[i];
            double rounding = 2 * edge.Line.Bounds.RoundingError();
            tree.Near(edge.Line.Bounds.Widened(SeamWidth * edge.Size + rounding), near);
            foreach (int j in near)
            {
                Edge other = edges[j];
                bool isOwnVertex = other.From == edge.From || other.From == edge.To;
                double clearance = SeamWidth * Math.Min(edge.Size, other.Size) + rounding;
                if (!isOwnVertex && edge.Line.Distance(other.Line.From) <= clearance)
                {
                    return $"The mesh has a seam at {other.Line.From}, which would act as an insulating crack: "
                        + $"a vertex of {triangle(j)} lies on an edge of {triangle(i)} "
                        + $"without being one of its vertices. {Remedy}";
                }

                if (edge.Line.Crosses(other.Line))
                {
                    string cause = $"{triangle(i)} crosses {triangle(j)}";
                    return $"The mesh overlaps itself near {edge.Line.Midpoint}: {cause}. {Remedy}";
                }
            }
        }

        return null;
    }

    // With no crossings left, an overlap is a whole outer loop lying on another part.
    private string? FindCoveredPart(Func<int, string> triangle)
    {
        int[] loops = new int[edges.Length];
        Array.Fill(loops, -1);
        List<int> near = [];
        for (int start = 0; start < edges.Length; start++)
        {
            double twiceArea = 0;
            for (int i = start; loops[i] < 0; i = edges[i].Next)
            {
                loops[i] = start;
                twiceArea += (edges[i].Line.From - edges[start].Line.From).Cross(edges[i].Line.Direction);
            }

            if (twiceArea > 0)
            {
                Point p = edges[start].Line.Midpoint;
                tree.Near(Boxes.Around(p) with { XMax = tree.Bounds.XMax }, near);
                if (near.Sum(i => loops[i] == loops[start] ? 0 : Winding(edges[i].Line, p)) != 0)
                {
                    string cause = $"the part with {triangle(start)} lies on top of another";
                    return $"The mesh overlaps itself at {p}: {cause}. {Remedy}";
                }
            }
        }

        return null;
    }

    /// <summary>1 if the segment passes upwards to the right of the point, −1 if downwards.</summary>
    private static int Winding(Segment line, Point p)
    {
        int rise = (line.To.Y > p.Y ? 1 : 0) - (line.From.Y > p.Y ? 1 : 0);
        return rise != 0 && Predicates.Orientation(line.From, line.To, p) == rise ? rise : 0;
    }

    /// <summary>A boundary edge with its vertices, the edge that follows it and the height of its triangle.</summary>
    public readonly record struct Edge(Segment Line, int From, int To, int Next, double Height)
    {
        public double Size => Math.Min(Height, Line.Direction.Length);
    }
}
