namespace DiFem.Hosting.Tests;

public sealed class SpaceTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_solve_gives_the_flux_through_layers_and_reads_a_point()
    {
        // The resistance is 0.6 + 1.4 / 7, and the area 1.5.
        var run = Invocation.Of<Slab>("solve --cells 8 --probe 0.3,0.4,0.4 --json --vtu", folder.PathOf("u.vtu"));
        Assert.Equal(1.5 / 0.8, run.Number("boundaryFlux", "ZMin"), 1e-7);
        Assert.Equal(0.9, run.Number("measures", "volumeMinus"), 1e-9);
        Assert.Equal(1.5, run.Number("measures", "interfaceArea"), 1e-9);
        Assert.Equal(0.5, run.Number("probe1", "u"), 1e-7);
        Assert.Equal(-1.25, run.Number("probe1", "fluxZ"), 1e-7);
        Assert.Contains("<VTKFile", File.ReadAllText(folder.PathOf("u.vtu")));
    }

    [Fact]
    public void Layers_reach_the_Wiener_bounds_and_each_field_has_a_file()
    {
        var run = Invocation.Of<Slab>("homogenize --cells 8 --json --vtu", folder.PathOf("u.vtu"));
        Assert.Equal(2.5, run.Number("tensor", "zz"), 1e-7);
        Assert.Equal(2.5, run.Number("tensor", "minor"), 1e-7);
        Assert.Equal(2.5, run.Number("wiener", "lowerZZ"), 1e-9);
        Assert.Equal(5.2, run.Number("tensor", "xx"), 1e-7);
        Assert.Equal(5.2, run.Number("wiener", "upperXX"), 1e-9);
        Assert.Equal(1 + 0.7 / (1 / 6.0 + 0.3 / 3), run.Number("hashinShtrikman", "lower"), 1e-9);
        Assert.Equal(7 + 0.3 / (-1 / 6.0 + 0.7 / 21), run.Number("hashinShtrikman", "upper"), 1e-9);
        Assert.Equal(["u-y.vtu", "u-z.vtu", "u.vtu"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_study_has_the_rates_of_order_one()
    {
        var run = Invocation.Of<Ball>("study --cells 12,24 --json");
        Assert.InRange(run.Number("errors", "l2Rate", 1), 1.7, 2.5);
        Assert.InRange(run.Number("errors", "gradientRate", 1), 0.85, 2);
    }

    [Theory]
    [InlineData("solve --order 2", "--order must be 1")]
    [InlineData("solve --accuracy 1%", "two dimensions only")]
    [InlineData("solve --mesh a.msh", "two dimensions only")]
    [InlineData("solve --probe 0.5,0.5", "<x,y,z>")]
    public void What_works_only_in_the_plane_is_refused(string words, string cause)
    {
        var run = Invocation.Of<Slab>(words);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void A_class_that_is_no_problem_is_refused() =>
        Assert.Contains("[InterfaceProblem]", Invocation.Of<SpaceTests>("solve").Error);
}
