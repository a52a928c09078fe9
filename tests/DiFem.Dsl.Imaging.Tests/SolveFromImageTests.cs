namespace DiFem.Imaging.Tests;

public sealed partial class SolveFromImageTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_uniform_image_conducts_as_its_material() =>
        Assert.Equal(3, Conductivity(Picture.Grey(5, 3, (_, _) => 0), dark: 3, light: 1, cells: 8), 1e-9);

    [Theory]
    [InlineData(8, 1)]
    [InlineData(7, 1)]
    [InlineData(7, 3)]
    public void Two_halves_conduct_in_series_and_in_parallel(int cells, int order)
    {
        Picture series = Picture.Grey(64, 5, (i, _) => i < 32 ? 0 : 255);
        Picture parallel = Picture.Grey(5, 64, (_, j) => j < 32 ? 0 : 255);
        Assert.Equal(20.0 / 11, Conductivity(series, 1, 10, cells, order), 1e-8);
        Assert.Equal(5.5, Conductivity(parallel, 1, 10, cells, order), 1e-8);
    }

    [Fact]
    public void A_barrier_one_pixel_wide_blocks_all_but_its_own_share()
    {
        Picture barrier = Picture.Grey(10, 10, (i, _) => i == 4 ? 0 : 255);
        Assert.Equal(1, Conductivity(barrier, 1e-9, 1, cells: 32, order: 1) * (0.1 / 1e-9 + 0.9), 1e-4);
    }

    // Between its mirror lines, one cell of a square array conducts as the array does. The value is Rayleigh's.
    [Theory]
    [InlineData(64, 1)]
    [InlineData(24, 2)]
    [InlineData(300, 1)]
    [InlineData(16, 4)]
    public void A_segmented_disc_gives_the_conductivity_of_a_square_array(int cells, int order)
    {
        double radius = 256 * Math.Sqrt(0.3 / Math.PI);
        Picture disc = Picture.Grey(256, 256, (i, j) => double.Hypot(i - 127.5, j - 127.5) < radius ? 0 : 1);
        Assert.Equal(1.652036, Conductivity(disc, 10, 1, cells, order), 3e-3);
    }

    // With a blended column the image is a grey one, and without it is segmented. The tie is a lone pixel or a line.
    [Theory]
    [InlineData(100, 0)]
    [InlineData(150, 0)]
    [InlineData(150, 1)]
    public void A_tie_with_the_threshold_is_light_and_wide_enough_to_resolve(int blend, int reach)
    {
        int[] columns = [100, 100, 100, 100, blend, 200];
        Picture picture = Picture.Grey(6, 5, (i, j) => i == 2 && Math.Abs(j - 2) <= reach ? 128 : columns[i]);
        LevelSetField phi = ImageLevelSet.Read(folder.Write("tie.png", picture.Png()), new(0, 1, 0, 1), 128 / 255.0);
        Sample sample = new() { Phi = phi, Dark = 1, Light = 10 };
        Solution coarse = sample.Solve(50), fine = sample.Solve(333);

        Assert.True(phi.Value(2.5 / 6, 0.5) > 0);
        Assert.Empty(fine.Report.Warnings);
        Assert.Equal(fine.BoundaryFlux(Boundary.Left), coarse.BoundaryFlux(Boundary.Left), 0.01);
    }

    [Fact]
    public void Every_solve_reports_the_doubts_about_its_image()
    {
        string path = folder.Write("three.tif", Picture.Grey(30, 30, (i, _) => i / 10 * 85).Tif());
        Box box = new(0, 1, 0, 1);
        Assert.All([ImageLevelSet.Read(path, box), ImageLevelSet.OpenTiff(path, box)], phi =>
        {
            Sample sample = new() { Phi = phi, Dark = 1, Light = 10 };
            Assert.All([8, 16], cells => Assert.Contains("three", Assert.Single(sample.Solve(cells).Report.Warnings)));
        });
    }

    private double Conductivity(Picture picture, double dark, double light, int cells, int order = 1)
    {
        LevelSetField phi = ImageLevelSet.Read(folder.Write("sample.png", picture.Png()), new(0, 1, 0, 1));
        Sample sample = new() { Phi = phi, Dark = dark, Light = light };
        return sample.Solve(cells, new() { Order = order }).BoundaryFlux(Boundary.Left);
    }

    [InterfaceProblem, Domain(0, 1, 0, 1)]
    private sealed partial class Sample
    {
        [Dirichlet(Boundary.Left)] const double Cold = 0;
        [Dirichlet(Boundary.Right)] const double Hot = 1;

        [LevelSet] public required LevelSetField Phi { get; init; }
        [Coefficient(Side.Minus)] public double Dark { get; init; }
        [Coefficient(Side.Plus)] public double Light { get; init; }
    }
}
