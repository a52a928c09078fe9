namespace DiFem.Hosting.Tests;

public sealed class ProbeTests
{
    // The layers pass a flux of 2.5, so u is 2.5 x in the first.
    private const string Command = "solve --cells 8 --set Second=7 --probe 0.2,0.5 --probe 0.65,0";

    [Fact]
    public void A_probe_is_in_every_format()
    {
        var run = Invocation.Of<Layers>($"{Command} --json");
        Assert.Equal(0.5, run.Number("probe1", "u"), 1e-9);
        Assert.Equal(0.875, run.Number("probe2", "u"), 1e-9);
        Assert.Equal(-2.5, run.Number("probe2", "fluxX"), 1e-8);
        Assert.Matches(@"Probe 2, in Plus\s+x +0\.65\s+y +0\s+u +0\.875\s", Invocation.Of<Layers>(Command).Output);
        Assert.Contains("probe2.x,probe2.y,probe2.u,", Invocation.Of<Layers>($"{Command} --csv").Output);
    }

    [Theory]
    [InlineData("-1,0.5", "outside the domain")]
    [InlineData("0.75,0.5", "in the hole \"Gap\"")]
    public void A_probe_with_no_solution_is_null_with_a_warning(string point, string cause)
    {
        var run = Invocation.Of<Named>($"solve --cells 8 --json --probe {point}");
        Assert.Null(run.Results[0]!["probe1"]!["u"]);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void A_periodic_cell_is_probed_in_each_field()
    {
        var run = Invocation.Of<Layers>("homogenize --cells 8 --set Second=7 --probe 0.2,0.5 --json");
        Assert.Equal(-2.5, run.Number("probe1X", "fluxX"), 1e-8);
        Assert.Equal(-1, run.Number("probe1Y", "fluxY"), 1e-8);
    }

    [Fact]
    public void A_study_extrapolates_its_probes()
    {
        // The middle of the square, from its Fourier series.
        var run = Invocation.Of<Torsion>("study --cells 16,32,64 --probe 0.5,0.5 --json");
        Assert.Equal(0.0736713533, run.Number("extrapolated", "probe1.u", 2), 1e-6);
    }
}
