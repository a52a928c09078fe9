using DiFem.Tests.Problems;

namespace DiFem.Tests.Solving;

public class ExtremeContrastTests
{
    private static readonly SolveOptions Multigrid = new() { Solver = LinearSolver.Multigrid };

    // Every solver, and every order.
    private static readonly (int Cells, SolveOptions Options)[] Ways =
    [
        (30, new() { Solver = LinearSolver.Cholesky }),
        (96, Multigrid),
        (72, Multigrid with { GeneralPath = true }),
        (17, new() { Order = 2 }),
        (14, Multigrid with { Order = 3 }),
        (13, new() { Order = 4 }),
    ];

    [Theory]
    [InlineData(1e9, 0, 1)]
    [InlineData(6e15, 1e6, 1)]
    [InlineData(1e24, -273.15, 1)]
    [InlineData(1e24, 0, 2)]
    public void The_flux_through_barriers_is_that_of_resistances_in_series(double metal, double offset, int barriers)
    {
        Sandwich problem = new() { Metal = metal, Offset = offset, Barriers = barriers };
        double flux = (problem.Hot - offset) / (0.2 * barriers + (1 - 0.2 * barriers) / metal);
        Assert.All(Ways, way => AssertFlux(flux, problem.Solve(way.Cells, way.Options)));
    }

    [Theory]
    [InlineData(1e24, 1e25, 1e6)]
    [InlineData(1e24, 2, 293)]
    [InlineData(1e13, 1e7, 0)]
    public void Robin_walls_add_their_resistance(double metal, double film, double offset)
    {
        CooledSandwich problem = new() { Metal = metal, Film = film, Offset = offset };
        double flux = 1 / (0.2 + 0.8 / metal + 2 / film);
        Assert.All(Ways, way => AssertFlux(flux, problem.Solve(way.Cells, way.Options)));
    }

    // Past a contrast c, the effective coefficient of separate discs changes by about 1 / c.
    [Fact]
    public void Discs_of_an_all_but_perfect_conductor_reach_their_limit() => Assert.All(Ways[..4], way =>
    {
        double limit = new Dots { Beta = 1e9 }.Homogenize(way.Cells, way.Options).Tensor.XX;
        Assert.Equal(1, new Dots { Beta = 1e24 }.Homogenize(way.Cells, way.Options).Tensor.XX / limit, 1e-7);
    });

    [Fact]
    public void Layers_have_the_harmonic_and_the_arithmetic_mean() => Assert.All(Ways[..4], way =>
    {
        SymmetricTensor tensor = new Sandwich { Metal = 1e24 }.Homogenize(way.Cells, way.Options).Tensor;
        Assert.Equal(1, 0.2 * tensor.XX, 1e-7);
        Assert.Equal(1, tensor.YY / 0.8e24, 1e-7);
    });

    [Fact]
    public void A_result_that_rests_on_a_contrast_past_the_limit_is_refused()
    {
        Action[] solves =
        [
            () => new Dots { Beta = 1e30 }.Homogenize(24),
            () => new Sandwich { Metal = 1e26 }.Solve(20),
        ];
        Assert.All(solves, solve =>
            Assert.Contains("the limit is 1e24", Assert.Throws<InvalidProblemException>(solve).Message));
    }

    [Fact]
    public void Voids_past_the_limit_are_solved_with_a_warning()
    {
        Homogenization voids = new Dots { Beta = 1e-30 }.Homogenize(24);

        Assert.Equal(new Dots { Beta = 1e-9 }.Homogenize(24).Tensor.XX, voids.Tensor.XX, 1e-8);
        Assert.Contains("the limit is 1e24", Assert.Single(voids.X.Report.Warnings));
    }

    [Fact]
    public void A_net_flux_that_cancellation_hides_is_warned_of()
    {
        Solution u = new Sandwich { Metal = 1e20, Tilt = 1 }.Solve(20);

        Assert.Contains("little but their rounding", Assert.Single(u.Report.Warnings));
    }

    private static void AssertFlux(double flux, Solution u)
    {
        Assert.Equal(-1, u.BoundaryFlux(Boundary.Left) / flux, 1e-7);
        Assert.Equal(1, u.BoundaryFlux(Boundary.Right) / flux, 1e-7);
        Assert.Equal(1, u.Flux(0.97, 0.4).X / flux, 1e-4);

        // Above order 1, multigrid may leave a floating metal to Cholesky.
        Assert.All(u.Report.Warnings, warning => Assert.EndsWith("went on with Cholesky.", warning));
    }
}
