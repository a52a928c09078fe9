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
        Assert.Equal(20.0 / 11, Conductivity(Picture.Grey(64, 5, (i, _) => i < 32 ? 0 : 255), 1, 10, cells, order), 1e-8);
        Assert.Equal(5.5, Conductivity(Picture.Grey(5, 64, (_, j) => j < 32 ? 0 : 255), 1, 10, cells, order), 1e-8);
    }

    [Fact]
    public void A_barrier_one_pixel_wide_blocks_all_but_its_own_share()
    {
        Picture barrier = Picture.Grey(10, 10, (i, _) => i == 4 ? 0 : 255);
        Assert.Equal(1, Conductivity(barrier, 1e-9, 1, cells: 32, order: 1) * (0.1 / 1e-9 + 0.9), 1e-4);
    }

    // Between its mirror lines, one cell of a square array conducts as the whole array does. The value is Rayleigh's.
    [Theory]
    [InlineData(64, 1)]
    [InlineData(24, 2)]
    [InlineData(300, 1)]
    [InlineData(16, 4)]
    public void A_segmented_disc_gives_the_conductivity_of_a_square_array(int cells, int order)
    {
        Picture disc = Picture.Grey(256, 256, (i, j) => double.Hypot(i - 127.5, j - 127.5) < 256 * Math.Sqrt(0.3 / Math.PI) ? 0 : 1);
        Assert.Equal(1.652036, Conductivity(disc, 10, 1, cells, order), 3e-3);
    }

    private double Conductivity(
        Picture picture, double dark, double light, int cells, int order = 1)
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
