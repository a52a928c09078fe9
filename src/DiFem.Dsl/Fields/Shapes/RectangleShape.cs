using DiFem.Runtime;

namespace DiFem.Fields.Shapes;

/// <summary>A rectangle, as the greatest of the signed distances to the lines of its sides.</summary>
internal sealed class RectangleShape(Box box) : Shape
{
    internal override Box? Extent => box;

    public override double Value(double x, double y) => Math.Max(BeyondX(x), BeyondY(y));

    internal override Point Gradient(double x, double y) => BeyondX(x) > BeyondY(y)
        ? new(Math.CopySign(1, (x - box.XMin) - (box.XMax - x)), 0)
        : new(0, Math.CopySign(1, (y - box.YMin) - (box.YMax - y)));

    internal override Interval Bounds(Interval x, Interval y)
    {
        double leastX = Math.Max(box.XMin - x.Upper, x.Lower - box.XMax);
        double leastY = Math.Max(box.YMin - y.Upper, y.Lower - box.YMax);
        return new(Math.Max(leastX, leastY), Math.Max(Value(x.Lower, y.Lower), Value(x.Upper, y.Upper)));
    }

    internal override Region Describe(LocalOutline outline)
    {
        if (SignOver(outline.Box) > 0)
        {
            return Region.Empty;
        }

        Point low = new(box.XMin, box.YMin);
        Point high = new(box.XMax, box.YMax);
        Region across = outline.Slab(outline.Behind(low, new(-1, 0)), outline.Behind(high, new(1, 0)));
        Region up = outline.Slab(outline.Behind(low, new(0, -1)), outline.Behind(high, new(0, 1)));
        return outline.Intersection(across, up);
    }

    private double BeyondX(double x) => Math.Max(box.XMin - x, x - box.XMax);

    private double BeyondY(double y) => Math.Max(box.YMin - y, y - box.YMax);
}
