using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Results;

/// <summary>Finds the piece of a material that answers a query at a point, and the place at which to read it.</summary>
internal sealed class PieceLocator(DiscreteField field, PointMaterial materials)
{
    // Steps across edges: enough to go half way round a vertex, and one cell further.
    private const int Reach = 4;

    // A piece with less of its triangle than this is a speck, whose polynomial holds only on itself.
    private const double Speck = 1e-6;

    // In a piece's own widths, the distance up to which it holds as well as on itself.
    private const double Near = 2;

    // The share of a cell under which a layer is thin enough for its chords to matter.
    private const double Thin = 0.25;

    private readonly CutMesh cut = field.Cut;

    /// <summary>The piece and the point to read it at; null if none of the material is near.</summary>
    public (Piece Piece, Point Place)? Find(Point point, int material)
    {
        int triangle = materials.Triangle(point);
        Piece? found = cut.Materials[triangle] == material
            ? cut.Piece(triangle, 0)
            : Holding(triangle, point, material) ?? Nearest(triangle, point, material);
        if (found is not { } piece)
        {
            return null;
        }

        if (piece.Shape == PieceShape.Fragment && InThinLayer(piece, point) is { } place)
        {
            return (Nearest(materials.Triangle(place), place, material) ?? piece, place);
        }

        // Where the chord and the curve agree about the point, it stays where it is.
        bool mayBeAstray = piece.Shape == PieceShape.Fragment || IsBesideFragments(triangle) || Misses(piece, point);
        var shifted = mayBeAstray ? new ChordShift(field).Find(point, triangle, material) : null;
        return shifted is { } moved && moved.Piece != piece ? moved : (piece, point);
    }

    /// <summary>
    /// u at a point that was found in a fragment. Several meet at the corner of a shape, where each is at its least
    /// accurate and their errors differ in sign, so there it is their mean.
    /// </summary>
    public double MeanValue(Piece piece, Point place)
    {
        List<Piece> meeting = Candidates(piece.Triangle, piece.Material);
        meeting.RemoveAll(other => other == piece || other.Shape != piece.Shape || Outside(other, place) > Chord.Snap);
        meeting.Add(piece);
        return meeting.Average(each => field.Solution(each).At(place - field.Mesh.Shape(each.Triangle).Origin).Value);
    }

    /// <summary>Whether a point is further from half a triangle than a curve strays from its chord.</summary>
    private bool Misses(in Piece piece, Point point)
    {
        const double Stray = 0.03;
        Triangle shape = field.Mesh.Shape(piece.Triangle);
        Point offset = point - shape.Origin;
        return piece.Shape == PieceShape.Half && cut.Depth(piece, shape, offset) < -Stray * shape.Diameter;
    }

    private bool IsBesideFragments(int triangle)
    {
        bool found = !cut.IsPlain(triangle) && Neighbourhood(triangle).Exists(HasFragments);
        for (int k = 0; k < 3 && !found; k++)
        {
            HalfEdge twin = field.Mesh.Twin(new(triangle, k));
            found = twin.Exists && field.Mesh.Partition.Assembles(twin.Triangle) && HasFragments(twin.Triangle);
        }

        return found;
    }

    private bool HasFragments(int triangle) =>
        !cut.IsPlain(triangle) && cut.Piece(triangle, 0).Shape == PieceShape.Fragment;

    /// <summary>The triangle's piece of a material that the point is truly in, if it has at most one curve.</summary>
    private Piece? Holding(int triangle, Point point, int material)
    {
        Triangle shape = field.Mesh.Shape(triangle);
        foreach (Piece piece in cut.Pieces(triangle))
        {
            bool simple = piece.Material == material && piece.Shape != PieceShape.Fragment;
            bool usable = simple && cut.Area(piece, shape) > Speck * shape.Area;
            if (usable && (piece.IsWhole || materials.At(point) == material))
            {
                return piece;
            }
        }

        return null;
    }

    /// <summary>The best piece of a material near a point: the nearest in its own widths, then the largest.</summary>
    private Piece? Nearest(int start, Point point, int material)
    {
        List<Piece> candidates = Candidates(start, material);
        return candidates.Count == 0 ? null : candidates.MinBy(piece => Remoteness(piece, point));
    }

