using DiFem.Execution;
using DiFem.Fields;
using DiFem.Tests.Fields;

namespace DiFem.Imaging.Tests;

public sealed class ImageFieldTests : IDisposable
{
    private static readonly Box Unit = new(0, 1, 0, 1);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_top_row_is_at_the_top_and_dark_is_minus()
    {
        LevelSetField field = Read(Picture.Grey(8, 4, (i, j) => i < 2 && j < 2 ? 0 : 255), new(0, 2, 0, 1));
        Assert.True(field.Value(0.2, 0.8) < 0);
        Assert.True(field.Value(0.2, 0.2) > 0);
        Assert.True(field.Value(1.8, 0.8) > 0);
    }

    [Theory]
    [InlineData(0, 255, 8, null)]
    [InlineData(0, 1, 8, null)]
    [InlineData(0, 1, 8, 0.5)]
    [InlineData(0, 1, 16, 0.5)]
    [InlineData(0, 1, 1, 0.2)]
    [InlineData(30000, 30001, 16, null)]
    public void Two_halves_meet_exactly_in_the_middle(int dark, int light, int bits, double? threshold)
    {
        Picture halves = Picture.Grey(6, 1, (i, _) => i < 3 ? dark : light, bits);
        LevelSetField field = Read(halves, new(1, 4, 0, 1), threshold);
        double[] places = [-9, 2.5 - 1e-12, 2.5, 2.5 + 1e-12, 4];
        Assert.Equal([-1, -1, 0, 1, 1], places.Select(x => Math.Sign(field.Value(x, 0.3))));
    }

    [Theory]
    [InlineData(0, null, -1)]
    [InlineData(100, null, -1)]
    [InlineData(200, null, 1)]
    [InlineData(1, null, 1)]
    [InlineData(200, 0.9, -1)]
    [InlineData(51, 0.2, 1)]
    public void A_uniform_image_has_no_interface(int grey, double? threshold, int sign)
    {
        LevelSetField field = Read(Picture.Grey(5, 3, (_, _) => grey), Unit, threshold);
        var range = field.Bounds(new(0, 1), new(0, 1));
        Assert.Equal((sign, sign), (Math.Sign(range.Lower), Math.Sign(range.Upper)));
    }

    [Fact]
    public void A_threshold_is_a_fraction_of_full_scale()
    {
        // The ramp has the grey 255x at each pixel's centre.
        Picture ramp = Picture.Grey(256, 2, (i, _) => i);
        Assert.Equal(0, Read(ramp, new(-0.5 / 255, 255.5 / 255, 0, 1), 0.31).Value(0.31, 0.5), 1e-9);
        Assert.Contains("128 / 255.0", Assert.Throws<ArgumentOutOfRangeException>(() => Read(ramp, Unit, 128)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => Read(ramp, Unit, double.NaN));
        Assert.Throws<ArgumentException>(() => Read(ramp, default));
    }

    [Fact]
    public void Three_labels_need_a_threshold()
    {
        Picture labels = Picture.Grey(4, 1, (i, _) => i % 3);
        Assert.Contains("3 labels", Assert.Throws<InputFormatException>(() => Read(labels, Unit)).Message);
        Assert.Equal(0, Read(labels, Unit, 0.5 / 255).Value(0.75, 0.5));
    }

    [Fact]
    public void White_on_transparent_is_not_taken_for_blank()
    {
        Picture picture = new(2, 1, (i, _, c) => c == 0 ? 255 : 255 * i, Channels: 2);
        Assert.Throws<InputFormatException>(() => ImageLevelSet.Read(folder.Write("a.png", picture.Png(4)), Unit));
    }

    // Counting the pixels' edges would overstate the perimeter by 27%.
    [Theory]
    [InlineData(8, 0.003, 0.01)]
    [InlineData(1, 0.005, 0.02)]
    public void A_disc_keeps_its_area_and_perimeter(int samplesPerSide, double areaError, double perimeterError)
    {
        LevelSetField field = Read(Disc(samplesPerSide), Unit);
        Point[] contour = [.. Enumerable.Range(0, 3001)
            .Select(k => Crossing(field, new(double.CosPi(k / 1500.0), double.SinPi(k / 1500.0))))];

        double area = contour.Zip(contour[1..], (a, b) => a.Cross(b) / 2).Sum();
        double perimeter = contour.Zip(contour[1..], (a, b) => (b - a).Length).Sum();
        Assert.Equal(1, area / (Math.PI * 0.09), areaError);
        Assert.Equal(1, perimeter / (Math.PI * 0.6), perimeterError);
        field.AssertBounds(slope: 400);
        field.AssertGradient();
    }

    [Fact]
    public void One_pixel_features_keep_their_size()
    {
        Picture lineAndDot = Picture.Grey(8, 8, (i, j) => i == 1 || (i, j) == (5, 3) ? 0 : 255);
        LevelSetField field = Read(lineAndDot, new(0, 8, 0, 8));
        Assert.Equal((0, 0), (field.Value(1, 3.3), field.Value(2, 3.3)));
        int dark = Enumerable.Range(0, 400 * 400)
            .Count(k => field.Value(4.5 + k % 400 / 200.0, 3.5 + k / 400 / 200.0) < 0);
        Assert.Equal(1, dark / (200.0 * 200), 0.005);
    }

    [Fact]
    public void A_window_of_rows_gives_the_same_field()
    {
        Picture teeth = Picture.Grey(40, 200, (i, j) => 9 * i % 90 < j % 67 ? 0 : 255);
        string path = folder.Write("a.tif", teeth.Tif());
        LevelSetField whole = ImageLevelSet.Read(path, Unit);
        BandReader bands = ((DeferredField)ImageLevelSet.OpenTiff(path, Unit)).Open(Partition.Whole, 0, 1);
        LevelSetField part = bands(0.5, 0.7);
        Assert.All(FieldChecks.Points(3000).Where(p => p.Y is >= 0.5 and <= 0.7), p =>
            Assert.Equal(whole.Value(p.X, p.Y), part.Value(p.X, p.Y), 1e-12));
    }

    /// <summary>A disc of radius 0.3 about (0.503, 0.494), in greys 40 and 200, sampled n × n in a pixel.</summary>
    private static Picture Disc(int n)
    {
        return Picture.Grey(96, 96, (i, j) => (int)Math.Round(Enumerable.Range(0, n * n).Average(k => Grey(i, j, k))));

        int Grey(int i, int j, int k)
        {
            double x = (i + (k % n + 0.5) / n) / 96, y = 1 - (j + (k / n + 0.5) / n) / 96;
            return double.Hypot(x - 0.503, y - 0.494) < 0.3 ? 40 : 200;
        }
    }

    private static Point Crossing(LevelSetField field, Point direction)
    {
        double radius = 0.3;
        for (double step = 0.1; step > 1e-9; step /= 2)
        {
            radius -= step * Math.Sign(field.Value(0.503 + radius * direction.X, 0.494 + radius * direction.Y));
        }

        return radius * direction;
    }

    private LevelSetField Read(Picture picture, Box box, double? threshold = null) =>
        ImageLevelSet.Read(folder.Write("image.png", picture.Png()), box, threshold);
}
