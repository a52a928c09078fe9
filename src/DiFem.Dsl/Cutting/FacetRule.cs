using System.Runtime.CompilerServices;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>A quadrature point on a facet.</summary>
/// <param name="Offset">Its place, from the triangle's origin.</param>
/// <param name="Normal">The normal out of the piece, as long as the point's weight.</param>
/// <param name="OnTrace">How far along the facet's trace it lies, from 0 to 1.</param>
/// <param name="OnEdge">For a facet on an edge of the triangle, how far along that edge it lies.</param>
internal readonly record struct FacetPoint(Point Offset, Point Normal, double OnTrace, double OnEdge);

/// <summary>Quadrature on one facet of a piece, straight or curved.</summary>
internal readonly struct FacetRule
{
    private readonly CurvedElement? curve;
    private readonly Gauss gauss;
    private readonly Point start;
    private readonly Point along;
    private readonly Stretch stretch;
    private readonly double outward;

    /// <summary>The rule on one of a piece's facets, given all of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetRule(CutMesh cut, in Piece piece, in Triangle shape, ReadOnlySpan<Facet> facets, in Facet facet)
    {
        gauss = Gauss.Of(cut.Order + 1);
        curve = facet.Edge == Facet.Curved ? cut.Curves[piece.Triangle] : null;
        outward = -piece.CurveSide.Sign();
        start = shape.Offset(facet.From);
        along = shape.Offset(facet.To - facet.From);
        stretch = facet.IsOnEdge ? facet.Stretch : Stretch.Whole;
        Trace = stretch;
        if (piece.Shape == PieceShape.Curved && facet.IsOnEdge)
        {
            Trace = Hull(facets, facet.Slot);
        }
    }

    public int Count => curve?.Interface.Length ?? gauss.Count;

    /// <summary>
    /// The stretch that the trace spans: the facet, or both parts of an edge that a curve dips across. They share a
    /// trace, since the flux is one polynomial on either side.
    /// </summary>
    public Stretch Trace { get; }

    /// <summary>The length that the trace spans.</summary>
    public double TraceLength => curve?.Width ?? along.Length * (Trace.Length / stretch.Length);

    public FacetPoint this[int q]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (curve is not null)
            {
                (Point offset, Point normal) = curve.Interface[q];
                return new(offset, outward * normal, curve.Along(offset), 0);
            }

            double t = gauss.Points[q];
            double onTrace = (stretch.From - Trace.From + t * stretch.Length) / Trace.Length;
            return new(start + t * along, gauss.Weights[q] * along.Normal, onTrace, stretch.At(t));
        }
    }

    /// <summary>The offset of the point a fraction of the way along the trace, or along a curve's tangent.</summary>
    public Point OnTrace(double fraction) =>
        curve?.OnTangent(fraction) ?? start + (Trace.At(fraction) - stretch.From) / stretch.Length * along;

    private static Stretch Hull(ReadOnlySpan<Facet> facets, int slot)
    {
        Stretch hull = new(1, 0);
        foreach (Facet facet in facets)
        {
            if (facet.Slot == slot)
            {
                hull = new(Math.Min(hull.From, facet.Stretch.From), Math.Max(hull.To, facet.Stretch.To));
            }
        }

        return hull;
    }
}
