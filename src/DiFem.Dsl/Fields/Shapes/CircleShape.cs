using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields.Shapes;

/// <summary>The signed distance to one disc. Equal discs are the same curve to the cutter.</summary>
internal sealed class CircleShape(Disc disc) : Shape
{
    public Disc Disc => disc;

    internal override Box? Extent => disc.Bounds;

    public override double Value(double x, double y) => disc.Distance(new(x, y));

    public override bool Equals(object? obj) => obj is CircleShape other && other.Disc == disc;

    public override int GetHashCode() => disc.GetHashCode();

    internal override Point Gradient(double x, double y)
    {
        Point offset = new Point(x, y) - disc.Centre;
        return offset.Length == 0 ? new(1, 0) : offset / offset.Length;
    }

    internal override Interval Bounds(Interval x, Interval y)
    {
        if (FiniteBox(x, y) is not { } box)
        {
            return Interval.Entire;
        }

        Point farthest = new(
            Math.Max(box.XMax - disc.Centre.X, disc.Centre.X - box.XMin),
            Math.Max(box.YMax - disc.Centre.Y, disc.Centre.Y - box.YMin));
        double rounding = 8 * box.Union(disc.Bounds).RoundingError();
        return new(disc.Least(box) - rounding, farthest.Length - disc.Radius + rounding);
    }

    internal override Region Describe(LocalOutline outline) => outline.Inside(this);
}
