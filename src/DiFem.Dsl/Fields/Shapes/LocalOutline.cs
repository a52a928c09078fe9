using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Geometry;

namespace DiFem.Fields.Shapes;

/// <summary>
/// The shapes near one triangle, as regions bounded by smooth curves. Whatever stays clear of the triangle folds to a
/// constant. An instance is a reusable buffer for one thread.
/// </summary>
/// <param name="isTooSmall">Whether a disc could slip between the vertices of the mesh.</param>
internal sealed class LocalOutline(Func<Disc, bool> isTooSmall)
{
    // A polygon of the same area stands in for a small disc. With 16 sides it is within 1.3% of the radius.
    private const int SmallDiscSides = 16;

    private readonly List<Curve> curves = [];
    private readonly List<RegionNode> nodes = [];
    private readonly Point[] corners = new Point[3];

    /// <summary>The triangle's bounds, grown by more than the distance over which curves are snapped.</summary>
    public Box Box { get; private set; }

    public ReadOnlySpan<Point> Corners => corners;

    public ReadOnlySpan<Curve> Curves => CollectionsMarshal.AsSpan(curves);

    public ReadOnlySpan<RegionNode> Nodes => CollectionsMarshal.AsSpan(nodes);

    /// <summary>Room to list sides in, before <see cref="AddSides"/>.</summary>
    public List<(Point From, Point To)> Sides { get; } = [];

    /// <summary>Room to list discs in.</summary>
    public List<(Point Centre, double Radius)> Discs { get; } = [];

    public void Reset(ReadOnlySpan<Point> triangle, Box box)
    {
        triangle.CopyTo(corners);
        Box = box;
        curves.Clear();
        nodes.Clear();
    }

    /// <summary>Where a smooth field is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Region Inside(LevelSetField field, bool isStraight)
    {
        int sign = field.SignOver(Box);
        return sign == 0 ? Doubtful(field, isStraight) : Region.OfSign(sign);
    }

    /// <summary>As <see cref="Inside(LevelSetField, bool)"/>, for a field that is known not to keep clear.</summary>
    public Region Doubtful(LevelSetField field, bool isStraight) =>
        Inside(new Curve(field, isStraight, default, default));

    /// <summary>A disc, or its stand-in if the mesh could miss it.</summary>
    public Region Inside(CircleShape circle)
    {
        if (!isTooSmall(circle.Disc))
        {
            return Inside(circle, isStraight: false);
        }

        const double HalfAngle = Math.PI / SmallDiscSides;
        double inradius = circle.Disc.Radius * Math.Sqrt(HalfAngle / Math.Tan(HalfAngle));
        Region region = Region.Everywhere;
        for (int k = 0; k < SmallDiscSides; k++)
        {
            (double sin, double cos) = double.SinCosPi(2.0 * k / SmallDiscSides);
            Point normal = new(cos, sin);
            region = Intersection(region, Behind(circle.Disc.Centre + inradius * normal, normal));
        }

        return region;
    }

    /// <summary>The half-plane behind a line with a unit normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Region Behind(Point point, Point normal)
    {
        double distance = normal.Dot(Box.Middle() - point);
        double reach = (Math.Abs(normal.X) * Box.Width + Math.Abs(normal.Y) * Box.Height) / 2;
        return Math.Abs(distance) > reach
            ? Region.OfSign(Math.Sign(distance))
            : Inside(new Curve(null, true, point, point) { Normal = normal });
    }

    /// <summary>The inside of a polygon, whose sides near the triangle are listed in <see cref="Sides"/>.</summary>
    public Region Polygon(LevelSetField polygon)
    {
        if (Sides.Count == 0)
        {
            Point middle = Box.Middle();
            return polygon.Value(middle.X, middle.Y) < 0 ? Region.Everywhere : Region.Empty;
        }

        (int first, int end) = AddSides();
        return Add(new(RegionKind.Polygon, first, end, polygon));
    }

    /// <summary>Makes curves of the listed <see cref="Sides"/>, and gives the range of their indices.</summary>
    public (int First, int End) AddSides()
    {
        int first = curves.Count;
        foreach ((Point from, Point to) in Sides)
        {
            curves.Add(new(null, true, from, to) { Normal = (to - from).Normal.Unit });
        }

        return (first, curves.Count);
    }

    public Region Complement(Region part)
    {
        if (part.IsConstant)
        {
            return part == Region.Empty ? Region.Everywhere : Region.Empty;
        }

        return Add(new(RegionKind.Complement, part.Index, 0));
    }

    public Region Union(Region a, Region b) => Join(RegionKind.Union, a, b, neutral: Region.Empty);

    public Region Intersection(Region a, Region b) => Join(RegionKind.Intersection, a, b, neutral: Region.Everywhere);

    public Region Parity(Region a, Region b)
    {
        if (!a.IsConstant && !b.IsConstant)
        {
            return Add(new(RegionKind.Parity, a.Index, b.Index));
        }

        (Region constant, Region other) = a.IsConstant ? (a, b) : (b, a);
        return constant == Region.Empty ? other : Complement(other);
    }

    /// <summary>The intersection of two regions, kept as a sheet if they are the two sides of one curve.</summary>
    public Region Slab(Region a, Region b) => IsCurve(a) && IsCurve(b)
        ? Add(new(RegionKind.Slab, nodes[a.Index].First, nodes[b.Index].First))
        : Intersection(a, b);

    private bool IsCurve(Region region) => !region.IsConstant && nodes[region.Index].Kind == RegionKind.Inside;

    private Region Join(RegionKind kind, Region a, Region b, Region neutral)
    {
        if (a == neutral || b == neutral)
        {
            return a == neutral ? b : a;
        }

        if (a.IsConstant || b.IsConstant)
        {
            return a.IsConstant ? a : b;
        }

        return Add(new(kind, a.Index, b.Index));
    }

    private Region Inside(in Curve curve)
    {
        int index = curve.Field is null ? -1 : curves.IndexOf(curve);
        if (index < 0)
        {
            index = curves.Count;
            curves.Add(curve);
        }

        return Add(new(RegionKind.Inside, index, 0));
    }

    private Region Add(RegionNode node)
    {
        nodes.Add(node);
        return new(nodes.Count - 1);
    }
}
