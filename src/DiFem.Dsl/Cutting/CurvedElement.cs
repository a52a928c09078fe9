using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>A quadrature point on the interface.</summary>
/// <param name="Offset">Its place, from the element's origin.</param>
/// <param name="Normal">The normal from Minus to Plus, as long as the point's weight.</param>
internal readonly record struct InterfacePoint(Point Offset, Point Normal);

/// <summary>Positive quadrature on both sides of a cut triangle and on the curve between them.</summary>
internal sealed class CurvedElement(Point[] points, double[] weights, int minusCount, InterfacePoint[] curve)
{
    public ReadOnlySpan<InterfacePoint> Interface => curve;

    public AreaRule Rule(Side side)
    {
        Range range = side == Side.Minus ? ..minusCount : minusCount..;
        return new(points.AsSpan(range), weights.AsSpan(range));
    }

    /// <summary>The side of a point by the tangent at the nearest quadrature point, for when φ cannot be asked.</summary>
    public Side SideAt(Point offset)
    {
        InterfacePoint nearest = curve.Length == 0 ? default : curve.MinBy(point => (point.Offset - offset).Length);
        return nearest.Normal.Dot(offset - nearest.Offset) < 0 ? Side.Minus : Side.Plus;
    }
}
