using DiFem.Fields;

namespace DiFem.Tests.Fields;

public class CircleFieldTests
{
    [Theory]
    [InlineData(1, 0.3, 0)]
    [InlineData(50, 0.2, 1)]
    [InlineData(2000, 0.005, 0)]
    [InlineData(2000, 0.3, 20)]
    public void The_value_is_the_least_signed_distance(int count, double radius, double octaves)
    {
        Random random = new(count);
        (double X, double Y, double R)[] circles = [.. Enumerable.Range(0, count).Select(_ =>
            (Math.Pow(Draw(), 3), Draw(), radius * Math.Pow(2, -octaves * Draw())))];
        LevelSetField field = LevelSetField.FromCircles(circles);

        Assert.All(FieldChecks.Points(500).Append(new(-40, 9)), p =>
            Assert.Equal(circles.Min(c => double.Hypot(p.X - c.X, p.Y - c.Y) - c.R), field.Value(p.X, p.Y), 1e-14));
        field.AssertBounds(slope: 1.001);
        field.AssertGradient();

        double Draw() => random.NextDouble();
    }

    [Theory]
    [InlineData(1e-100, 0)]
    [InlineData(1e100, 0)]
    [InlineData(1, 1e12)]
    public void Any_scale_and_offset_works(double scale, double offset)
    {
        LevelSetField field = LevelSetField.FromCircles([(offset, 0, scale), (offset + 8 * scale, 0, 2 * scale)]);
        Assert.Equal(4, field.Value(offset + 3 * scale, 4 * scale) / scale, 1e-14);
        Assert.Equal(1, field.Gradient(offset, 0).Length);
    }

    [Fact]
    public void No_circles_leave_everything_outside() => Assert.True(LevelSetField.FromCircles([]).Value(0, 0) > 0);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, -1)]
    [InlineData(0, double.PositiveInfinity)]
    [InlineData(double.NaN, 1)]
    public void A_bad_circle_is_named(double x, double radius)
    {
        (double, double, double)[] circles = [(0, 0, 1), (x, 0, radius)];
        Assert.Contains("Circle 1", Assert.Throws<ArgumentException>(() => LevelSetField.FromCircles(circles)).Message);
    }

    [Fact]
    public void Every_disc_that_meets_a_box_is_listed_even_under_another()
    {
        Random random = new(5);
        Disc[] discs = [.. FieldChecks.Points(400).Select(p => new Disc(p, 0.3 * Math.Pow(random.NextDouble(), 4)))];
        CircleField field = new(discs);
        foreach ((double x, double y) in FieldChecks.Points(100))
        {
            List<(Point Centre, double Radius)> found = [];
            field.CirclesMeeting(new(x, x + 0.02, y, y + 0.01), found);
            Assert.Equal(discs.Where(Meets).ToHashSet(), [.. found.Select(disc => new Disc(disc.Centre, disc.Radius))]);

            bool Meets(Disc disc)
            {
                Point nearest = new(Math.Clamp(disc.Centre.X, x, x + 0.02), Math.Clamp(disc.Centre.Y, y, y + 0.01));
                return (nearest - disc.Centre).Length <= disc.Radius;
            }
        }
    }
}
