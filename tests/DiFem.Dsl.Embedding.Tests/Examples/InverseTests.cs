using Inverse;

namespace DiFem.Embedding.Tests.Examples;

public class InverseTests
{
    [Theory, InlineData(0.3, 0.7, 0.1), InlineData(0.55, 0.45, 0.22), InlineData(0.7, 0.5, 0.13)]
    public void The_inclusion_is_recovered_to_a_tenth_of_a_cell_from_readings_made_at_another_order(
        double x, double y, double radius)
    {
        double[] measured = new Experiment(cells: 30, new() { Order = 3 }).Read(new(x, y, radius));

        (Disc found, _) = Recovery.Fit(new(cells: 64, new() { Workspace = new() }), measured);

        Assert.Equal(x, found.X, 0.1 / 64);
        Assert.Equal(y, found.Y, 0.1 / 64);
        Assert.Equal(radius, found.Radius, 0.1 / 64);
    }

    [Theory, InlineData(16, 1), InlineData(64, 1), InlineData(20, 2)]
    public void Earlier_solutions_stay_valid_while_the_workspace_is_reused(int cells, int order)
    {
        static Specimen Moved(int step) => new(new Disc(0.3 + 0.02 * step, 0.45, 0.2 - 0.004 * step), angle: step);
        Specimen[] specimens = [.. Enumerable.Range(0, 20).Select(Moved)];
        SolveOptions alone = new() { Order = order };
        SolveOptions reusing = alone with { Workspace = new() };

        // Nothing is asked of a solution until every later solve has had its buffers.
        Solution[] solutions = Array.ConvertAll(specimens, specimen => specimen.Solve(cells, reusing));

        Assert.Equal(specimens.Select(specimen => Figures(specimen.Solve(cells, alone))), solutions.Select(Figures));
    }

    [Fact]
    public async Task The_program_finds_the_hidden_disc_through_noise()
    {
        string output = await Checkout.Example("Inverse").Succeed();

        static bool Close(double hidden, double found) => Math.Abs(hidden - found) < 0.1 / 64;
        Assert.Equal(Printed.After("hidden", output), Printed.After("found", output), Close);
    }

    [Fact]
    public async Task The_memory_report_covers_the_solves_asked_for()
    {
        double[][] rows = Printed.Rows(await Checkout.Example("Inverse", "memory", "20").Succeed());

        Assert.Equal([32, 64, 256], rows.Where(row => row.Length == 4).Select(row => row[0]));
        Assert.Equal(20, rows[^1][0]);
    }

    private static double[] Figures(Solution u)
    {
        IEnumerable<double> profile = Enumerable.Range(0, 101).Select(k => u.Value(k / 100.0, 0.4));
        return [u.Energy, u.Area(Side.Minus), u.InterfaceLength, u.BoundaryFlux(Boundary.Left), .. profile];
    }
}
