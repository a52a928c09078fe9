using Corners = (double X, double Y)[];

namespace DiFem.Tests.Fields;

public class FieldWarningTests
{
    private static readonly Box Unit = new(0, 1, 0, 1);

    [Theory]
    [InlineData("polygon 0 crosses itself near (1, 1)", "00 22 20 02")]
    [InlineData("crosses itself", "00 11 22 20 11 02")]
    [InlineData("crosses itself", "00 22 20 11 02")]
    [InlineData("crosses itself", "00 11 31 42 40 31 11 02")]
    [InlineData("retraces itself", "00 20 22 02 00 20 22 02")]
    [InlineData("polygon 1 overlaps polygon 0", "00 20 22 02", "11 31 33 13")]
    [InlineData("polygon 1 overlaps polygon 0", "00 20 21 01", "10 30 31 11")]
    [InlineData("polygon 1 overlaps polygon 0", "00 20 22 02", "11 20 31 22")]
    [InlineData("polygon 1 repeats polygon 0", "00 20 22 02", "22 20 10 00 02 22")]
    public void Rings_that_cross_or_overlap_are_warned_of(string doubt, params string[] rings) =>
        Assert.Contains(doubt, Assert.Single(Polygons(rings).Warnings));

    [Theory]
    [InlineData("00 30 33 03", "11 21 22 12")]
    [InlineData("00 30 33 03", "10 20 21 11")]
    [InlineData("00 30 33 03", "00 21 12")]
    [InlineData("00 10 12 02", "10 20 21 11", "11 12 22 21")]
    [InlineData("00 10 11 01", "11 21 22 12")]
    [InlineData("00 30 33 03 00 11 12 22 21 11")]
    [InlineData("00 11 20 22 11 02")]
    [InlineData("00 00 10 20 22 00")]
    public void Rings_that_nest_or_touch_are_sound(params string[] rings) => Assert.Empty(Polygons(rings).Warnings);

    [Fact]
    public void Two_rectangles_are_warned_of_just_when_they_partly_overlap_or_are_equal()
    {
        Random random = new(4);
        for (int trial = 0; trial < 500; trial++)
        {
            Box a = Draw(), b = Draw();
            bool shareArea = a.XMin < b.XMax && b.XMin < a.XMax && a.YMin < b.YMax && b.YMin < a.YMax;
            bool isDoubtful = a == b || (shareArea && !Holds(a, b) && !Holds(b, a));
            Assert.Equal(isDoubtful, LevelSetField.FromPolygons([Outline(a), Outline(b)]).Warnings.Count > 0);
        }

        Box Draw()
        {
            int x = random.Next(3), y = random.Next(3);
            return new(x, x + random.Next(1, 4), y, y + random.Next(1, 4));
        }

        Corners Outline(Box box)
        {
            Corners ring = [(box.XMin, box.YMin), (box.XMax, box.YMin), (box.XMax, box.YMax), (box.XMin, box.YMax)];
            return random.Next(2) == 0 ? ring : [.. ring.Reverse()];
        }

        static bool Holds(Box a, Box b) => a.XMin <= b.XMin && b.XMax <= a.XMax && a.YMin <= b.YMin && b.YMax <= a.YMax;
    }

    [Theory]
    [InlineData("No shape meets", 500, 500, 200)]
    [InlineData("No shape meets", 1.5, 1.5, 0.7)]
    [InlineData("cover the whole", 100, 100, 200)]
    [InlineData(null, 1.5, 1.5, 0.71)]
    [InlineData(null, 0.5, 0.5, 0.7)]
    public void Circles_that_leave_no_interface_are_warned_of(string? doubt, double x, double y, double radius) =>
        AssertDoubt(doubt, LevelSetField.FromCircles([(x, y, radius), (-900, 0, 1)]), Unit);

    [Theory]
    [InlineData("No shape meets", "55 95 99")]
    [InlineData("No shape meets", "09 00 90 91 11 19")]
    [InlineData("cover the whole", "00 90 09")]
    [InlineData(null, "11 21 22 12")]
    [InlineData(null, "00 30 03")]
    public void Polygons_that_leave_no_interface_are_warned_of(string? doubt, string ring) =>
        AssertDoubt(doubt, Polygons(ring), new(1, 2, 1, 2));

    [Theory]
    [InlineData("reaches beyond", 0, 0.001)]
    [InlineData("reaches beyond", 0.5, 1.5)]
    [InlineData(null, 0.05, 0.95)]
    [InlineData(null, -1, 2)]
    public void A_grid_that_falls_short_of_the_domain_is_warned_of(string? doubt, double from, double to) =>
        AssertDoubt(doubt, LevelSetField.FromGrid(new double[10, 10], new(0, 1, from, to)), Unit);

    private static void AssertDoubt(string? doubt, LevelSetField field, Box domain)
    {
        if (doubt is null)
        {
            Assert.Empty(field.WarningsOn(domain));
        }
        else
        {
            Assert.Contains(doubt, Assert.Single(field.WarningsOn(domain)));
        }
    }

    /// <summary>Rings whose corners are each written as two digits, x and y.</summary>
    private static LevelSetField Polygons(params string[] rings) => LevelSetField.FromPolygons(rings.Select(ring =>
        Array.ConvertAll(ring.Split(' '), xy => (char.GetNumericValue(xy[0]), char.GetNumericValue(xy[1])))));
}
