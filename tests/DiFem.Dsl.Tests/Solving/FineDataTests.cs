using DiFem.Tests.Problems;

namespace DiFem.Tests.Solving;

public class FineDataTests
{
    private static readonly double[] Widths = [1e-6, 1e-3, 0.005, 0.02, 0.05, 0.2];

    public static TheoryData<int, int> Meshes => new() { { 32, 1 }, { 64, 1 }, { 203, 1 }, { 24, 3 } };

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_narrow_heater_is_right_or_warned_of(int cells, int order) =>
        Assert.All(Widths, width => AssertUnitOutflow(new() { Heater = width }, cells, order, "Inflow"));

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_small_source_is_right_or_warned_of(int cells, int order) =>
        Assert.All(Widths, width => AssertUnitOutflow(new() { Spot = width / 4 }, cells, order, "Heat"));

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_slab_written_into_the_coefficient_is_right_or_warned_of(int cells, int order) =>
        Assert.All(Widths, width =>
        {
            // A heater wider than the wall lets in a flux of one half.
            Solution u = new FineData { Slab = width, Heater = 2 }.Solve(cells, new() { Order = order });
            double resistance = 1 + 999 * width;
            AssertRightOrWarned(u, 2 * (u.Over(Boundary.Left).Mean - 300) / resistance, "Beta");
        });

    [Fact]
    public void A_warning_names_the_member_and_the_place()
    {
        string warning = Assert.Single(new FineData { Electrode = 0.002 }.Solve(64).Report.Warnings);
        Assert.StartsWith("'Wall' of FineData steps or varies within a cell near (1, 0.60", warning);
    }

    [Fact]
    public void Resolved_data_raise_no_alarm()
    {
        FineData[] problems =
        [
            new() { Waves = 30 },
            new() { Spot = 0.02 },
            new() { Electrode = 0.5 },
            new() { At = 0.5, Slab = 0.25, Heater = 0.125 },
        ];
        Assert.All(problems, problem => Assert.Empty(problem.Solve(64).Report.Warnings));
    }

    private static void AssertUnitOutflow(FineData problem, int cells, int order, string member)
    {
        Solution u = problem.Solve(cells, new() { Order = order });
        AssertRightOrWarned(u, u.BoundaryFlux(Boundary.Right), member);
    }

    private static void AssertRightOrWarned(Solution u, double ratio, string member)
    {
        bool warned = u.Report.Warnings.Any(warning => warning.StartsWith($"'{member}'", StringComparison.Ordinal));
        Assert.True(warned || Math.Abs(ratio - 1) < 0.01, $"{ratio} times the true value, with no warning");
    }
}
