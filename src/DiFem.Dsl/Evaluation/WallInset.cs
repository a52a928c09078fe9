using System.Runtime.CompilerServices;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Evaluation;

/// <summary>
/// Moves a point on a wall to just inside the domain. A shape drawn flush with a wall has φ = 0 all along it, or a jump
/// there, and that stretch of wall belongs to the shape.
/// </summary>
internal sealed class WallInset
{
    private readonly Box inner;
    private readonly Triangle shape;
    private readonly Triangle? shifts;

    /// <summary>The inset from the sides of the domain's bounding box.</summary>
    public WallInset(Box domain)
    {
        Margin = new(MarginOf(domain.XMin, domain.XMax), MarginOf(domain.YMin, domain.YMax));
        inner = new(domain.XMin + Margin.X, domain.XMax - Margin.X, domain.YMin + Margin.Y, domain.YMax - Margin.Y);
    }

    /// <summary>The inset within a triangle on any other wall, whose three vertices move by the given shifts.</summary>
    public WallInset(WallInset box, in Triangle shape, Point first, Point second, Point third)
    {
        inner = box.inner;
        Margin = box.Margin;
        this.shape = shape;
        shifts = new(first, second - first, third - first);
    }

    /// <summary>Far enough in to beat the rounding of φ, and far less than a crossing is ever snapped by.</summary>
    public Point Margin { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Inside(Point point) => inner.Nearest(shifts is null ? point : Shifted(point, shifts.Value));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Box Inside(Box box)
    {
        Point low = inner.Nearest(new(box.XMin, box.YMin));
        Point high = inner.Nearest(new(box.XMax, box.YMax));
        return new(low.X, high.X, low.Y, high.Y);
    }

    public static double MarginOf(double min, double max) =>
        1e-14 * (max - min) + 5e-16 * Math.Max(Math.Abs(min), Math.Abs(max));

    private Point Shifted(Point point, in Triangle by)
    {
        (double xi, double eta) = shape.Reference(point - shape.Origin);
        return point + (by.Origin + xi * by.A + eta * by.B);
    }
}
