using DiFem.Fields.Shapes;
using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem;

/// <summary>A level set made from data rather than a formula, negative inside. Immutable and thread-safe.</summary>
public abstract partial class LevelSetField
{
    private protected LevelSetField()
    {
    }

    /// <summary>Doubts about the data that the field was made from. Every solve that uses it reports them.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>A box that holds all of the inside, if one is known.</summary>
    internal virtual Box? Extent => null;

    /// <summary>What is inside either.</summary>
    public static Shape operator |(LevelSetField a, LevelSetField b) => new UnionShape(Given(a), Given(b));

    /// <summary>What is inside both.</summary>
    public static Shape operator &(LevelSetField a, LevelSetField b) => new IntersectionShape(Given(a), Given(b));

    /// <summary>What is inside the first and outside the second.</summary>
    public static Shape operator -(LevelSetField a, LevelSetField b) => a & ~b;

    /// <summary>What is outside.</summary>
    public static Shape operator ~(LevelSetField a) => new ComplementShape(Given(a));

    /// <summary>The level set at a point.</summary>
    public abstract double Value(double x, double y);

    /// <summary>The level set at several points.</summary>
    internal virtual void Values(ReadOnlySpan<Point> points, Span<double> values)
    {
        for (int i = 0; i < points.Length; i++)
        {
            values[i] = Value(points[i].X, points[i].Y);
        }
    }

    /// <summary>∇φ; at a kink, that of one of the branches.</summary>
    internal abstract Point Gradient(double x, double y);

    /// <summary>Encloses φ over a box, in a time that does not grow with the box.</summary>
    internal abstract Interval Bounds(Interval x, Interval y);

    /// <summary>The sign of φ all over a box, or 0 if it may change.</summary>
    internal virtual int SignOver(Box box) => Bounds(new(box.XMin, box.XMax), new(box.YMin, box.YMax)) switch
    {
        { Lower: > 0 } => 1,
        { Upper: < 0 } => -1,
        _ => 0,
    };

    /// <summary>States the inside near a triangle by smooth curves. By default the field is one curve.</summary>
    internal virtual Region Describe(LocalOutline outline) => outline.Inside(this, isStraight: false);

    /// <summary>The <see cref="Warnings"/>, and those that depend on the domain.</summary>
    internal virtual IEnumerable<string> WarningsOn(Box domain) => Warnings;

    private protected static Box? FiniteBox(Interval x, Interval y) =>
        Coordinate.IsUsable(new Point(x.Lower, y.Lower)) && Coordinate.IsUsable(new Point(x.Upper, y.Upper))
            ? new(x.Lower, x.Upper, y.Lower, y.Upper)
            : null;

    private static LevelSetField Given(LevelSetField operand)
    {
        ArgumentNullException.ThrowIfNull(operand);
        return operand;
    }
}
