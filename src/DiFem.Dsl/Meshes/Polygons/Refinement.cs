using System.Runtime.CompilerServices;
using DiFem.Geometry;

namespace DiFem.Meshes.Polygons;

/// <summary>
/// Delaunay refinement. Large triangles are first broken up with the points of an equilateral lattice, which leaves the
/// interior perfectly regular; circumcentres then mend what is still too large or too thin, along the boundary.
/// </summary>
internal sealed class Refinement(
    SimplePolygon polygon, DelaunayMesh mesh, double size, long maxTriangles, CancellationToken cancellation)
{
    // Circumradii, in units of the size and of the shortest edge. The second is 1 / (2 sin 26°).
    private const double LargestRadius = 0.75, ThinnestRatio = 1.14;

    // No point is further than 0.58 from the lattice, and a gap in it has a radius of 1, so every gap is filled.
    private const double LatticeClearance = 0.4;

    // A side that is a whole number of steps but for rounding gets no extra one.
    private const double StepRounding = 1e-9;

    // Distances from a sharp corner that agree this closely are on the same circle about it.
    private const double SameShell = 1e-3;

    private readonly Stack<int> suspects = [];

    /// <summary>
    /// Refines the mesh. Returns null, or the place where a part too narrow for its length used up the triangles.
    /// </summary>
    public Point? Run()
    {
        for (int side = 0; side < polygon.Corners.Length; side++)
        {
            Divide(side, Marks(side));
        }

        Sweep(AddLatticePoint);
        Sweep(AddCircumcentre);
        return mesh.TriangleCount > maxTriangles ? mesh.Vertices[^1] : null;
    }

    // The two sides of a sharp corner are marked at the same distances from it, so that their vertices face each other.
    private Point[] Marks(int side)
    {
        Segment line = Ring.Side(polygon.Corners, side);
        double steps = line.Direction.Length / size;
        bool fromStart = polygon.IsSharp(side), fromEnd = polygon.IsSharp((side + 1) % polygon.Corners.Length);
        return [.. Fractions(steps, fromStart, fromEnd).Select(t => line.From + t * line.Direction)];
    }

    private static IEnumerable<double> Fractions(double steps, bool fromStart, bool fromEnd)
    {
        if (!fromStart && !fromEnd)
        {
            int parts = (int)Math.Ceiling(steps * (1 - StepRounding));
            return Enumerable.Range(1, parts - 1).Select(k => (double)k / parts);
        }

        // At least half a step is left over, so that no sliver remains.
        int ends = fromStart && fromEnd ? 2 : 1;
        int wholeSteps = (int)Math.Max(0, (steps - 0.5) / ends);
        IEnumerable<double> fromTip = Enumerable.Range(1, wholeSteps).Select(k => k / steps);
        IEnumerable<double> head = fromStart ? fromTip : [];
        IEnumerable<double> tail = fromEnd ? fromTip.Reverse().Select(t => 1 - t) : [];
        return head.Concat(tail);
    }

    // Halving keeps the cavities small; marching along the side would rebuild a whole fan at each step.
    private void Divide(int vertex, ReadOnlySpan<Point> marks)
    {
        if (marks.IsEmpty)
        {
            return;
        }

        int middle = marks.Length / 2;
        if (mesh.Split(vertex, marks[middle]))
        {
            Divide(mesh.Vertices.Count - 1, marks[(middle + 1)..]);
            Divide(vertex, marks[..middle]);
        }
    }

    private void Sweep(Func<int, bool> improve)
    {
        for (int start = mesh.TriangleCount - 1; start >= 0; start--)
        {
            suspects.Push(start);
            while (suspects.TryPop(out int triangle))
            {
                if (mesh.TriangleCount > maxTriangles)
                {
                    return;
                }

                cancellation.ThrowIfCancellationRequested();
                if (improve(triangle))
                {
                    suspects.Push(triangle);
                    foreach (int fresh in mesh.Fresh)
                    {
                        suspects.Push(fresh);
                    }
                }
            }
        }
    }

    private bool AddLatticePoint(int triangle)
    {
        (Point centre, double radius) = Circumcircle(triangle);
        if (!(radius > LargestRadius * size && double.IsFinite(radius)))
        {
            return false;
        }

        Point p = NearestLatticePoint(centre);
        if (!(radius - (p - centre).Length > LatticeClearance * size))
        {
            return false;
        }

        return mesh.Insert(p, triangle) < 0;
    }

    private bool AddCircumcentre(int triangle)
    {
        (Point centre, double radius) = Circumcircle(triangle);
        (int from, int to, double shortest) = ShortestEdge(triangle);
        bool isThin = radius > ThinnestRatio * shortest;
        bool mendable = isThin && shortest > polygon.Resolution / 4 && !SpansSharpCorner(from, to);
        if (!double.IsFinite(radius) || !(mendable || radius > LargestRadius * size))
        {
            return false;
        }

        int obstacle = mesh.Insert(centre, triangle);
        if (obstacle < 0)
        {
            return true;
        }

        return SplitBoundary(obstacle);
    }

    // Next to a sharp corner the split falls on one of a family of circles about it, the same for both sides.
    private bool SplitBoundary(int from)
    {
        int to = mesh.Following(from);
        Segment edge = new(mesh.Vertices[from], mesh.Vertices[to]);
        double length = edge.Direction.Length;
        if (!(length > polygon.Resolution / 2))
        {
            return false;
        }

        double shell = Math.ScaleB(size, Math.ILogB(length / size / 1.5)) / length;
        double t = 0.5;
        if (polygon.IsSharp(from))
        {
            t = shell;
        }
        else if (polygon.IsSharp(to))
        {
            t = 1 - shell;
        }

        return mesh.Split(from, edge.From + t * edge.Direction);
    }

    // Such an edge is short because of the corner's own angle: mending its triangle would only repeat it nearer the
    // tip.
    private bool SpansSharpCorner(int from, int to)
    {
        int a = mesh.Sides[from], b = mesh.Sides[to], n = polygon.Corners.Length;
        return a >= 0 && b >= 0 && (IsTip(a) || IsTip((a + 1) % n));

        bool IsTip(int corner)
        {
            double first = (mesh.Vertices[from] - polygon.Corners[corner]).Length;
            double second = (mesh.Vertices[to] - polygon.Corners[corner]).Length;
            bool onOneShell = Math.Abs(first - second) < SameShell * first;
            return onOneShell && Adjoins(from, corner) && Adjoins(to, corner) && polygon.IsSharp(corner);
        }

        bool Adjoins(int vertex, int corner) =>
            mesh.Sides[vertex] == corner || (mesh.Sides[vertex] + 1) % n == corner || vertex == (corner + 1) % n;
    }

    private Point NearestLatticePoint(Point p)
    {
        double rise = size * Math.Sqrt(0.75), below = Math.Floor((p.Y - polygon.Bounds.YMin) / rise);
        Point low = InRow(below), high = InRow(below + 1);
        return (low - p).Dot(low - p) <= (high - p).Dot(high - p) ? low : high;

        Point InRow(double row)
        {
            double shift = row / 2 - Math.Floor(row / 2);
            double column = Math.Round((p.X - polygon.Bounds.XMin) / size - shift);
            return new(polygon.Bounds.XMin + (column + shift) * size, polygon.Bounds.YMin + row * rise);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Point Centre, double Radius) Circumcircle(int triangle)
    {
        Point origin = mesh.Vertices[mesh.Corners[3 * triangle]];
        Point a = mesh.Vertices[mesh.Corners[3 * triangle + 1]] - origin;
        Point b = mesh.Vertices[mesh.Corners[3 * triangle + 2]] - origin;
        Point offset = (a.Dot(a) * b - b.Dot(b) * a).Normal / (2 * a.Cross(b));
        return (origin + offset, offset.Length);
    }

    private (int From, int To, double Length) ShortestEdge(int triangle)
    {
        (int From, int To, double Length) shortest = (0, 0, double.PositiveInfinity);
        for (int k = 0; k < 3; k++)
        {
            int from = mesh.Corners[3 * triangle + k], to = mesh.Corners[3 * triangle + Triple.Next(k)];
            double length = (mesh.Vertices[to] - mesh.Vertices[from]).Length;
            shortest = length < shortest.Length ? (from, to, length) : shortest;
        }

        return shortest;
    }
}
