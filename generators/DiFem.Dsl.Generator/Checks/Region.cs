using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Runtime;
using Corner = (double X, double Y);

namespace DiFem.Generator.Checks;

/// <summary>
/// The domain as a polygon, and points in it. The points are irrational, so they miss poles, corners and lines of symmetry.
/// </summary>
internal sealed class Region
{
    private readonly IReadOnlyList<Corner> corners;

    private Region(IReadOnlyList<Corner> corners, bool isRectangle, bool isAssumed)
    {
        (this.corners, IsRectangle, IsAssumed) = (corners, isRectangle, isAssumed);
        (Left, Bottom) = (corners.Min(corner => corner.X), corners.Min(corner => corner.Y));
        (Width, Height) = (corners.Max(corner => corner.X) - Left, corners.Max(corner => corner.Y) - Bottom);
        SignedArea = Edges.Sum(edge => (edge.From.X - Left) * (edge.To.Y - Bottom) - (edge.To.X - Left) * (edge.From.Y - Bottom)) / 2;
    }

    public bool IsRectangle { get; }

    public bool IsAssumed { get; }

    public double Left { get; }

    public double Bottom { get; }

    public double Width { get; }

    public double Height { get; }

    public double SignedArea { get; }

    public double Size => Math.Min(Width, Height);

    /// <summary>A distance well above the rounding of a coordinate.</summary>
    public double Grain => 1e-14 * (Math.Abs(Left) + Math.Abs(Bottom) + Width + Height);

    public IEnumerable<(string Name, Corner From, Corner To)> Edges => corners.Select(
        (corner, index) =>
            (IsRectangle ? Domain.RectangleSides[index] : Domain.PolygonSide(index), corner, corners[(index + 1) % corners.Count]));

    public static Region? Of(Domain domain, Laboratory laboratory)
    {
        if (domain.Box?.Operands.Select(laboratory.Probe).OfType<Probe>().ToList() is not [_, _, _, _] bounds)
        {
            return domain.Polygon is null ? null : new(domain.Polygon, false, false);
        }

        var (left, right, bottom, top) = (bounds[0].At(default), bounds[1].At(default), bounds[2].At(default), bounds[3].At(default));
        return right > left && top > bottom && double.IsFinite(right - left + top - bottom)
            ? new([(left, bottom), (right, bottom), (right, top), (left, top)], true, bounds.Exists(bound => bound.IsAssumed))
            : null;
    }

    /// <summary>Multiples of two irrationals, which fill the bounding box evenly however few are taken.</summary>
    public IEnumerable<Sample> Interior(int count) => Enumerable.Range(1, count)
        .Select(k => new Sample(Left + Width * (k * 0.7548776662466927 % 1), Bottom + Height * (k * 0.5698402909980532 % 1), Grain))
        .Where(Contains);

    /// <summary>The point at a fraction of an edge, with the outward normal.</summary>
    public Sample Along(Corner from, Corner to, double fraction)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y, length = SignedArea > 0 ? double.Hypot(dx, dy) : -double.Hypot(dx, dy);
        return new(from.X + fraction * dx, from.Y + fraction * dy, Grain, dy / length, -dx / length);
    }

    public bool Contains(Sample point) => IsRectangle || Edges.Count(edge => edge.From.Y > point.Y != edge.To.Y > point.Y
        && point.X < edge.From.X + (point.Y - edge.From.Y) / (edge.To.Y - edge.From.Y) * (edge.To.X - edge.From.X)) % 2 == 1;

    /// <summary>The share of a cell of the bounding box that lies in the domain.</summary>
    public Interval Share(Sample centre, double radius) =>
        !IsRectangle && Edges.Any(edge => Distance(centre, edge.From, edge.To) <= radius)
            ? new(0, 1)
            : Interval.Of(Contains(centre) ? 1 : 0);

    /// <summary>With enough digits to find the point, however far the domain is from the origin.</summary>
    public string Describe(Sample point)
    {
        int Digits(double value) => 3 + (int)Math.Min(13, Math.Max(0, Math.Log10(Math.Abs(value) / Size) + 0.5));
        return $"({Findings.Figure(point.X, Digits(point.X))}, {Findings.Figure(point.Y, Digits(point.Y))})";
    }

    private static double Distance(Sample point, Corner from, Corner to)
    {
        double length = double.Hypot(to.X - from.X, to.Y - from.Y), tx = (to.X - from.X) / length, ty = (to.Y - from.Y) / length;
        double along = Math.Max(0, Math.Min(length, (point.X - from.X) * tx + (point.Y - from.Y) * ty));
        return double.Hypot(point.X - from.X - along * tx, point.Y - from.Y - along * ty);
    }
}
