using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;
using MathNet.Numerics.LinearAlgebra;
using static DiFem.Tests.LinearAlgebra.ReferenceIteration;

namespace DiFem.Tests.LinearAlgebra;

public class SparseCholeskyTests
{
    [Fact]
    public void Random_graphs_agree_with_a_dense_factorisation()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 80; trial++)
        {
            int size = 1 + random.Next(trial < 10 ? 5 : 250);
            IEnumerable<Point> nodes = Enumerable.Range(0, size).Select(_ => new Point(random.Next(9), random.Next(9)));
            var network = new Network([.. nodes]);
            for (int edge = random.Next(6 * size); edge > 0; edge--)
            {
                network.Join(random.Next(size), random.Next(size), random.NextDouble());
            }

            for (int node = 0; node < size; node++)
            {
                network.Ground(node, 0.1);
            }

            SparseMatrix matrix = network.ToMatrix();
            double[][] units = Matrix<double>.Build.DenseIdentity(size).ToColumnArrays();
            var dense = Matrix<double>.Build.DenseOfColumnArrays(units.Select(unit => Multiply(matrix, unit)));
            double[] load = Load(matrix);
            double[] expected = dense.Cholesky().Solve(Vector<double>.Build.Dense(load)).ToArray();

            Assert.InRange(Distance(expected, Solution(matrix, network.Positions, load)), 0, 1e-12);
        }
    }

    [Theory]
    [InlineData("ring")]
    [InlineData("rings")]
    [InlineData("wide rings")]
    [InlineData("triangles")]
    [InlineData("periodic")]
    [InlineData("hub")]
    public void A_known_solution_is_recovered_bit_for_bit_on_any_number_of_threads(string shape)
    {
        Network network = Shape(shape);
        SparseMatrix matrix = network.ToMatrix();
        double[] expected = Load(matrix);
        double[] load = Multiply(matrix, expected);
        double[] actual = Solution(matrix, network.Positions, load);

        Assert.InRange(Distance(expected, actual), 0, 1e-9);
        Assert.Equal(actual, Solution(matrix, network.Positions, load, threads: 3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void Useless_positions_still_give_a_sparse_factor(double scatter)
    {
        SparseMatrix matrix = Network.Triangles(100, Media.Uniform).ToMatrix();
        var random = new Random(4);
        double Coordinate() => scatter * random.NextDouble();
        Position[] positions = [.. matrix.Leak.Select(_ => new Position(Coordinate(), Coordinate()))];
        double[] expected = Load(matrix);
        using var context = new SolveContext();
        var ordering = new NestedDissection(matrix, positions, new LevelOrder(matrix, context), context);
        var tree = new AssemblyTree(matrix, ordering, context);

        Assert.InRange(Distance(expected, Solution(matrix, positions, Multiply(matrix, expected))), 0, 1e-10);
        Assert.InRange(tree.FactorSize, 0, 100 * matrix.Size); // Even a banded factor has that many entries.
    }

    [Theory]
    [InlineData(8, 1e150)]
    [InlineData(8, 1e-150)]
    [InlineData(60, 1e150)]
    [InlineData(60, 1e-150)]
    public void Rows_of_wildly_different_scale_are_solved_to_full_accuracy(int side, double scale)
    {
        Network network = Network.Triangles(side, p => scale * Math.Pow(10, 40 - 80 * p.X));
        SparseMatrix matrix = network.ToMatrix();
        double[] expected = Load(matrix);

        Assert.InRange(Distance(expected, Solution(matrix, network.Positions, Multiply(matrix, expected))), 0, 1e-9);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(60)]
    public void A_singular_matrix_gets_a_positive_pivot_and_solves_a_consistent_load(int side)
    {
        Network network = Network.Of(Media.Grid(side, side, Rim.Neumann, Media.Uniform) with { Leaks = [] });
        SparseMatrix matrix = network.ToMatrix();
        double[] load = Multiply(matrix, Load(matrix));
        double[] ones = [.. load.Select(_ => 1.0)];

        Assert.InRange(Distance(load, Multiply(matrix, Solution(matrix, network.Positions, load))), 0, 1e-10);
        Assert.InRange(Dot(ones, Solution(matrix, network.Positions, ones)), 1, double.MaxValue);
    }

    [Fact]
    public void Empty_rows_get_zero_and_an_empty_matrix_is_accepted()
    {
        var network = new Network(new Point[2]).Ground(1, 4);

        Assert.Equal([0, 0.5], Solution(network.ToMatrix(), network.Positions, [7, 2]));
        Assert.Empty(Solution(new Network([]).ToMatrix(), [], []));
    }

    [Theory]
    [InlineData(5, double.NaN)]
    [InlineData(60, double.NaN)]
    [InlineData(60, double.PositiveInfinity)]
    public void An_entry_that_is_not_finite_throws(int side, double value)
    {
        Network network = Network.Triangles(side, Media.Uniform).Join(7, 8, value);

        Assert.Throws<SolverException>(() => Solution(network.ToMatrix(), network.Positions, new double[side * side]));
    }

    [Fact]
    public void A_factor_too_large_to_hold_is_refused()
    {
        // A random graph has no small separator, so a good share of its unknowns end in one dense front.
        const int Size = 200_000;
        var random = new Random(5);
        var network = new Network(new Point[Size]);
        for (int edge = 0; edge < 5 * Size; edge++)
        {
            network.Join(edge % Size, random.Next(Size), 1);
        }

        SparseMatrix matrix = network.ToMatrix();
        Assert.Throws<ArgumentOutOfRangeException>(() => Solution(matrix, network.Positions, new double[Size]));
    }

    [Fact]
    public void Cancellation_stops_the_factorisation()
    {
        Network network = Network.Triangles(40, Media.Uniform);
        SparseMatrix matrix = network.ToMatrix();
        using var context = new SolveContext(cancellation: new(canceled: true));

        Assert.Throws<OperationCanceledException>(() => SparseCholesky.Factor(matrix, network.Positions, context));
    }

    private static Network Shape(string name) => name switch
    {
        "ring" => Network.Rings(1, 3000, 4),
        "rings" => Network.Rings(60, 100, 3),
        "wide rings" => Network.Rings(9, 150, 20),
        "triangles" => Network.Triangles(190, Media.Uniform, anisotropy: 10),
        "periodic" => Network.Of(Media.Grid(171, 140, Rim.Periodic, Media.Uniform)),
        _ => Hub(),
    };

    // A mesh whose last node is also joined to every other.
    private static Network Hub()
    {
        Network network = Network.Triangles(50, Media.Uniform);
        for (int node = 0; node < 2500; node++)
        {
            network.Join(node, 2499, 1);
        }

        return network;
    }

    private static double[] Solution(SparseMatrix matrix, Position[] positions, double[] load, int threads = 1)
    {
        using var context = new SolveContext(threads);
        return SparseCholesky.Factor(matrix, positions, context).Applied(load);
    }
}
