using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>
/// The true curve over a straight facet, as the parabola through the points nearest to the facet's ends and middle.
/// Its parameter runs from 0 to 1.
/// </summary>
/// <param name="Start">Where the facet starts.</param>
/// <param name="Along">From there to its end.</param>
internal readonly record struct Arc(Point Start, Point Along)
{
    // A curve that is nearer than this share of the triangle's size to the whole facet is the facet.
    private const double Straight = 1e-11;

    /// <summary>From the facet's start to the curve.</summary>
    public Point FromStart { get; private init; }

    public Point FromMiddle { get; private init; }

    public Point FromEnd { get; private init; }

    /// <summary>How far the curve is from the parabola, a quarter of the way from either end.</summary>
    public double Misfit { get; private init; }

    public bool IsStraight => FromStart == default && FromMiddle == default && FromEnd == default;

    /// <summary>The unit normal out of the facet's piece.</summary>
    public Point Normal => Along.Normal.Unit;

    /// <summary>The area of the lune: what the facet's piece gains when it is bounded by the curve instead.</summary>
    public double Lune => (FromStart + 4 * FromMiddle + FromEnd).Dot(Along.Normal) / 6;

    /// <summary>How far the curve bulges beyond the line between its own ends.</summary>
    public double Sagitta => (FromMiddle - 0.5 * (FromStart + FromEnd)).Dot(Normal);

    /// <summary>How far the curve gets from the facet, about.</summary>
    public double Offset => Math.Max(FromMiddle.Length, Math.Max(FromStart.Length, FromEnd.Length));

    /// <summary>
    /// The arc over a facet of a triangle of the cutter's chords, or of any division of their pieces.
    /// </summary>
    public static Arc Over(Cutter cutter, int triangle, in Facet facet)
    {
        Triangulation mesh = cutter.Chords.Mesh;
        Triangle shape = mesh.Shape(triangle);
        Arc arc = new(shape.Origin + shape.Offset(facet.From), shape.Offset(facet.To - facet.From));
        if (facet.Kind is FacetKind.Joint or FacetKind.Wall)
        {
            return arc;
        }

        // Of the two triangles of an edge that is a chord, perhaps only one has seen the curve.
        bool hasNeighbour = facet.IsOnEdge && facet.AcrossTriangle >= 0 && !mesh.IsSeam(new(triangle, facet.Edge));
        LevelSet? curve = arc.CurveIn(cutter, triangle);
        curve ??= hasNeighbour ? arc.CurveIn(cutter, facet.AcrossTriangle) : null;
        return curve is { } found ? arc.On(found, shape.Diameter, mesh.Rounding) : arc;
    }

    public Point At(double t) => Start + (t * Along + Displacement(t));

    public Point Tangent(double t) =>
        Along + (4 * t - 3) * FromStart + (4 - 8 * t) * FromMiddle + (4 * t - 1) * FromEnd;

    /// <summary>The way from a point to a curve, by two Newton steps; none where the curve has no normal.</summary>
    public static Point WayTo(in LevelSet curve, Point point, double size)
    {
        Point way = default;
        for (int step = 0; step < 2; step++)
        {
            way -= curve.Distance(point + way, size) * curve.Normal(point + way, size);
        }

        return double.IsFinite(way.X + way.Y) ? Math.Min(1, size / way.Length) * way : default;
    }

    private Point Displacement(double t) =>
        (1 - t) * (1 - 2 * t) * FromStart + 4 * t * (1 - t) * FromMiddle + t * (2 * t - 1) * FromEnd;

    private LevelSet? CurveIn(Cutter cutter, int triangle)
    {
        Triangulation mesh = cutter.Chords.Mesh;
        Triangle shape = mesh.Shape(triangle);
        Point from = shape.Reference(Start - shape.Origin);
        Point to = from + shape.Reference(Along);
        double tolerance = 4 * Chord.Tolerance(shape, mesh.Rounding);
        foreach (ref readonly Sighting sighting in cutter.SightingsIn(triangle))
        {
            if (Math.Abs(sighting.Chord.At(from)) <= tolerance && Math.Abs(sighting.Chord.At(to)) <= tolerance)
            {
                return sighting.LevelSet;
            }
        }

        return null;
    }

    private Arc On(in LevelSet curve, double size, double rounding)
    {
        Arc arc = this with
        {
            FromStart = WayTo(curve, Start, size),
            FromMiddle = WayTo(curve, Start + 0.5 * Along, size),
            FromEnd = WayTo(curve, Start + Along, size),
        };
        double early = WayTo(curve, arc.At(0.25), size).Length;
        double late = WayTo(curve, arc.At(0.75), size).Length;
        arc = arc with { Misfit = Math.Max(early, late) };
        return arc.Offset + arc.Misfit <= Straight * size + 8 * rounding ? this : arc;
    }
}
