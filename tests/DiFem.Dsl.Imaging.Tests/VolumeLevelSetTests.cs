namespace DiFem.Imaging.Tests;

public sealed class VolumeLevelSetTests : IDisposable
{
    private const double Radius = 13;

    private static readonly Point3 Centre = new(16.2, 17.7, 19.4);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_centre_keeps_its_side_in_every_format()
    {
        Random random = new(1);
        int[] greys = [.. Enumerable.Range(0, 7 * 6 * 5).Select(_ => 255 * random.Next(2))];
        Voxels noise = new(7, 6, 5, (i, j, k) => greys[i + 7 * (j + 6 * k)]);
        Box3D box = new(-7, 7, 1, 7, 0, 15);
        Solid[] solids =
        [
            ImageLevelSet.ReadVolume(folder.Write("a.tif", noise.Tif()), box),
            ImageLevelSet.ReadVolume(folder.Write("a.npy", noise.Npy("<f4", isFortran: true)), box),
            ImageLevelSet.ReadVolume(folder.Write("a.raw", noise.Raw()), (7, 6, 5), box),
        ];
        foreach ((int i, int j, int k) in noise.Places)
        {
            bool isDark = noise.Sample(i, j, k) == 0;
            Assert.All(solids, solid => Assert.Equal(isDark, solid.Value(2 * i - 6, j + 1.5, 3 * k + 1.5) < 0));
        }
    }

    // Unsmoothed, the radius scatters by 0.18 voxel.
    [Fact]
    public void The_stairs_of_a_segmented_ball_are_smoothed()
    {
        Solid ball = Read(Ball(Radius, distance => distance < 0 ? 0 : 1), "|b1");
        double[] errors = RadialErrors(ball);
        Assert.InRange(errors.Average(), -0.07, 0);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.125);
        Assert.Empty(ball.Warnings);
    }

    [Fact]
    public void A_grey_ball_is_found_within_a_fraction_of_a_voxel()
    {
        Random random = new(2);
        Voxels scan = Ball(Radius, distance => 20000 + 9000 * Math.Tanh(distance) + random.Next(-200, 200));
        Solid ball = Read(scan, "<u2");
        Assert.All(RadialErrors(ball), error => Assert.InRange(error, -0.1, 0.1));
        Assert.Empty(ball.Warnings);
    }

    [Theory]
    [InlineData(1, 1, 1, 0.1)]
    [InlineData(1, 8, 1, 0.15)]
    [InlineData(2, 2, 8, 0.1)]
    [InlineData(8, 8, 1, 0.01)]
    [InlineData(2, 8, 8, 0.01)]
    public void Specks_fibres_and_sheets_keep_their_volume(int nx, int ny, int nz, double tolerance)
    {
        const int Steps = 10;
        Voxels fine = new(8 * Steps, 8 * Steps, 8 * Steps, (_, _, _) => 0);
        foreach (int label in new[] { 0, 1 })
        {
            Solid solid = Read(new(8, 8, 8, (i, j, k) => In(i, nx) && In(j, ny) && In(k, nz) ? label : 1 - label));
            int inside = fine.Places.Count(p => (solid.Value(At(p.I), At(p.J), At(p.K)) < 0) == (label == 0));
            Assert.Equal(1, inside / Math.Pow(Steps, 3) / (nx * ny * nz), tolerance);
        }

        static bool In(int index, int count) => (index + 5) % 8 < count;

        static double At(int index) => (index + 0.5) / Steps;
    }

    [Fact]
    public void Smoothing_that_shrinks_a_material_draws_a_warning()
    {
        Solid grain = Read(Ball(4, distance => distance < 0 ? 0 : 255));
        Assert.Contains("Smoothing", Assert.Single(grain.Warnings));
    }

    [Theory]
    [InlineData("|u1", 20, 50 / 255.0)]
    [InlineData("<i2", -100, -250 / 65535.0)]
    [InlineData("<f8", 20, 50)]
    public void A_threshold_is_a_fraction_of_full_scale(string type, int slope, double threshold)
    {
        Solid solid = Read(new(3, 3, 12, (_, _, k) => slope * k), type, threshold);
        Assert.Equal(0, solid.Value(1, 2, 3), 1e-6);
        Assert.Equal(-Math.Sign(slope), Math.Sign(solid.Value(1, 2, 2.9)));
    }

    [Fact]
    public void A_sheet_that_ties_with_the_threshold_is_light_and_keeps_a_width()
    {
        int[] greys = [0, 20, 40, 60, 80, 100, 80, 60, 40, 20, 0];
        Solid solid = Read(new(2, 2, greys.Length, (_, _, k) => greys[k]), threshold: 100 / 255.0);
        Assert.True(solid.Value(1, 1, 5.1) > 0 && solid.Value(1, 1, 4.9) < 0);
    }

    [Fact]
    public void Layers_of_three_phases_are_judged_as_in_a_picture()
    {
        Solid merged = Read(new(4, 4, 15, (_, _, k) => k switch { < 5 => 0, < 10 => 200, _ => 255 }), threshold: 0.1);
        Assert.Equal(0, merged.Value(2, 2, 5), 1e-6);
        Assert.Contains("three phases", Assert.Single(Read(new(4, 4, 15, (_, _, k) => k / 5 * 85)).Warnings));

        Voxels labels = new(4, 4, 15, (_, _, k) => k / 5);
        Assert.Contains("ImageMaterials.ReadVolume", Assert.Throws<InputFormatException>(() => Read(labels)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => Read(labels, threshold: 128));
    }

    [Fact]
    public void A_voxel_that_is_not_a_number_is_light_with_a_warning()
    {
        Solid solid = Read(new(4, 4, 8, (i, j, k) => i + j + k == 0 ? double.NaN : k / 4), "<f4");
        Assert.True(solid.Value(0.5, 0.5, 0.5) > 0);
        Assert.Contains(solid.Warnings, warning => warning.Contains("NaN"));
    }

    private static Voxels Ball(double radius, Func<double, double> grey) =>
        new(34, 36, 38, (i, j, k) => grey((new Point3(i + 0.5, j + 0.5, k + 0.5) - Centre).Length - radius));

    private static double[] RadialErrors(Solid ball)
    {
        Random random = new(3);
        return [.. Enumerable.Range(0, 1000).Select(_ => ErrorAlong(new(Signed(), Signed(), Signed())))];

        double Signed() => random.NextDouble() - 0.5;

        double ErrorAlong(Point3 direction)
        {
            double error = 0;
            for (double step = 1; step > 1e-4; step /= 2)
            {
                error += ball.At(Centre + (Radius + error) / direction.Length * direction) < 0 ? step : -step;
            }

            return error;
        }
    }

    private Solid Read(Voxels voxels, string type = "|u1", double? threshold = null) =>
        ImageLevelSet.ReadVolume(folder.Write("a.npy", voxels.Npy(type)), voxels.Box, threshold);
}
