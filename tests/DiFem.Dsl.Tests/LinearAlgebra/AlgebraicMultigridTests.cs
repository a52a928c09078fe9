using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Multigrid;
using static DiFem.Tests.LinearAlgebra.ReferenceIteration;

namespace DiFem.Tests.LinearAlgebra;

public class AlgebraicMultigridTests
{
    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(1e9, 1, false)]
    [InlineData(1e9, 1, true)]
    [InlineData(1e-9, 1, true)]
    [InlineData(1e3, 10, false)]
    public void Triangles_with_a_hundred_islands_converge_in_twenty_iterations(
        double contrast, double anisotropy, bool oneGround) =>
        AssertConverges(Network.Triangles(180, Media.Islands(contrast, 0.45), anisotropy, oneGround), 20);

    [Theory]
    [InlineData(1e150)]
    [InlineData(1e-150)]
    public void The_scale_of_the_matrix_does_not_matter(double scale) =>
        AssertConverges(Network.Triangles(100, _ => scale), 14);

    [Fact]
    public void A_scrambled_numbering_converges_as_well() =>
        AssertConverges(Scrambled(Network.Triangles(180, Media.Uniform)), 14);

    [Fact]
    public void Empty_rows_get_zero()
    {
        Network network = Network.Of(Media.Grid(100, 100, Rim.Dirichlet, Media.Uniform));
        SparseMatrix matrix = network.ToMatrix();
        double[] correction = Cycle(network, [.. network.Positions.Select(_ => 1.0)]);

        Assert.All(Enumerable.Range(0, matrix.Size), k => Assert.Equal(matrix.Diagonal(k) == 0, correction[k] == 0));
    }

    [Fact]
    public void A_diagonal_matrix_is_inverted()
    {
        var network = new Network(new Point[9000]);
        for (int node = 0; node < 9000; node++)
        {
            network.Ground(node, 4);
        }

        Assert.All(Cycle(network, [.. network.Positions.Select(_ => 1.0)]), x => Assert.Equal(0.25, x));
    }

    [Fact]
    public void The_cycle_is_symmetric_and_the_same_on_any_number_of_threads()
    {
        Network network = Scrambled(Network.Triangles(250, Media.Disc(100)));
        SparseMatrix matrix = network.ToMatrix();
        double[] a = Load(matrix, 1), b = Load(matrix, 2);
        double[] fromA = Cycle(network, a);

        Assert.Equal(1, Dot(a, Cycle(network, b)) / Dot(b, fromA), 1e-10);
        Assert.Equal(fromA, Cycle(network, a, threads: 3));
    }

    [Fact]
    public void An_entry_that_is_not_a_number_throws()
    {
        Network network = Network.Triangles(100, Media.Uniform).Join(500, 501, double.NaN);

        Assert.Throws<SolverException>(() => Cycle(network, new double[10000]));
    }

    private static Network Scrambled(Network network)
    {
        SparseMatrix matrix = network.ToMatrix();
        int[] place = [.. Enumerable.Range(0, matrix.Size)];
        new Random(1).Shuffle(place);
        var scrambled = new Network(new Point[matrix.Size]);
        for (int i = 0; i < matrix.Size; i++)
        {
            scrambled.Nodes[place[i]] = network.Nodes[i];
            scrambled.Ground(place[i], matrix.Leak[i]);
            for (int e = matrix.RowStart[i]; e < matrix.RowStart[i + 1]; e++)
            {
                scrambled.Join(place[i], place[matrix.Columns[e]], -matrix.Values[e] / 2);
            }
        }

        return scrambled;
    }

    private static double[] Cycle(Network network, double[] load, int threads = 1)
    {
        using var context = new SolveContext(threads);
        return AlgebraicMultigrid.Create(network.ToMatrix(), network.Positions, context).Applied(load);
    }

    private static void AssertConverges(Network network, int iterations)
    {
        using var context = new SolveContext();
        IPreconditioner cycle = AlgebraicMultigrid.Create(network.ToMatrix(), network.Positions, context);
        Convergence.AssertSolves(network, cycle, iterations);
    }
}
