namespace DiFem.Hosting.Tests;

/// <summary>A square of side 1 with a unit source and cold walls.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Torsion
{
    public double Lid { get; init; }

    [Coefficient] const double Beta = 1;
    [Source] const double Heat = 1;
    [Dirichlet(Boundary.Left, Boundary.Right, Boundary.Bottom)] const double Cold = 0;
    [Dirichlet(Boundary.Top)] double Top => Lid;
}

public sealed class RangeTests
{
    // A quarter of the square's torsion constant, from its Fourier series.
    private static readonly double Energy = 1.0 / 12 - 16 / Math.Pow(Math.PI, 5)
        * Enumerable.Range(0, 200).Select(k => 2.0 * k + 1).Sum(n => Math.Tanh(n * Math.PI / 2) / Math.Pow(n, 5));

    [Fact]
    public void Results_have_ranges_unless_they_are_turned_off()
    {
        var run = Invocation.Of<Torsion>("solve --cells 16 --json");
        var range = run.Results[0]!["ranges"]!["measures"]!["energy"]!;
        Assert.InRange(Energy, (double)range["lower"]!, (double)range["upper"]!);
        Assert.Contains("ranges.boundaryFlux.Left.upper", Invocation.Of<Torsion>("solve --cells 4 --csv").Output);
        Assert.Null(Invocation.Of<Torsion>("solve --cells 4 --json --no-estimate").Results[0]!["ranges"]);
    }

    [Theory]
    [InlineData("1e-3")]
    [InlineData("0.1%")]
    public void An_accuracy_is_reached(string share)
    {
        var run = Invocation.Of<Torsion>($"solve --cells 4 --json --accuracy {share}");
        Assert.Equal(Energy, run.Number("measures", "energy"), 2e-3 * Energy);
    }

    [Fact]
    public void A_result_with_no_range_is_given_with_the_reason()
    {
        var run = Invocation.Of<Torsion>("solve --cells 8 --set Lid=1");
        Assert.Equal(0, run.Code);
        Assert.Contains("infinite", run.Error);
        Assert.Contains("energy", run.Output);
    }

    [Fact]
    public void A_study_with_no_exact_solution_extrapolates()
    {
        var run = Invocation.Of<Torsion>("study --cells 16,24,48 --json");
        Assert.Equal(2, run.Number("rate", "measures.energy", 2), 0.05);
        Assert.Equal(Energy, run.Number("extrapolated", "measures.energy", 2), 5e-5 * Energy);
        Assert.Matches(@"extrapolated +0\.03514", Invocation.Of<Torsion>("study").Output);
    }

    [Theory]
    [InlineData(8, @"0\.03\d \(0\.03\d\d to 0\.03\d\d\)")]
    [InlineData(128, @"0\.0351\d \(0\.0351\d\d to 0\.0351\d\d\)")]
    public void Only_the_last_digit_is_in_doubt(int cells, string text) =>
        Assert.Matches($"energy +{text}", Invocation.Of<Torsion>($"solve --cells {cells}").Output);
}