    private List<Piece> Candidates(int start, int material)
    {
        List<Piece> candidates = [];
        foreach (int triangle in Neighbourhood(start))
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                if (piece.Material == material)
                {
                    candidates.Add(piece);
                }
            }
        }

        return candidates;
    }

    private List<int> Neighbourhood(int start)
    {
        List<int> found = [start];
        int next = 0;
        for (int step = 0; step < Reach; step++)
        {
            for (int end = found.Count; next < end; next++)
            {
                for (int k = 0; k < 3; k++)
                {
                    HalfEdge edge = new(found[next], k);
                    HalfEdge twin = field.Mesh.Twin(edge);
                    bool adjoins = twin.Exists && !field.Mesh.IsSeam(edge);
                    if (adjoins && field.Mesh.Partition.Assembles(twin.Triangle) && !found.Contains(twin.Triangle))
                    {
                        found.Add(twin.Triangle);
                    }
                }
            }
        }

        return found;
    }

    private (double Distance, double Smallness) Remoteness(Piece piece, Point point)
    {
        Triangle shape = field.Mesh.Shape(piece.Triangle);
        Point offset = point - shape.Origin;
        double share = cut.Area(piece, shape) / shape.Area;
        if (!(share > 0))
        {
            return (double.MaxValue, 0);
        }

        // Fragments may lie either side of a slit or a thin layer, so the one that holds the point comes first.
        double outside = Outside(piece, point);
        bool holds = outside < Chord.Snap;
        bool inFragment = holds && piece.Shape == PieceShape.Fragment;
        double widths = inFragment ? Near : Math.Max(Near, FrameOf(piece, shape).Local(offset).Length);
        double penalty = share > Speck || inFragment ? 0 : Near;
        return (widths + (holds ? 0 : outside) + penalty, piece.Shape == PieceShape.Fragment ? -share : -1);
    }

    /// <summary>How far, in cells, a point is outside a fragment, or outside the triangle of any other piece.</summary>
    private double Outside(in Piece piece, Point point)
    {
        Triangle shape = field.Mesh.Shape(piece.Triangle);
        Point offset = point - shape.Origin;
        (double xi, double eta) = shape.Reference(offset);
        double outside = Math.Max(xi + eta - 1, -Math.Min(xi, eta));
        return piece.Shape == PieceShape.Fragment
            ? Math.Max(outside, -cut.Depth(piece, shape, offset) / shape.Diameter)
            : outside;
    }

    private Frame FrameOf(in Piece piece, in Triangle shape)
    {
        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = cut.Rule(piece, shape, points, stackalloc double[CutMesh.MaxRulePoints]);
        return Frame.Of(rule);
    }

    /// <summary>
    /// The chords of a thin curved layer may miss the true layer by many times its thickness. This gives the point that
    /// is as far across the discrete layer as the given one is across the true one.
    /// </summary>
    private Point? InThinLayer(in Piece piece, Point point)
    {
        Triangle shape = field.Mesh.Shape(piece.Triangle);
        Frame frame = FrameOf(piece, shape);
        double reach = Thin * shape.Diameter;
        if (frame.V.Length > reach)
        {
            return null;
        }

        // A wall of the layer gives a better direction across it than the axes of one needle do.
        Facet[] facets = cut.Facets(piece, []).ToArray();
        Facet wall = facets.MaxBy(facet => (facet.Kind != FacetKind.Joint, facet.Normal(shape).Length));
        Point across = wall.Normal(shape).Unit;
        Point onMesh = point + across.Dot(shape.Origin + frame.Centre - point) * across;
        int material = piece.Material;
        if (Span(onMesh, across, reach, at => materials.OnMesh(at) == material) is not var (back, ahead))
        {
            return null;
        }

        // A point that is not in the layer asks for the limit on the wall that it is nearer to.
        double fraction = across.Dot(point - onMesh) > 0 ? 1 : 0;
        double nudge = Math.Max(Chord.Snap * shape.Diameter, 16 * field.Mesh.Rounding);
        foreach (double shift in (ReadOnlySpan<double>)[0, nudge, -nudge])
        {
            if (Span(point + shift * across, across, reach, at => materials.At(at) == material) is var (behind, before))
            {
                fraction = Math.Clamp((behind - shift) / (behind + before), 0, 1);
                break;
            }
        }

        Point place = onMesh + (fraction * (back + ahead) - back) * across;
        return field.Mesh.Locate(place) < 0 ? null : place;
    }

    /// <summary>How far a thin region reaches behind and ahead of a point in it; null for any other.</summary>
    private static (double Behind, double Ahead)? Span(
        Point point, Point direction, double reach, Func<Point, bool> inside)
    {
        bool thin = inside(point) && !inside(point - reach * direction) && !inside(point + reach * direction);
        return thin ? (Exit(-direction), Exit(direction)) : null;

        double Exit(Point way)
        {
            const int Halvings = 48;
            double low = 0;
            double high = reach;
            for (int step = 0; step < Halvings; step++)
            {
                double middle = (low + high) / 2;
                (low, high) = inside(point + middle * way) ? (middle, high) : (low, middle);
            }

            return high;
        }
    }
}
