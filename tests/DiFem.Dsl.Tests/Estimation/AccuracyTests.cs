using DiFem.Tests.Problems;
using static DiFem.Tests.Estimation.RangeTests;

namespace DiFem.Tests.Estimation;

public class AccuracyTests
{
    private const double Share = 1e-3;

    private static readonly SolveOptions Accurate = new() { Accuracy = Share };

    [Theory]
    [InlineData(100, 8)]
    [InlineData(100, 9)]
    [InlineData(1e3, 8)]
    [InlineData(1e3, 9)]
    [InlineData(1e6, 8)]
    [InlineData(1e6, 9)]
    public void A_checkerboard_is_reached_with_its_corners_on_vertices_or_inside_cells(double contrast, int cells) =>
        AssertReached(Math.Sqrt(contrast), new Checkerboard { Contrast = contrast }.Homogenize(cells, Accurate));

    [Fact]
    public void A_checkerboard_as_one_level_set_is_reached() =>
        AssertReached(10, new ShiftedCheckerboard().Homogenize(7, Accurate));

    [Fact]
    public void Kellogg_s_energy_and_field_are_reached()
    {
        Kellogg problem = new();
        Solution u = problem.Solve(9, Accurate);
        AssertReached(Kellogg.Energy, u);
        foreach ((double x, double y) in ((double, double)[])[(0.6, 0.3), (-0.4, 0.1), (0.05, 0.08), (-0.1, -0.03)])
        {
            Assert.Equal(problem.Wall(x, y), u.Value(x, y), 1e-3);
        }
    }

    [Fact]
    public void A_source_at_a_contact_is_covered()
    {
        // Keller's duality gives the flux with no source. By symmetry the source sends half of itself each way.
        Solution u = new Checkerboard { Heat = 6 }.Solve(6, Accurate);
        Assert.Empty(u.Report.Warnings);
        AssertHolds(10 + 1.5, u.Estimate().BoundaryFlux(Boundary.Left));
        Assert.Equal(10 + 1.5, u.BoundaryFlux(Boundary.Left), 0.03);
        Assert.Equal(3, u.BoundaryFlux(Boundary.Left) + u.BoundaryFlux(Boundary.Right), 1e-6);
    }

    [Fact]
    public void The_stripline_is_reached() => AssertReached(376.730 / 49.989, new Stripline().Solve(10, Accurate));

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    public void Obnosov_s_squares_take_under_2000_unknowns(int cells)
    {
        Homogenization cell = Lattice.OfSquares(1e3).Homogenize(cells, Accurate);
        AssertReached(Math.Sqrt(3001.0 / 1003), cell);
        Assert.InRange(cell.X.Report.Unknowns, 1, 2000);
    }

    [Theory, MemberData(nameof(Cases.Orders), MemberType = typeof(Cases))]
    public void A_higher_order_lies_within_the_range(int order)
    {
        Solution u = new Coaxial().Solve(6, Accurate with { Order = order });
        AssertReached(Coaxial.Capacitance, u);
        AssertHolds(u.Energy, u.Estimate().Energy, order == 1 ? Share * u.Energy : 0);
    }

    [Fact]
    public void A_cell_that_does_not_percolate_is_done_at_once()
    {
        Homogenization cell = new Scene(("Gap", Shape.Rectangle(0.3, 0.41, -1, 2), 0)).Homogenize(8, Accurate);
        Assert.Equal((0, 0), (cell.Tensor.XX, cell.X.Report.Warnings.Count));
        AssertHolds(0.89, (cell.Estimate().Lower.YY, cell.Estimate().Upper.YY));
    }

    [Fact]
    public void The_limit_on_unknowns_gives_a_warning_with_the_accuracy_reached()
    {
        Solution u = new Stripline().Solve(10, new() { Accuracy = 1e-6, MaxUnknowns = 1500 });
        Assert.InRange(u.Report.Unknowns, 750, 1500);
        Assert.Matches(@"MaxUnknowns = 1500, with an accuracy of ±0\.\d+%", Assert.Single(u.Report.Warnings));
    }

    [Fact]
    public void Progress_never_falls_and_can_stop_the_solve()
    {
        List<SolveProgress> steps = [];
        new Stripline().Solve(10, Accurate with { Progress = new Listener(steps.Add) });
        Assert.Equal(steps.OrderBy(step => step.Fraction).OrderBy(step => step.Phase), steps);
        Assert.Equal(new(SolvePhase.Done, 1), Assert.Single(steps, step => step.Phase == SolvePhase.Done));

        using CancellationTokenSource source = new();
        SolveOptions endless = new() { Accuracy = 1e-9, Progress = new Listener(step => Stop(step.Fraction > 0)) };
        Assert.ThrowsAny<OperationCanceledException>(() => new Stripline().Solve(10, endless, source.Token));

        void Stop(bool now) => source.CancelAfter(now ? 0 : Timeout.Infinite);
    }

    [Fact]
    public void A_plain_solve_counts_the_contacts_that_matter()
    {
        Assert.Contains("4 point contacts", Warning(new Checkerboard().Homogenize(8).X));
        Assert.Contains("4 point contacts", Warning(new ShiftedCheckerboard().Homogenize(33).X));
        Assert.Contains("1 point contact, such as near (0.5, 0.5)", Warning(new Checkerboard().Solve(9)));
        Assert.Contains("1 point contact", Warning(new Checkerboard { Gap = 1e-4 }.Solve(9)));
        Assert.Contains("2 point contacts", Warning(Lattice.OfDiscs(Math.PI / 4, 1e3).Homogenize(20).X));
        Assert.Empty(new Checkerboard { Contrast = 3 }.Solve(9).Report.Warnings);
        Assert.Empty(new Checkerboard { Gap = 0.1 }.Solve(32).Report.Warnings);
        Assert.Empty(Lattice.OfDiscs(0.78, 1e8).Homogenize(64).X.Report.Warnings);

        static string Warning(Solution solution) => Assert.Single(solution.Report.Warnings);
    }

    private static void AssertReached(double truth, Solution u)
    {
        Assert.Empty(u.Report.Warnings);
        AssertNarrow(truth, u.Energy, u.Estimate().Energy);
    }

    private static void AssertReached(double truth, Homogenization cell)
    {
        (SymmetricTensor lower, SymmetricTensor upper) = cell.Estimate();
        Assert.Empty(cell.X.Report.Warnings);
        AssertNarrow(truth, cell.Tensor.XX, (lower.XX, upper.XX));
        AssertNarrow(truth, cell.Tensor.YY, (lower.YY, upper.YY));
    }

    private static void AssertNarrow(double truth, double result, (double Lower, double Upper) range)
    {
        AssertHolds(truth, range);
        Assert.InRange((range.Upper - range.Lower) / (range.Upper + range.Lower), 0, Share);
        Assert.Equal(truth, result, 2 * Share * truth);
    }

    private sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }
}
