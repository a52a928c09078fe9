using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Multigrid;
using static DiFem.Tests.LinearAlgebra.ReferenceIteration;

namespace DiFem.Tests.LinearAlgebra;

public class StencilMultigridTests
{
    [Theory]
    [InlineData(Rim.Dirichlet, 129, 129)]
    [InlineData(Rim.Dirichlet, 200, 131)]
    [InlineData(Rim.Dirichlet, 17, 700)]
    [InlineData(Rim.Neumann, 130, 97)]
    [InlineData(Rim.Neumann, 1, 500)]
    [InlineData(Rim.Neumann, 1, 1)]
    [InlineData(Rim.Periodic, 128, 128)]
    [InlineData(Rim.Periodic, 129, 250)]
    [InlineData(Rim.Periodic, 17, 301)]
    [InlineData(Rim.Periodic, 300, 2)]
    [InlineData(Rim.Periodic, 1, 40)]
    public void Any_shape_of_grid_converges_in_ten_iterations(Rim rim, int columns, int rows) =>
        AssertConverges(Media.Grid(columns, rows, rim, Media.Disc(10)), 10);

    [Fact]
    public void Every_size_near_a_vector_boundary_converges()
    {
        for (int columns = 28; columns < 70; columns++)
        {
            AssertConverges(Media.Grid(columns, 100 - columns, (Rim)(columns % 3), Media.Uniform), 10);
            AssertConverges(Media.Grid(columns, columns + 1, Rim.Periodic, Media.Disc(1e12)), 14);
        }
    }

    [Theory]
    [InlineData(1e6, 0.3, 1)]
    [InlineData(1e6, 0.49, 1)]
    [InlineData(1e9, 0.45, 1)]
    [InlineData(1e-6, 0.45, 1)]
    [InlineData(1e6, 0.3, 2)]
    public void A_hundred_islands_converge_in_fourteen_iterations(double contrast, double radius, double aspect) =>
        AssertConverges(Media.Grid(300, 300, Rim.Dirichlet, Media.Islands(contrast, radius), aspect), 14);

    [Theory]
    [InlineData(Rim.Dirichlet, 0.8)]
    [InlineData(Rim.Dirichlet, 3)]
    [InlineData(Rim.Periodic, 1.5)]
    public void Islands_that_nearly_touch_at_any_angle_converge_in_fourteen_iterations(Rim rim, double gapInCells) =>
        AssertConverges(Media.Grid(301, 301, rim, Media.Packing(1e6, gapInCells / 301)), 14);

    [Theory]
    [InlineData(Rim.Dirichlet)]
    [InlineData(Rim.Periodic)]
    public void The_cycle_is_symmetric(Rim rim)
    {
        // This contrast calls for double precision, in which symmetry holds to rounding.
        GridOperator grid = Media.Grid(150, 141, rim, Media.Disc(1e-12));
        SparseMatrix matrix = Network.Of(grid).ToMatrix();
        double[] a = Load(matrix, 1), b = Load(matrix, 2);

        Assert.Equal(1, Dot(a, Cycle(grid, b)) / Dot(b, Cycle(grid, a)), 1e-12);
    }

    [Theory]
    [InlineData(Rim.Dirichlet)]
    [InlineData(Rim.Periodic)]
    public void Threads_and_reused_memory_change_no_bit_and_the_inputs_are_untouched(Rim rim)
    {
        GridOperator grid = Media.Grid(900, 701, rim, p => 1 + p.X * p.Y);
        var random = new Random(1);
        double[] load = [.. grid.East.Select(_ => random.NextDouble())];
        double[] inputs = [.. grid.East, .. grid.North, .. load];
        double[] expected = Cycle(grid, load);
        var workspace = new Workspace();
        Cycle(grid, [.. load.Select(_ => double.NaN)], threads: 5, workspace);

        Assert.True(expected.AsSpan().SequenceEqual(Cycle(grid, load, threads: 5, workspace)));
        Assert.True(inputs.AsSpan().SequenceEqual([.. grid.East, .. grid.North, .. load]));
        Assert.True(expected.All(double.IsFinite));
    }

    [Theory]
    [InlineData(1e100, 1e-120)]
    [InlineData(1e-100, 1e150)]
    public void The_result_scales_with_the_data(double conductance, double size)
    {
        GridOperator grid = Media.Grid(100, 100, Rim.Dirichlet, Media.Uniform);
        GridOperator scaled = Media.Grid(100, 100, Rim.Dirichlet, _ => conductance);

        // One entry towers over all the others, and so over any sample of them.
        double[] load = [.. Enumerable.Range(0, grid.Size).Select(k => k == 5051 ? 1 : 1e-60)];
        double[] actual = Cycle(scaled, [.. load.Select(r => r * size)]);

        Assert.InRange(Distance(Cycle(grid, load), [.. actual.Select(x => x * conductance / size)]), 0, 1e-5);
    }

    [Fact]
    public void Nodes_that_are_not_unknowns_get_zero_whatever_their_residual()
    {
        GridOperator grid = Media.Grid(90, 90, Rim.Dirichlet, p => (p - new Point(0.4, 0.6)).Length < 0.2 ? 0 : 1);
        SparseMatrix matrix = Network.Of(grid).ToMatrix();
        double[] correction = Cycle(grid, [.. grid.East.Select(_ => 1.0)]);

        Assert.All(Enumerable.Range(0, grid.Size), k => Assert.Equal(matrix.Diagonal(k) == 0, correction[k] == 0));
        AssertConverges(grid, 10);
    }

    [Fact]
    public void A_conductance_that_is_not_a_number_throws()
    {
        GridOperator grid = Media.Grid(50, 50, Rim.Dirichlet, Media.Uniform);
        grid.North[777] = double.NaN;

        Assert.Throws<SolverException>(() => Cycle(grid, new double[grid.Size]));
    }

    private static double[] Cycle(GridOperator grid, double[] load, int threads = 1, Workspace? workspace = null)
    {
        using var context = new SolveContext(threads, workspace);
        return StencilMultigrid.Create(grid, context).Applied(load);
    }

    private static void AssertConverges(GridOperator grid, int iterations)
    {
        using var context = new SolveContext();
        Convergence.AssertSolves(Network.Of(grid), StencilMultigrid.Create(grid, context), iterations);
    }
}
