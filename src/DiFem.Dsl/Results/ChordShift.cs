using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Fields.Shapes;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>
/// Moves a point to where it lies relative to a curve's chord as it truly lies relative to the curve. A thin layer with
/// one material on both sides needs this: both of its chords may pass on the wrong side of the point.
/// </summary>
internal sealed class ChordShift(DiscreteField field)
{
    // A shift may end in another triangle, whose chord then asks for a smaller one.
    private const int Passes = 3;

    private readonly Triangulation mesh = field.Mesh;
    private readonly RegionMap regions = field.Formulas.Regions;

    /// <summary>The piece of a material that the moved point is in, and that point; null if there is none.</summary>
    public (Piece Piece, Point Place)? Find(Point point, int triangle, int material)
    {
        Triangle shape = mesh.Shape(triangle);
        if (regions.IsOpaque || NearestCurve(point, triangle) is not var (curve, distance))
        {
            return null;
        }

        // A point on the curve asks for the side that the material is on.
        Point normal = curve.Normal(point, shape.Diameter);
        double nudge = 4 * Chord.Tolerance(shape, mesh.Rounding);
        foreach (double target in (ReadOnlySpan<double>)[distance + nudge, distance - nudge])
        {
            Point place = Moved(point, curve, normal, target);
            if (PieceAt(place) is { Shape: not PieceShape.Curved } piece && piece.Material == material)
            {
                return (piece, place);
            }
        }

        return null;
    }

    private (LevelSet Curve, double Distance)? NearestCurve(Point point, int triangle)
    {
        Triangle shape = mesh.Shape(triangle);
        var outline = new LocalOutline(isTooSmall: _ => false);
        outline.Reset(Corners(triangle), MaterialSurvey.Padded(shape.Bounds, mesh.Rounding));
        regions.Describe(outline, []);

        (LevelSet Curve, double Distance)? nearest = null;
        foreach (Curve curve in outline.Curves)
        {
            if (curve.Field is null || curve.IsStraight)
            {
                continue;
            }

            LevelSet levelSet = new(curve.Field, regions.Walls);
            double distance = levelSet.Distance(point, shape.Diameter);
            if (Math.Abs(distance) < Math.Abs(nearest?.Distance ?? shape.Diameter))
            {
                nearest = (levelSet, distance);
            }
        }

        return nearest;
    }

    private Point Moved(Point point, in LevelSet curve, Point normal, double target)
    {
        for (int pass = 0; pass < Passes && mesh.Locate(point) is >= 0 and int triangle; pass++)
        {
            Triangle shape = mesh.Shape(triangle);
            Chord chord = Chord.Of(curve, field.Cut.IsInterpolated, shape, Corners(triangle), tolerance: 0);
            double shift = target - chord.At(shape.Reference(point - shape.Origin));
            point += Math.Abs(shift) < shape.Diameter / 4 ? shift * normal : default;
        }

        return point;
    }

    private Piece? PieceAt(Point point)
    {
        int triangle = mesh.Locate(point);
        if (triangle < 0 || !mesh.Partition.Assembles(triangle))
        {
            return null;
        }

        Triangle shape = mesh.Shape(triangle);
        return field.Cut.PieceAt(triangle, shape, point - shape.Origin);
    }

    private Point[] Corners(int triangle)
    {
        (int a, int b, int c) = mesh.Vertices(triangle);
        return [mesh.Vertex(a), mesh.Vertex(b), mesh.Vertex(c)];
    }
}
