using DiFem.Geometry;

namespace DiFem.Meshes.Polygons;

/// <summary>
/// A checked polygon, counter-clockwise and without repeated corners. It is scaled to about unit size by a power of two, which
/// loses nothing and keeps the fourth powers of the circle test in range. Side k runs from corner k to corner k + 1.
/// </summary>
internal sealed class SimplePolygon
{
    private readonly int exponent;

    public SimplePolygon(IReadOnlyList<(double X, double Y)> corners)
    {
        Point[] given = [.. corners.Select(corner => new Point(corner.X, corner.Y))];
        if (Array.FindIndex(given, p => !Coordinate.IsUsable(p)) is >= 0 and int wrong)
        {
            throw new ArgumentException($"Corner {wrong} is at {given[wrong]}. {Coordinate.Rule}", nameof(corners));
        }

        Box box = Boxes.Around(given);
        exponent = box.IsProper ? Math.ILogB(Math.Max(box.Width, box.Height)) : 0;
        Point[] scaled = Array.ConvertAll(given, p => Math.ScaleB(1, -exponent) * p);
        Bounds = Boxes.Around(scaled);
        Resolution = 64 * Bounds.RoundingError();

        int[] sides = [.. Enumerable.Range(0, scaled.Length).Where(k => Ring.Side(scaled, k).Direction.Length > Resolution)];
        Point[] ring = Array.ConvertAll(sides, k => scaled[k]);
        if (ring.Length < 3)
        {
            throw new ArgumentException($"A polygon needs three different corners, but this one has {ring.Length}.", nameof(corners));
        }

        if (Ring.FindContact(ring, Resolution) is (int first, int second))
        {
            throw new ArgumentException(
                $"The polygon is not simple: side {sides[first]}, from {given[sides[first]]}, crosses or touches "
                + $"side {sides[second]}, from {given[sides[second]]}.", nameof(corners));
        }

        (Corners, SideNumbers) = Ring.Area(ring) > 0 ? (ring, sides) : ([ring[0], .. ring.Skip(1).Reverse()], [.. sides.Reverse()]);
    }

    public Point[] Corners { get; }

    /// <summary>The place of each side in the user's list.</summary>
    public int[] SideNumbers { get; }

    public Box Bounds { get; }

    /// <summary>The distance below which two points are the same but for rounding.</summary>
    public double Resolution { get; }

    public Point Unscaled(Point p) => Math.ScaleB(1, exponent) * p;

    /// <summary>Whether a vertex is a corner of less than 60°, where refinement on one side would provoke more on the other.</summary>
    public bool IsSharp(int vertex)
    {
        if (vertex >= Corners.Length)
        {
            return false;
        }

        Point ahead = Ring.Side(Corners, vertex).Direction.Unit;
        Point back = -Ring.Side(Corners, (vertex + Corners.Length - 1) % Corners.Length).Direction.Unit;
        return ahead.Cross(back) > 0 && ahead.Dot(back) > 0.501;
    }
}
