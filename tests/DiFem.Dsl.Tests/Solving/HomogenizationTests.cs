using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Solving;

public class HomogenizationTests
{
    // From Rayleigh's multipole system, for a contrast of 10.
    [Theory]
    [InlineData(0.1, 1.178222)]
    [InlineData(0.3, 1.652036)]
    [InlineData(0.5, 2.415467)]
    [InlineData(0.7, 4.061707)]
    public void A_square_array_of_cylinders_has_Rayleighs_conductivity(double fraction, double expected)
    {
        Lattice[] lattices = [new() { Fraction = fraction }, new() { Fraction = fraction, Centre = (0.137, 0.9) }];
        foreach (Lattice cell in lattices)
        {
            foreach ((int order, int cells, double tolerance) in new[] { (1, 192, 1e-3), (3, 48, 1e-6) })
            {
                Homogenization result = cell.Homogenize(cells, new() { Order = order });
                Assert.Equal(1, result.Tensor.XX / expected, tolerance);
                Assert.Equal(1, result.Tensor.YY / expected, tolerance);
                Assert.Equal(0, result.Tensor.XY, tolerance);
                Assert.Equal(fraction, result.MinusFraction, tolerance);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    [InlineData(0.25)]
    [InlineData(0.31)]
    [InlineData(0.5)]
    [InlineData(0.77)]
    [InlineData(1e-13)]
    public void A_laminate_cut_anywhere_has_the_harmonic_and_arithmetic_means(double start)
    {
        foreach (double contact in new[] { 0, 0.2 })
        {
            var laminate = new Laminate { Start = start, Contact = contact };
            Assert.All(EveryWay(1).Concat(EveryWay(3)), options =>
            {
                SymmetricTensor tensor = laminate.Homogenize(12, options).Tensor;
                Assert.Equal(1 / (0.55 + 2 * contact), tensor.XX, 1e-9);
                Assert.Equal(5.5, tensor.YY, 1e-9);
                Assert.Equal(0, tensor.XY, 1e-9);
            });
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.03)]
    [InlineData(0.99)]
    public void Materials_may_differ_across_opposite_edges(double a)
    {
        var layer = new Layer { A = a };
        Assert.All(EveryWay(1).Concat(EveryWay(2)), options =>
        {
            Homogenization result = layer.Homogenize(8, options);
            Assert.Equal(layer.Current, result.Tensor.XX, 1e-9);
            Assert.Equal(a + 10 * (1 - a), result.Tensor.YY, 1e-9);
            Assert.Equal(-layer.Current, result.X.Flux(0.7, 0.2).X, 1e-8);
            Assert.Equal(-layer.Current, result.X.BoundaryFlux(Boundary.Right), 1e-9);
            Assert.Equal(1, result.X.Value(1, 0.3) - result.X.Value(0, 0.3), 1e-9);
            Assert.Equal(0.4, result.Y.Value(0.2, 0.4), 1e-9);
        });
    }

    [Theory]
    [InlineData(1, 128, 2e-3)]
    [InlineData(3, 32, 1e-3)]
    public void A_cut_off_disc_equals_the_same_shape_inside_the_cell(int order, int cells, double tolerance)
    {
        // The disc's left part lies outside, so the seam is a flat interface; shifting the window puts that inside.
        static double Shape(double x, double y) => double.Hypot(x - 0.1, y - 0.52) - 0.3;
        static double Shifted(double x, double y) => Math.Max(Shape(x - 0.25, y), 0.25 - x);
        SymmetricTensor TensorOf(Func<double, double, double> shape) =>
            new Opaque { Shape = shape, Contact = (_, _) => 0.05 }.Homogenize(cells, new() { Order = order }).Tensor;
        SymmetricTensor cut = TensorOf(Shape), whole = TensorOf(Shifted);
        Assert.Equal(whole.XX, cut.XX, tolerance);
        Assert.Equal(whole.YY, cut.YY, tolerance);
    }

    [Fact]
    public void Swapping_the_materials_obeys_Kellers_duality()
    {
        SolveOptions options = new() { Order = 3 };
        var one = new Discs { First = (0.3, 0.5, 0.2), Second = (0.75, 0.5, 0.13), Inner = 7, Outer = 2 };
        var other = new Discs { First = one.First, Second = one.Second, Inner = 2, Outer = 7 };
        Assert.Equal(14, one.Homogenize(40, options).Tensor.XX * other.Homogenize(40, options).Tensor.YY, 1e-6);
    }

    [Theory]
    [InlineData(LinearSolver.Cholesky)]
    [InlineData(LinearSolver.Multigrid)]
    public void A_nearly_perfect_barrier_keeps_its_digits(LinearSolver solver)
    {
        var barrier = new Layer { A = 0.1, Left = 1e-9, Right = 1 };
        Assert.Equal(1, barrier.Homogenize(64, new() { Solver = solver }).Tensor.XX * (1e8 + 0.9), 1e-6);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 9)]
    [InlineData(4, 1)]
    public void A_uniform_tensor_is_its_own_effective_tensor(int order, int cells) => Assert.All(Sides, side =>
    {
        SymmetricTensor tensor = new Crystal().Homogenize(cells, new() { Order = order, MixedSide = side }).Tensor;
        Assert.Equal(3, tensor.XX, 1e-10);
        Assert.Equal(1, tensor.XY, 1e-10);
        Assert.Equal(2, tensor.YY, 1e-10);
    });
}

[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Lattice
{
    public double Fraction { get; init; } = 0.3;
    public (double X, double Y) Centre { get; init; } = (0.5, 0.5);

    double Radius => Math.Sqrt(Fraction / Math.PI);

    [LevelSet] double Phi(double x, double y) => double.Hypot(Wrap(x - Centre.X), Wrap(y - Centre.Y)) - Radius;
    [Coefficient(Side.Minus)] const double Fibre = 10;
    [Coefficient(Side.Plus)] const double Matrix = 1;

    static double Wrap(double t) => t - Math.Round(t);
}

[InterfaceProblem, Domain(0, 1, 0, 0.5)]
public partial class Laminate
{
    public double Start { get; init; } = 0.2;

    [LevelSet] double Phi(double x, double y) => -Math.Sin(2 * Math.PI * (x - Start));
    [Coefficient(Side.Minus)] const double Poor = 1;
    [Coefficient(Side.Plus)] const double Good = 10;
    [ContactResistance] public double Contact { get; init; }
}

[InterfaceProblem, Domain(0, 2, 1, 2)]
public partial class Crystal
{
    [LevelSet] double Phi(double x, double y) => x - 0.7;
    [Coefficient] SymmetricTensor Beta => new(3, 1, 2);
}
