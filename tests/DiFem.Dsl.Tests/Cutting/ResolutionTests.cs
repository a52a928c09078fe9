using DiFem.Tests.Problems;

namespace DiFem.Tests.Cutting;

public class ResolutionTests
{
    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0.004, 1)]
    [InlineData(0.02, 3)]
    public void A_lost_island_is_reported_with_a_cell_count_that_finds_it(double radius, int order)
    {
        var problem = new Discs { First = (0.3, 0.3, 0.2), Second = (0.8437, 0.7791, radius) };
        var error = Assert.Throws<UnresolvedInterfaceException>(() => problem.Solve(16, new() { Order = order }));
        Assert.InRange(double.Hypot(error.X - 0.8437, error.Y - 0.7791), 0, radius);
        Assert.Contains($"{error.SuggestedCells} cells", error.Message);
        Solution resolved = problem.Solve(error.SuggestedCells);
        Assert.Empty(resolved.Report.Warnings);
        Assert.Contains("between the mesh's vertices", Assert.Single(problem.Solve(16, new() { AllowUnresolved = true }).Report.Warnings));
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void A_lost_island_is_found_on_any_mesh_and_in_opaque_code(double radius)
    {
        Mesh polygon = Mesh.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], 9);
        Assert.Throws<UnresolvedInterfaceException>(() => new Discs { First = (0.4137, 0.5291, radius) }.Solve(polygon));
        Assert.Throws<UnresolvedInterfaceException>(() => new Opaque { Shape = (x, y) => double.Hypot(x - 0.4375, y - 0.5625) - radius }.Solve(8));
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(0.2)]
    public void Bounds_find_a_flaw_that_leaves_no_trace_on_its_surroundings(double halfLength) => Assert.All(Cases.Probes(20), p =>
        Assert.Throws<UnresolvedInterfaceException>(() => new Flaw { Centre = (0.3 + 0.4 * p.X, 0.3 + 0.4 * p.Y), Half = (1e-5, halfLength) }.Solve(8)));

    [Fact]
    public void A_crack_between_two_rows_of_vertices_is_reported() =>
        Assert.Throws<UnresolvedInterfaceException>(() => new Opaque { Shape = (x, _) => Math.Abs(x - 0.53) - 1e-3 }.Solve(16));

    [Fact]
    public void A_layer_or_gap_thinner_than_a_cell_gets_a_warning()
    {
        Assert.Contains("thinner than a cell", Assert.Single(new Annulus { Width = 1.1 * 2 / 64 }.Solve(64).Report.Warnings));
        Assert.Contains("thinner than a cell", Assert.Single(new Discs { First = (0.3, 0.5, 0.205), Second = (0.72, 0.5, 0.205) }.Solve(32).Report.Warnings));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(45)]
    [InlineData(25)]
    public void A_sharp_corner_raises_no_alarm(double degrees) => Assert.All(Cases.Probes(40), p =>
        Assert.Empty(new Wedge { Tip = (0.7 + p.X / 16, 0.5 + p.Y / 16), Degrees = degrees }.Solve(16).Report.Warnings));

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    [InlineData(0)]
    [InlineData(-1e-9)]
    public void A_grazing_cut_raises_no_alarm(double depth)
    {
        Assert.Empty(new Discs { First = (0.53, 0.5, 0.25 + depth) }.Solve(16).Report.Warnings);
        Assert.Empty(new Discs { First = (0.53, 1.25, 0.25 + depth), Second = (0.5, 0.3, 0.2) }.Solve(16).Report.Warnings);
    }

    [Fact]
    public void A_grazing_contact_that_matters_gets_a_warning()
    {
        Assert.Contains("contact", Assert.Single(new Fed { Shape = LevelSetField.FromCircles([(0.5, 0.701, 0.3)]) }.Solve(15).Report.Warnings));
        Assert.Contains("contact", Assert.Single(new Fed { Shape = LevelSetField.FromCircles([(0.5, 0.5, 0.5005)]) }.Homogenize(15).X.Report.Warnings));
    }

    [Fact]
    public void A_level_set_that_touches_zero_without_crossing_is_no_interface() =>
        Assert.Equal(0, new Opaque { Shape = (x, _) => (x - 0.5) * (x - 0.5) }.Solve(8).InterfaceLength);
}
