using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>The level set of no shapes at all: everywhere is outside.</summary>
internal sealed class UniformField : LevelSetField
{
    public override double Value(double x, double y) => 1;

    internal override Point Gradient(double x, double y) => default;

    internal override Interval Bounds(Interval x, Interval y) => new(1, 1);
}
