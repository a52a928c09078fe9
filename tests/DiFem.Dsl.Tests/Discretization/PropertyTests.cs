using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Runtime;
using DiFem.Solving;
using DiFem.Solving.Planar;
using DiFem.Tests.Problems;
using MathNet.Numerics.LinearAlgebra;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Discretization;

public class PropertyTests
{
    [Theory]
    [InlineData(1, 600)]
    [InlineData(2, 200)]
    [InlineData(3, 100)]
    [InlineData(4, 100)]
    public void The_patch_test_holds_for_random_lines(int order, int trials)
    {
        var random = new Random(order);
        for (int trial = 0; trial < trials; trial++)
        {
            // Lines that pass a vertex at any small distance, at any angle or nearly along the mesh.
            bool anyAngle = random.Next(2) == 0;
            double angle = anyAngle ? random.NextDouble() * Math.Tau : random.Next(8) * Math.PI / 4 + Tiny(random);
            double contrast = Math.Pow(10, random.Next(-9, 10));
            var patch = new Patch
            {
                Degree = order,
                Through = (random.Next(1, 6) / 6.0 + Tiny(random), random.Next(1, 6) / 6.0 + Tiny(random)),
                Normal = (Math.Cos(angle), Math.Sin(angle)),
                Inner = Math.Max(contrast, 1),
                Outer = Math.Max(1 / contrast, 1),
                Contact = random.Next(2) * random.NextDouble(),
            };
            LinearSolver solver = trial % 2 == 0 ? LinearSolver.Cholesky : LinearSolver.Multigrid;
            SolveOptions options = new() { Order = order, Solver = solver };
            AssertExact(patch.Solve(6, options), 1e-7, (trial, patch.Through, patch.Normal, contrast, patch.Contact));
        }
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 60)]
    [InlineData(4, 30)]
    public void Fluxes_are_conserved_round_random_ellipses(int order, int trials)
    {
        var random = new Random(10 + order);
        for (int trial = 0; trial < trials; trial++)
        {
            Ellipse ellipse = RandomEllipse(random, 12);
            LinearSolver solver = trial % 2 == 0 ? LinearSolver.Cholesky : LinearSolver.Multigrid;
            Solution u = ellipse.Solve(12, new() { Order = order, AllowUnresolved = true, Solver = solver });
            double sources = Ellipse.InnerSource * u.Area(Side.Minus) + Ellipse.OuterSource * u.Area(Side.Plus);
            double made = sources - Ellipse.Sink * u.InterfaceLength;
            double lost = Walls.Sum(u.BoundaryFlux);

            // The tolerance is on the energy norm, which bounds a flux's error by the root of the energy times β.
            double scale = Math.Sqrt(Math.Max(1, u.Energy) * Math.Max(1, ellipse.Beta));
            Assert.True(Math.Abs(made - lost) < 1e-8 * scale, $"{trial}: {made} {lost} {ellipse.Beta} {u.Report}");
        }
    }

    [Theory]
    [InlineData(1, 60)]
    [InlineData(2, 12)]
    [InlineData(4, 4)]
    public void The_matrix_is_symmetric_and_positive_definite(int order, int trials)
    {
        var random = new Random(20 + order);
        for (int trial = 0; trial < trials; trial++)
        {
            Matrix<double> matrix = Assemble(RandomEllipse(random, 6), order, 6);
            Assert.Equal(matrix, matrix.Transpose());
            Vector<double> inverseRoots = matrix.Diagonal().Map(entry => 1 / Math.Sqrt(entry));
            var scale = Matrix<double>.Build.DiagonalOfDiagonalVector(inverseRoots);
            Assert.All((scale * matrix * scale).Cholesky().Factor.Diagonal(), pivot => Assert.True(pivot > 0));
        }
    }

    private static double Tiny(Random random) => random.Next(-1, 2) * Math.Pow(10, -1 - 15 * random.NextDouble());

    /// <summary>An ellipse that, as often as not, nearly touches a grid line at a vertex.</summary>
    private static Ellipse RandomEllipse(Random random, int cells)
    {
        bool aligned = random.Next(2) == 0;
        double Place(int from, int to) => aligned
            ? (double)random.Next(from, to) / cells + Tiny(random) / 10
            : (from + random.NextDouble() * (to - from)) / cells;
        return new()
        {
            Centre = (Place(1, cells), Place(1, cells)),
            Axes = (Place(2, cells / 2), Place(2, cells / 2)),
            Angle = aligned ? 0 : random.NextDouble() * Math.PI,
            Beta = Math.Pow(10, random.Next(-9, 10)),
            Contact = random.Next(2) * random.NextDouble(),
        };
    }

    private static Matrix<double> Assemble(IInterfaceProblem problem, int order, int cells)
    {
        using Pipeline pipeline = new(new() { Order = order }, Partition.Whole, 0, default);
        PlanarProblem planar = new(problem.Bind(), Grid.Uniform(new(0, 1, 0, 1), cells, cells), pipeline);
        SparseMatrix sparse = ((IMeshSystem)planar.Assemble(asStencil: false)).Matrix;
        var matrix = Matrix<double>.Build.DenseDiagonal(sparse.Size, sparse.Size, sparse.Diagonal);
        for (int row = 0; row < sparse.Size; row++)
        {
            for (int k = sparse.RowStart[row]; k < sparse.RowStart[row + 1]; k++)
            {
                matrix[row, sparse.Columns[k]] = sparse.Values[k];
            }
        }

        return matrix;
    }
}
