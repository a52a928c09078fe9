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
        AssertWarns("between the mesh's vertices", problem.Solve(16, new() { AllowUnresolved = true }));
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void A_lost_island_is_found_on_any_mesh_and_in_opaque_code(double radius)
    {
        Mesh polygon = Mesh.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], 9);
        var disc = new Discs { First = (0.4137, 0.5291, radius) };
        var opaque = new Opaque { Shape = (x, y) => double.Hypot(x - 0.4375, y - 0.5625) - radius };
        Assert.Throws<UnresolvedInterfaceException>(() => disc.Solve(polygon));
        Assert.Throws<UnresolvedInterfaceException>(() => opaque.Solve(8));
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(0.2)]
    public void A_flaw_that_leaves_no_trace_on_its_surroundings_has_its_area(double halfLength)
    {
        foreach ((double x, double y) in Cases.Probes(20))
        {
            Solution u = new Flaw { Centre = (0.3 + 0.4 * x, 0.3 + 0.4 * y), Half = (1e-5, halfLength) }.Solve(8);
            Assert.Equal(1, u.Area(Side.Minus) / (4e-5 * halfLength), 1e-6);
        }
    }

    [Fact]
    public void A_crack_between_two_rows_of_vertices_is_reported()
    {
        var crack = new Opaque { Shape = (x, _) => Math.Abs(x - 0.53) - 1e-3 };
        Assert.Throws<UnresolvedInterfaceException>(() => crack.Solve(16));
    }

    [Fact]
    public void An_opaque_layer_or_gap_thinner_than_a_cell_gets_a_warning()
    {
        static double Disc(double x, double y) => double.Hypot(x, y - 0.5) - 0.205;
        var ring = new Opaque { Shape = (x, y) => Math.Abs(Disc(x - 0.5, y)) - 0.55 / 64 };
        var pair = new Opaque { Shape = (x, y) => Math.Min(Disc(x - 0.3, y), Disc(x - 0.72, y)) };
        AssertWarns("thinner than a cell", ring.Solve(64));
        AssertWarns("thinner than a cell", pair.Solve(32));
    }

    [Theory]
    [InlineData(1.1)]
    [InlineData(0.3)]
    [InlineData(0.01)]
    public void A_translated_layer_thinner_than_a_cell_has_its_drop(double cellsThick)
    {
        // The inner wall touches four grid lines at vertices, which is the worst case for chords.
        var ring = new Annulus { Width = cellsThick * 2 / 64 };
        Solution u = ring.Solve(64);
        Assert.Empty(u.Report.Warnings);
        for (int degrees = 0; degrees < 360; degrees++)
        {
            (double sin, double cos) = double.SinCosPi(degrees / 180.0);
            double At(double radius) => u.Value(radius * cos, radius * sin);
            Assert.Equal(1, (At(ring.Inner + ring.Width) - At(ring.Inner)) / ring.Drop, 0.01);
        }
    }

    [Fact]
    public void A_barrier_of_a_ten_thousandth_of_a_cell_has_its_resistance()
    {
        var ring = new Annulus { Width = 1e-4 * 2 / 64, Beta = 1e-6 };
        Solution u = ring.Solve(64);
        Assert.Empty(u.Report.Warnings);
        Assert.Equal(1, (u.Value(0.9, 0) - 0.81 - u.Value(0, 0)) / ring.Drop, 0.005);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(45)]
    [InlineData(25)]
    public void A_sharp_corner_raises_no_alarm(double degrees) => Assert.All(Cases.Probes(40), p =>
    {
        var wedge = new Wedge { Tip = (0.7 + p.X / 16, 0.5 + p.Y / 16), Degrees = degrees };
        Assert.Empty(wedge.Solve(16).Report.Warnings);
    });

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    [InlineData(0)]
    [InlineData(-1e-9)]
    public void A_grazing_cut_raises_no_alarm(double depth)
    {
        Assert.Empty(new Discs { First = (0.53, 0.5, 0.25 + depth) }.Solve(16).Report.Warnings);
        var overWall = new Discs { First = (0.53, 1.25, 0.25 + depth), Second = (0.5, 0.3, 0.2) };
        Assert.Empty(overWall.Solve(16).Report.Warnings);
    }

    [Fact]
    public void A_grazing_contact_that_matters_gets_a_warning()
    {
        AssertWarns("contact", new Fed { Shape = LevelSetField.FromCircles([(0.5, 0.701, 0.3)]) }.Solve(15));
        AssertWarns("contact", new Fed { Shape = LevelSetField.FromCircles([(0.5, 0.5, 0.5005)]) }.Homogenize(15).X);
    }

    [Fact]
    public void A_level_set_that_touches_zero_without_crossing_is_no_interface() =>
        Assert.Equal(0, new Opaque { Shape = (x, _) => (x - 0.5) * (x - 0.5) }.Solve(8).InterfaceLength);

    private static void AssertWarns(string words, Solution solution) =>
        Assert.Contains(words, Assert.Single(solution.Report.Warnings));
}
