using System.Runtime.CompilerServices;

namespace DiFem.Geometry;

/// <summary>Boxes as bounding volumes, which may be flat or a single point.</summary>
internal static class Boxes
{
    private const double Far = double.PositiveInfinity;

    // The spacing of doubles just above 1, rounded up.
    private const double RelativeRounding = 2.3e-16;

    public static Box Empty => new(Far, -Far, Far, -Far);

    public static Box Around(Point p) => new(p.X, p.X, p.Y, p.Y);

    public static Box Around(Point a, Point b) => Around(a).Union(Around(b));

    public static Box Around(ReadOnlySpan<Point> points)
    {
        Box box = Empty;
        foreach (Point p in points)
        {
            box = box.Union(Around(p));
        }

        return box;
    }

    public static Box Union(this Box a, Box b) => new(
        double.MinNative(a.XMin, b.XMin), double.MaxNative(a.XMax, b.XMax),
        double.MinNative(a.YMin, b.YMin), double.MaxNative(a.YMax, b.YMax));

    public static Box Widened(this Box box, double margin) =>
        new(box.XMin - margin, box.XMax + margin, box.YMin - margin, box.YMax + margin);

    public static bool Meets(this Box a, Box b) =>
        a.XMin <= b.XMax && b.XMin <= a.XMax && a.YMin <= b.YMax && b.YMin <= a.YMax;

    public static Point Middle(this Box box) => new(box.XMin / 2 + box.XMax / 2, box.YMin / 2 + box.YMax / 2);

    /// <summary>Corner 0 is the lower left, 1 the lower right, 2 the upper left and 3 the upper right.</summary>
    public static Point Corner(this Box box, int k) =>
        new((k & 1) == 0 ? box.XMin : box.XMax, (k & 2) == 0 ? box.YMin : box.YMax);

    public static Point Nearest(this Box box, Point p) => new(
        double.MinNative(double.MaxNative(p.X, box.XMin), box.XMax),
        double.MinNative(double.MaxNative(p.Y, box.YMin), box.YMax));

    /// <summary>A bound on the rounding error of a coordinate in the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RoundingError(this Box box)
    {
        double largestX = double.MaxNative(-box.XMin, box.XMax);
        double largestY = double.MaxNative(-box.YMin, box.YMax);
        return RelativeRounding * double.MaxNative(largestX, largestY);
    }

    /// <summary>The distance between two boxes; where they overlap, minus the least shift that parts them.</summary>
    public static double Gap(this Box a, Box b)
    {
        double x = double.MaxNative(a.XMin - b.XMax, b.XMin - a.XMax);
        double y = double.MaxNative(a.YMin - b.YMax, b.YMin - a.YMax);
        return x > 0 && y > 0 ? Math.Sqrt(x * x + y * y) : double.MaxNative(x, y);
    }
}
