using DiFem.Runtime;

namespace DiFem.Fields.Shapes;

/// <summary>The outside of a field.</summary>
internal sealed class ComplementShape(LevelSetField part) : Shape
{
    public override double Value(double x, double y) => -part.Value(x, y);

    internal override Point Gradient(double x, double y) => -part.Gradient(x, y);

    internal override Interval Bounds(Interval x, Interval y) => -part.Bounds(x, y);

    internal override int SignOver(Box box) => -part.SignOver(box);

    internal override Region Describe(LocalOutline outline) => outline.Complement(part.Describe(outline));

    internal override IEnumerable<string> WarningsOn(Box domain) => part.WarningsOn(domain);
}
