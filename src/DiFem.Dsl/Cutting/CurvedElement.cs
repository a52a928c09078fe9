using DiFem.Evaluation;
using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>A quadrature point on a curve.</summary>
/// <param name="Offset">Its place, from the triangle's origin.</param>
/// <param name="Normal">The normal from Minus to Plus, as long as the point's weight.</param>
internal readonly record struct CurvePoint(Point Offset, Point Normal);

/// <summary>Positive quadrature on both sides of a curve through a triangle, and on the curve itself.</summary>
internal sealed class CurvedElement
{
    private readonly Point[] points;
    private readonly double[] weights;
    private readonly int minusCount;
    private readonly CurvePoint[] curve;
    private readonly Point tangent;
    private readonly Point start;

    public CurvedElement(LevelSet levelSet, Point[] points, double[] weights, int minusCount, CurvePoint[] curve)
    {
        LevelSet = levelSet;
        this.points = points;
        this.weights = weights;
        this.minusCount = minusCount;
        this.curve = curve;
        if (curve.Length == 0)
        {
            return;
        }

        // Normals may cancel, as on the two walls of a thin layer; any one of them then serves.
        Point sum = curve.Aggregate(default(Point), (total, point) => total + point.Normal);
        Point direction = (sum.Length > curve[0].Normal.Length ? sum : curve[0].Normal).Normal.Unit;
        tangent = direction;
        start = curve.MinBy(point => point.Offset.Dot(direction)).Offset;
        Width = (curve.MaxBy(point => point.Offset.Dot(direction)).Offset - start).Dot(direction);
    }

    public LevelSet LevelSet { get; }

    public ReadOnlySpan<CurvePoint> Interface => curve;

    /// <summary>How far the curve's quadrature points reach along its mean tangent.</summary>
    public double Width { get; }

    public AreaRule Rule(Side side)
    {
        Range range = side == Side.Minus ? ..minusCount : minusCount..;
        return new(points.AsSpan(range), weights.AsSpan(range));
    }

    /// <summary>How far along the mean tangent a point of the curve lies, from 0 to 1.</summary>
    public double Along(Point offset) => Width > 0 ? (offset - start).Dot(tangent) / Width : 0.5;

    /// <summary>The offset of the point so far along the mean tangent.</summary>
    public Point OnTangent(double fraction) => start + fraction * Width * tangent;

    /// <summary>φ or, if that may have changed since the solve, the height above the nearest stored tangent.</summary>
    public double Level(Point origin, Point offset)
    {
        if (!LevelSet.IsOpaque)
        {
            return LevelSet.At(origin + offset);
        }

        double nearest = double.PositiveInfinity;
        double height = 0;
        foreach (CurvePoint point in curve)
        {
            Point away = offset - point.Offset;
            if (away.Dot(away) < nearest)
            {
                nearest = away.Dot(away);
                height = point.Normal.Unit.Dot(away);
            }
        }

        return height;
    }
}
