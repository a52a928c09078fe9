using DiFem.Tests.Problems;

namespace DiFem.Tests.Materials;

public class HoleTests
{
    public static TheoryData<int, LinearSolver> Ways => new()
    {
        { 1, LinearSolver.Cholesky },
        { 1, LinearSolver.Multigrid },
        { 2, LinearSolver.Multigrid },
        { 3, LinearSolver.Cholesky },
    };

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_loose_part_has_mean_zero_and_leaves_the_rest_alone(int order, LinearSolver solver)
    {
        Solution u = new Moated().Solve(24, new() { Order = order, Solver = solver });
        Assert.Equal(0.41, u.BoundaryFlux(Boundary.Right), 1e-9);
        Assert.Equal(2.75, u.Value(0.25, 0.2), 1e-9);
        Assert.Equal(0, u.Over("Island").Min, 1e-9);
        Assert.Equal(0, u.Over("Island").Max, 1e-9);
    }

    [Fact]
    public void A_loose_part_that_is_heated_is_refused_with_its_place()
    {
        string message = Assert.Throws<InvalidProblemException>(() => new Moated { Heat = 1 }.Solve(24)).Message;
        Assert.Matches(@"around \(0\.[3-7]\d*, 0\.[5-9]\d*\)", message);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_cell_conducts_only_where_it_percolates(int order, LinearSolver solver)
    {
        SolveOptions options = new() { Order = order, Solver = solver };
        var stripes = new Scene(("Gap", Shape.Rectangle(0.3, 0.47, 0, 1), 0));
        SymmetricTensor striped = stripes.Homogenize(20, options).Tensor;
        Assert.Equal(0, striped.XX);
        Assert.Equal(0.83, striped.YY, 1e-9);

        var grain = new Scene(("Air", ~Shape.Circle(0.5, 0.5, 0.3), 0));
        Assert.Equal(default, grain.Homogenize(20, options).Tensor);
    }

    [Fact]
    public void An_array_of_holes_is_the_inverse_of_an_array_of_conductors()
    {
        // Keller's theorem, on the array of fraction 0.78 whose conductors give 35.933934.
        var holes = new Scene(("Pore", Shape.Circle(0.5, 0.5, Math.Sqrt(0.78 / Math.PI)), 0));
        Assert.Equal(1, 35.933934 * holes.Homogenize(96, new() { Order = 4 }).Tensor.XX, 1e-4);
    }

    [Theory]
    [InlineData(1, 0, 2e-3)]
    [InlineData(1, 5, 2e-3)]
    [InlineData(3, 5, 1e-6)]
    public void A_floating_conductor_takes_the_value_that_its_charge_gives(int order, double charge, double tolerance)
    {
        double inner = 3 * Math.Tau / Math.Log(0.5 / 0.2);
        double outer = Math.Tau / Math.Log(0.9 / 0.6);
        double level = (inner + charge) / (inner + outer);

        Solution u = new Triaxial { Charge = charge }.Solve(96, new() { Order = order });
        Assert.Equal(level, u.Over("Tube").Mean, tolerance);
        Assert.Equal(-charge, u.BoundaryFlux("Tube"), 1e-7);
        Assert.Equal(1, u.BoundaryFlux("Screen") / (outer * level), tolerance);
    }

    [Theory]
    [InlineData(1, 2e-3)]
    [InlineData(3, 1e-6)]
    public void An_axisymmetric_class_is_the_whole_revolution(int order, double tolerance)
    {
        double heat = 6 * 4 * Math.PI / 3 * 0.125;
        double film = 1 / (4 * 4 * Math.PI * 0.81);
        double shell = (1 / 0.5 - 1 / 0.9) / (4 * Math.PI * 2);
        double gap = 0.1 / Math.PI;
        double rise = heat * (film + shell + gap) + 0.25 / 10;

        Solution u = new Pellet().Solve(order == 1 ? 128 : 48, new() { Order = order });
        Assert.Empty(u.Report.Warnings);
        Assert.Equal(1, u.BoundaryFlux("Gas") / heat, tolerance);
        Assert.Equal(1, 6 * u.Over("Fuel").Measure / heat, tolerance);
        Assert.Equal(1, (u.Value(0, 0) - 20) / rise, tolerance);
        Assert.Equal(1, (u.Value(0.3, 0.4, "Fuel") - u.Value(0.3, 0.4, MaterialMap.Background)) / 0.1, 20 * tolerance);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.513)]
    public void A_slit_lets_nothing_through(double at)
    {
        Solution u = new Scene(("Slit", Shape.Rectangle(at, at, 0, 1), 0)).Solve(16);
        Assert.Equal(0, u.BoundaryFlux(Boundary.Right), 1e-12);
        Assert.Equal(1, u.Value(at - 1e-3, 0.3), 1e-12);
        Assert.Equal(0, u.Value(at + 1e-3, 0.3), 1e-12);
    }
}
