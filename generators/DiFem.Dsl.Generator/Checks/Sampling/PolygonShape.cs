using DiFem.Generator.Model;
using DiFem.Runtime;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>A polygonal domain.</summary>
internal sealed class PolygonShape : DomainShape
{
    private PolygonShape(Vector least, Vector most, IEnumerable<Wall> walls)
        : base(2, least, most, walls)
    {
    }

    public override double Measure => Math.Abs(Walls.Sum(wall => AreaUnder(wall, Least)));

    public override double CentroidX
    {
        get
        {
            double Moment(Wall wall) => AreaUnder(wall, Least) * (2 * (wall.Origin.X - Least.X) + wall.Spans[0].X) / 3;
            return Least.X + Walls.Sum(Moment) / Walls.Sum(wall => AreaUnder(wall, Least));
        }
    }

    public static PolygonShape Of(IReadOnlyList<Vector> corners)
    {
        var least = Vector.Of(2, axis => corners.Min(corner => corner[axis]));
        var most = Vector.Of(2, axis => corners.Max(corner => corner[axis]));
        var walls = corners.Select(WallFrom).ToList();
        bool isClockwise = walls.Sum(wall => AreaUnder(wall, least)) < 0;
        return new(least, most, walls.Select(wall => isClockwise ? wall with { Normal = -1 * wall.Normal } : wall));

        Wall WallFrom(Vector corner, int index)
        {
            var span = corners[(index + 1) % corners.Count] - corner;
            return new(Domain.PolygonSide(index), corner, [span], new Vector(span.Y, -span.X) / span.Length);
        }
    }

    public override bool Contains(Sample point) => Walls.Count(wall => PassesRightOf(wall, point.Position)) % 2 == 1;

    public override Interval Share(Cell cell)
    {
        double radius = double.Hypot(cell.Reach.X, cell.Reach.Y);
        bool isCrossed = Walls.Any(wall => Distance(wall, cell.Centre.Position) <= radius);
        return isCrossed ? new(0, 1) : Interval.Of(Convert.ToInt32(Contains(cell.Centre)));
    }

    /// <summary>The signed area of the triangle between a wall and a point.</summary>
    private static double AreaUnder(Wall wall, Vector apex)
    {
        var from = wall.Origin - apex;
        return (from.X * wall.Spans[0].Y - from.Y * wall.Spans[0].X) / 2;
    }

    private static bool PassesRightOf(Wall wall, Vector point)
    {
        var offset = point - wall.Origin;
        var span = wall.Spans[0];
        return offset.Y < 0 != offset.Y < span.Y && offset.X < offset.Y / span.Y * span.X;
    }

    private static double Distance(Wall wall, Vector point)
    {
        var offset = point - wall.Origin;
        var direction = wall.Spans[0] / wall.Measure;
        double along = Math.Max(0, Math.Min(wall.Measure, offset.X * direction.X + offset.Y * direction.Y));
        return (offset - along * direction).Length;
    }
}
