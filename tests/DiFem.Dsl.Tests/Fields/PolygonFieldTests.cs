using DiFem.Fields;
using Corners = (double X, double Y)[];

namespace DiFem.Tests.Fields;

public class PolygonFieldTests
{
    [Theory]
    [InlineData(1, 3, 0.5)]
    [InlineData(1, 2000, 0.5)]
    [InlineData(5, 12, 0.6)]
    [InlineData(300, 5, 0.03)]
    public void The_value_is_the_distance_signed_by_the_even_odd_rule(int count, int corners, double size)
    {
        Random random = new(corners);
        Corners[] rings = [.. Enumerable.Range(0, count).Select(_ => Star(random.NextDouble(), random.NextDouble()))];
        LevelSetField field = LevelSetField.FromPolygons(rings);

        Assert.All(FieldChecks.Points(300).Append(new(-40, 9)), p =>
            Assert.Equal(ByEverySide(rings, p), field.Value(p.X, p.Y), 1e-13));
        field.AssertBounds(slope: 1.001);
        field.AssertGradient();

        Corners Star(double x, double y) => [.. Enumerable.Range(0, corners)
            .Select(k => (Turn: 2.0 * k / corners, Radius: size * (0.7 + 0.3 * random.NextDouble())))
            .Select(p => (x + p.Radius * double.CosPi(p.Turn), y + p.Radius * double.SinPi(p.Turn)))];
    }

    [Fact]
    public void On_a_wall_the_gradient_points_out_of_the_material()
    {
        LevelSetField frame = LevelSetField.FromPolygons([Rectangle(0, 1, 0, 1), Rectangle(0.25, 0.75, 0.25, 0.75)]);
        Assert.Equal((0, new Point(-1, 0)), (frame.Value(0, 0.5), frame.Gradient(0, 0.5)));
        Assert.Equal((0, new Point(1, 0)), (frame.Value(0.25, 0.5), frame.Gradient(0.25, 0.5)));
        Assert.Equal(1, frame.Gradient(1, 1).Dot(new(1, 1)));
        Assert.Equal(0.25, frame.Value(0.5, 0.5));
    }

    [Fact]
    public void A_wall_that_two_rings_share_is_no_interface()
    {
        Corners[] rings = [Rectangle(0, 1, 0, 2), Rectangle(1, 2, 0, 0.5), Rectangle(1, 2, 0.5, 2)];
        LevelSetField tiles = LevelSetField.FromPolygons(rings);
        Assert.Equal(-1, tiles.Value(1, 1));
    }

    [Fact]
    public void Every_side_that_meets_a_box_is_listed()
    {
        Corners ring = [.. Enumerable.Range(0, 300).Select(k => Corner(k / 150.0, 0.3 + 0.2 * (k % 2)))];
        PolygonField field = (PolygonField)LevelSetField.FromPolygons([ring]);
        Random random = new(3);
        for (int k = 0; k < ring.Length; k++)
        {
            Point from = new(ring[k].X, ring[k].Y), to = new(ring[(k + 1) % 300].X, ring[(k + 1) % 300].Y);
            (double x, double y) = from + random.NextDouble() * (to - from);
            double size = Math.Pow(10, -1 - 8 * random.NextDouble());
            List<(Point From, Point To)> found = [];
            field.SidesMeeting(new(x, x + size, y - size, y), found);
            Assert.Single(found, side => side == (from, to) || side == (to, from));
        }

        static (double, double) Corner(double turn, double r) => (r * double.CosPi(turn), r * double.SinPi(turn));
    }

    [Fact]
    public void A_ring_without_area_is_named() => Assert.Contains("Polygon 1", Assert.Throws<ArgumentException>(() =>
        LevelSetField.FromPolygons([Rectangle(0, 1, 0, 1), [(0, 0), (1, 1), (0, 0)]])).Message);

    private static Corners Rectangle(double x0, double x1, double y0, double y1) =>
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)];

    private static double ByEverySide(Corners[] rings, Point p)
    {
        double distance = double.PositiveInfinity;
        int sign = 1;
        var sides = rings.SelectMany(ring => ring.Zip([.. ring[1..], ring[0]]));
        foreach (((double X, double Y) from, (double X, double Y) to) in sides)
        {
            Point a = new(from.X, from.Y), d = new Point(to.X, to.Y) - a;
            distance = Math.Min(distance, (a + Math.Clamp((p - a).Dot(d) / d.Dot(d), 0, 1) * d - p).Length);
            sign *= from.Y > p.Y != to.Y > p.Y && p.X < a.X + (p.Y - a.Y) / d.Y * d.X ? -1 : 1;
        }

        return sign * distance;
    }
}
