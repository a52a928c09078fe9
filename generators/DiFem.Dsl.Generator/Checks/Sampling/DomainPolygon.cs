using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Runtime;
using Corner = (double X, double Y);

namespace DiFem.Generator.Checks.Sampling;

/// <summary>
/// The domain as a polygon, and points in it. They are irrational, so they miss poles, corners and lines of symmetry.
/// </summary>
internal sealed class DomainPolygon
{
    /// <summary>Reciprocal powers of the plastic number, whose multiples fill a square evenly however few.</summary>
    private const double StrideX = 0.7548776662466927, StrideY = 0.5698402909980532;

    private readonly bool isRectangle;
    private readonly double signedArea;

    private DomainPolygon(IReadOnlyList<Corner> corners, bool isRectangle, bool isAssumed)
    {
        this.isRectangle = isRectangle;
        IsAssumed = isAssumed;
        Left = corners.Min(corner => corner.X);
        Bottom = corners.Min(corner => corner.Y);
        Width = corners.Max(corner => corner.X) - Left;
        Height = corners.Max(corner => corner.Y) - Bottom;
        Walls = [.. corners.Select((corner, k) => new Wall(Name(k), corner, corners[(k + 1) % corners.Count]))];
        signedArea = Walls.Sum(AreaUnder);

        string Name(int index) => isRectangle ? Domain.RectangleSides[index] : Domain.PolygonSide(index);
    }

    /// <summary>Whether it rests on the initial values of parameters.</summary>
    public bool IsAssumed { get; }

    public double Left { get; }

    public double Bottom { get; }

    public double Width { get; }

    public double Height { get; }

    public IReadOnlyList<Wall> Walls { get; }

    public double Area => Math.Abs(signedArea);

    public double CentroidX =>
        Left + Walls.Sum(wall => AreaUnder(wall) * (wall.From.X - Left + (wall.To.X - Left)) / 3) / signedArea;

    public double Size => Math.Min(Width, Height);

    /// <summary>A distance well above the rounding of a coordinate.</summary>
    public double Grain => 1e-14 * (Math.Abs(Left) + Math.Abs(Bottom) + Width + Height);

    /// <summary>A distance small beside any curvature, and large beside the gaps that a solve closes.</summary>
    public double SmallStep => 1e-6 * Size;

    public Cell Bounds => new(new(Left + Width / 2, Bottom + Height / 2, Grain), Width / 2, Height / 2);

    /// <summary>Null if the class has no domain, or its bounds are not known.</summary>
    public static DomainPolygon? Of(Domain domain, Evaluators evaluators)
    {
        if (domain.Polygon is not null)
        {
            return new(domain.Polygon, isRectangle: false, isAssumed: false);
        }

        var bounds = domain.Box?.Operands.Select(evaluators.Of).OfType<FormulaEvaluator>().ToList() ?? [];
        if (bounds.ConvertAll(bound => bound.At(default)) is not [var left, var right, var bottom, var top])
        {
            return null;
        }

        Corner[] corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
        bool isProper = right > left && top > bottom && double.IsFinite(right - left + top - bottom);
        return isProper ? new(corners, isRectangle: true, bounds.Exists(bound => bound.IsAssumed)) : null;
    }

    /// <summary>Those of so many points of the bounding box that are in the domain.</summary>
    public IEnumerable<Sample> Interior(int count) => Enumerable.Range(1, count)
        .Select(k => new Sample(Left + Width * (k * StrideX % 1), Bottom + Height * (k * StrideY % 1), Grain))
        .Where(Contains);

    /// <summary>The point at a fraction of a wall, with the outward normal.</summary>
    public Sample Along(Wall wall, double fraction)
    {
        double length = signedArea > 0 ? wall.Length : -wall.Length;
        double x = wall.From.X + fraction * wall.Dx;
        double y = wall.From.Y + fraction * wall.Dy;
        return new(x, y, Grain, wall.Dy / length, -wall.Dx / length);
    }

    public bool Contains(Sample point) => Walls.Count(wall => wall.PassesRightOf(point)) % 2 == 1;

    /// <summary>The share of a cell of the bounding box that lies in the domain.</summary>
    public Interval Share(Cell cell)
    {
        if (isRectangle)
        {
            return Interval.Of(1);
        }

        double radius = double.Hypot(cell.HalfWidth, cell.HalfHeight);
        bool isCrossed = Walls.Any(wall => wall.DistanceTo(cell.Centre) <= radius);
        return isCrossed ? new(0, 1) : Interval.Of(Convert.ToInt32(Contains(cell.Centre)));
    }

    /// <summary>With enough digits to find the point, however far the domain is from the origin.</summary>
    public string Describe(Sample point)
    {
        int Digits(double value) => 3 + (int)Math.Min(13, Math.Max(0, Math.Log10(Math.Abs(value) / Size) + 0.5));
        return $"({Findings.Figure(point.X, Digits(point.X))}, {Findings.Figure(point.Y, Digits(point.Y))})";
    }

    /// <summary>The signed area of the triangle between a wall and the corner of the bounding box.</summary>
    private double AreaUnder(Wall wall) => ((wall.From.X - Left) * wall.Dy - (wall.From.Y - Bottom) * wall.Dx) / 2;

    public sealed record Wall(string Name, Corner From, Corner To)
    {
        public double Dx => To.X - From.X;

        public double Dy => To.Y - From.Y;

        public double Length => double.Hypot(Dx, Dy);

        public bool PassesRightOf(Sample point) =>
            From.Y > point.Y != To.Y > point.Y && point.X < From.X + (point.Y - From.Y) / Dy * Dx;

        public double DistanceTo(Sample point)
        {
            double x = point.X - From.X;
            double y = point.Y - From.Y;
            double fraction = Math.Max(0, Math.Min(1, (x * (Dx / Length) + y * (Dy / Length)) / Length));
            return double.Hypot(x - fraction * Dx, y - fraction * Dy);
        }
    }
}
