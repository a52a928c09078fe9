using DiFem.Runtime;

namespace DiFem.Fields.Shapes;

/// <summary>The field of one polygon, as a shape of known extent.</summary>
internal sealed class PolygonShape(LevelSetField polygon, Box extent) : Shape
{
    internal override Box? Extent => extent;

    public override double Value(double x, double y) => polygon.Value(x, y);

    internal override Point Gradient(double x, double y) => polygon.Gradient(x, y);

    internal override Interval Bounds(Interval x, Interval y) => polygon.Bounds(x, y);

    internal override Region Describe(LocalOutline outline) => polygon.Describe(outline);

    internal override IEnumerable<string> WarningsOn(Box domain) => polygon.Warnings;
}
