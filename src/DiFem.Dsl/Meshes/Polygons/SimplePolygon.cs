using DiFem.Geometry;

namespace DiFem.Meshes.Polygons;

/// <summary>
/// A checked polygon, counter-clockwise and without repeated corners. It is scaled to about unit size by a power of
/// two, which loses nothing and keeps the fourth powers of the circle test in range. Side k runs from corner k to
/// corner k + 1.
/// </summary>
internal sealed class SimplePolygon
{
    // A little over cos 60°, so that the corner of an equilateral triangle does not count as sharp by rounding.
    private const double SharpCosine = 0.501;

    // Leaves room for the mesher to halve the shortest side a few times.
    private const int RoundingsPerResolution = 64;

    private readonly int exponent;

    public SimplePolygon(IReadOnlyList<(double X, double Y)> corners)
    {
        Point[] given = [.. corners.Select(corner => new Point(corner.X, corner.Y))];
        int wrong = Array.FindIndex(given, p => !Coordinate.IsUsable(p));
        if (wrong >= 0)
        {
            throw new ArgumentException($"Corner {wrong} is at {given[wrong]}. {Coordinate.Rule}", nameof(corners));
        }

        Box box = Boxes.Around(given);
        exponent = box.IsProper ? Math.ILogB(Math.Max(box.Width, box.Height)) : 0;
        Point[] scaled = Array.ConvertAll(given, p => Math.ScaleB(1, -exponent) * p);
        Bounds = Boxes.Around(scaled);
        Resolution = RoundingsPerResolution * Bounds.RoundingError();

        int[] sides = [.. Enumerable.Range(0, scaled.Length).Where(HasLength)];
        Point[] ring = Array.ConvertAll(sides, k => scaled[k]);
        if (ring.Length < 3)
        {
            string cause = $"A polygon needs three different corners, but this one has {ring.Length}.";
            throw new ArgumentException(cause, nameof(corners));
        }

        if (Ring.FindContact(ring, Resolution) is (int first, int second))
        {
            throw new ArgumentException(
                $"The polygon is not simple: side {sides[first]}, from {given[sides[first]]}, crosses or touches "
                + $"side {sides[second]}, from {given[sides[second]]}.", nameof(corners));
        }

        bool isClockwise = !(Ring.Area(ring) > 0);
        Corners = isClockwise ? [ring[0], .. ring.Skip(1).Reverse()] : ring;
        SideNumbers = isClockwise ? [.. sides.Reverse()] : sides;

        bool HasLength(int side) => Ring.Side(scaled, side).Direction.Length > Resolution;
    }

    public Point[] Corners { get; }

    /// <summary>The place of each side in the user's list.</summary>
    public int[] SideNumbers { get; }

    public Box Bounds { get; }

    /// <summary>The distance below which two points are the same but for rounding.</summary>
    public double Resolution { get; }

    public Point Unscaled(Point p) => Math.ScaleB(1, exponent) * p;

    /// <summary>
    /// Whether a vertex is a corner of less than 60°, where refinement on one side would provoke more on the other.
    /// </summary>
    public bool IsSharp(int vertex)
    {
        if (vertex >= Corners.Length)
        {
            return false;
        }

        Point ahead = Ring.Side(Corners, vertex).Direction.Unit;
        Point back = -Ring.Side(Corners, (vertex + Corners.Length - 1) % Corners.Length).Direction.Unit;
        return ahead.Cross(back) > 0 && ahead.Dot(back) > SharpCosine;
    }
}
