using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Solving;

public class SolverTests
{
    private static readonly SolveOptions Multigrid = new() { Solver = LinearSolver.Multigrid };

    public static IEnumerable<object[]> SizesAndContrasts() =>
        from cells in new[] { 64, 255, 1024 }
        from beta in new[] { 1e-6, 1e-2, 10, 1e6 }
        select new object[] { cells, beta };

    [Theory]
    [MemberData(nameof(SizesAndContrasts))]
    public void Iterations_do_not_grow_with_the_mesh_or_the_contrast(int cells, double beta)
    {
        SolveOptions[] ways = cells > 300 ? [Multigrid] : [Multigrid, Multigrid with { GeneralPath = true }];
        foreach (SolveOptions options in ways)
        {
            Solution cylinder = new Cylinder { Inner = beta }.Solve(cells, options);
            Solution islands = new Islands { Beta = beta }.Solve(cells, options);
            foreach (Solution u in new[] { cylinder, islands })
            {
                Assert.InRange(u.Report.Iterations, 1, 25);
                Assert.InRange(u.Report.RelativeResidual, 0, 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(2, 1e-6)]
    [InlineData(3, 10)]
    [InlineData(4, 1e6)]
    public void High_order_iterations_do_not_grow_with_the_mesh(int order, double beta)
    {
        var cylinder = new Cylinder { Inner = beta };
        int Iterations(int cells) => cylinder.Solve(cells, Multigrid with { Order = order }).Report.Iterations;
        int coarse = Iterations(32);
        Assert.InRange(coarse, 1, 40);
        Assert.InRange(Iterations(96), 1, coarse + 4);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void Thin_layers_keep_the_iteration_count(double beta) => Assert.All(new[] { 1.45, 1.5, 2.5 }, width =>
    {
        var ring = new Annulus { Width = width * 2 / 128, Beta = beta };
        Assert.InRange(ring.Solve(128, Multigrid).Report.Iterations, 1, 25);
    });

    [Theory]
    [InlineData(Side.Minus)]
    [InlineData(Side.Plus)]
    public void The_stencil_and_the_general_path_are_one_discretisation(Side mixed)
    {
        Func<SolveOptions, Solution>[] solves =
        [
            o => new Ellipse { Contact = 0.05 }.Solve(37, o),
            o => new Ellipse { Centre = (0.9, 0.1) }.Solve(32, o),
            o => new Variable().Solve(30, o),
            o => new Patch { Degree = 3, Through = (0.5, 0.5), Normal = (1, 0) }.Solve(16, o),
            o => new Cooled().Solve(40, o),
            o => new Islands { Beta = 50 }.Solve(64, o),
            o => new Opaque { InnerHeat = (x, y) => x * y, Outer = (x, _) => 1 + x }.Solve(25, o),
            o => new Variable().Solve(Mesh.Rectangle(new(0, 1, 0, 1), 20, 33), o),
            o => new Ellipse { Centre = (0.9, 0.1), Contact = 0.1 }.Homogenize(32, o).Y,
        ];
        Assert.All(solves, solve =>
        {
            Solution stencil = solve(Multigrid with { MixedSide = mixed, Tolerance = 1e-12 });
            Solution general = solve(new() { MixedSide = mixed, Solver = LinearSolver.Cholesky });
            Assert.True(stencil.Report.Unknowns <= general.Report.Unknowns);
            Assert.DoesNotContain(stencil.Report.Warnings, warning => warning.Contains("went on"));
            Assert.All(Probes(), p => Assert.Equal(general.Value(p.X, p.Y), stencil.Value(p.X, p.Y), 1e-9));
            Assert.All(Probes(), p => Assert.Equal(general.Flux(p.X, p.Y).X, stencil.Flux(p.X, p.Y).X, 1e-7));
            Assert.All(Walls, wall => Assert.Equal(general.BoundaryFlux(wall), stencil.BoundaryFlux(wall), 1e-8));
        });
    }

    [Theory]
    [InlineData(1, 300, LinearSolver.Multigrid, false)]
    [InlineData(1, 150, LinearSolver.Multigrid, true)]
    [InlineData(1, 100, LinearSolver.Cholesky, false)]
    [InlineData(3, 60, LinearSolver.Multigrid, false)]
    public void Results_are_the_same_bit_for_bit_on_any_number_of_threads(
        int order, int cells, LinearSolver solver, bool general)
    {
        SolveOptions options = new() { Order = order, Solver = solver, GeneralPath = general };
        double[] Results(int threads)
        {
            Solution u = new Variable().Solve(cells, options with { Threads = threads });
            IEnumerable<double> values = Probes().Select(p => u.Value(p.X, p.Y));
            return [.. values, u.Energy, u.Errors().Total.L2, u.BoundaryFlux(Boundary.Left)];
        }

        double[] serial = Results(1);
        Assert.Equal(serial, Results(2));
        Assert.Equal(serial, Results(5));
    }

    [Fact]
    public void One_problem_and_one_workspace_serve_several_threads()
    {
        var problem = new Variable();
        SolveOptions shared = new() { Workspace = new() };
        double Solve(int k, SolveOptions options) =>
            problem.Solve(20 + 7 * (k % 5), options with { Order = 1 + k % 2 }).Value(0.6, 0.3);
        IEnumerable<int> runs = Enumerable.Range(0, 20);
        Assert.Equal(runs.Select(k => Solve(k, new())), runs.AsParallel().AsOrdered().Select(k => Solve(k, shared)));
    }

    [Theory]
    [InlineData(1, 32)]
    [InlineData(1, 200)]
    [InlineData(2, 32)]
    public void The_trickle_through_a_barrier_keeps_its_digits(int order, int cells)
    {
        Solution u = new Problems.Barrier().Solve(cells, Multigrid with { Order = order });
        Assert.Equal(1, u.BoundaryFlux(Boundary.Left) * (1e8 + 0.9), 1e-5);
        Assert.Equal(-1, u.BoundaryFlux(Boundary.Right) * (1e8 + 0.9), 1e-5);
        Assert.Empty(u.Report.Warnings);
    }

    [Fact]
    public void Stretched_cells_go_to_Cholesky() =>
        Assert.InRange(new Cylinder().Solve(Mesh.Rectangle(new(-2, 2, -2, 2), 200, 1600)).Report.Iterations, 1, 2);

    [Fact]
    public void A_tolerance_that_cannot_be_met_falls_back_or_throws()
    {
        SolveOptions options = Multigrid with { Tolerance = 1e-100 };
        SolveReport report = new Cylinder().Solve(32, options).Report;
        Assert.Contains(report.Warnings, warning => warning.Contains("went on with algebraic multigrid"));
        Assert.InRange(report.RelativeResidual, 0, 1e-100);
    }

    [Fact]
    public void Progress_rises_to_one_and_cancellation_stops_the_solve()
    {
        List<SolveProgress> seen = [];
        new Cylinder().Solve(128, new() { Progress = new Listener(seen.Add) });
        Assert.Equal(seen.Select(p => p.Fraction).Order(), seen.Select(p => p.Fraction));
        Assert.Equal(Enum.GetValues<SolvePhase>(), seen.Select(p => p.Phase).Distinct());
        Assert.Equal(1, seen[^1].Fraction);

        using var source = new CancellationTokenSource();
        seen.Clear();
        var listener = new Listener(progress =>
        {
            seen.Add(progress);
            if (progress.Fraction > 0.5)
            {
                source.Cancel();
            }
        });
        SolveOptions options = new() { Progress = listener };
        Assert.Throws<OperationCanceledException>(() => new Cylinder().Solve(128, options, source.Token));
        Assert.Single(seen, progress => progress.Fraction > 0.5);
    }

    private sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }
}
