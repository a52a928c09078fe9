using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem;

/// <summary>A level set made from data rather than a formula. Inside is <see cref="Side.Minus"/>. Immutable and thread-safe.</summary>
public abstract partial class LevelSetField
{
    private protected LevelSetField()
    {
    }

    /// <summary>Doubts about the data that the field was made from. Every solve that uses it reports them.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>The level set at a point.</summary>
    public abstract double Value(double x, double y);

    /// <summary>∇φ; at a kink, that of one of the branches.</summary>
    internal abstract Point Gradient(double x, double y);

    /// <summary>Encloses φ over a box, in a time that does not grow with the box.</summary>
    internal abstract Interval Bounds(Interval x, Interval y);

    /// <summary>The <see cref="Warnings"/>, and those that depend on the domain.</summary>
    internal virtual IEnumerable<string> WarningsOn(Box domain) => Warnings;

    private protected static Box? FiniteBox(Interval x, Interval y) =>
        Coordinate.IsUsable(new Point(x.Lower, y.Lower)) && Coordinate.IsUsable(new Point(x.Upper, y.Upper))
            ? new(x.Lower, x.Upper, y.Lower, y.Upper)
            : null;
}
