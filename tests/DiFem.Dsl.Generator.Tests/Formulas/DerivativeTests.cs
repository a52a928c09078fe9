using static System.Math;
using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Formulas;

/// <summary>Derivatives where the textbook rules give 0 × ∞ or the logarithm of a negative number.</summary>
public class DerivativeTests
{
    [Theory]
    [InlineData(Awkward.Formula.Power, 3, -2, 0, 12, 0, 12)]
    [InlineData(Awkward.Formula.Power, 2, 0, 0, 0, 0, -2)]
    [InlineData(Awkward.Formula.Power, 1, 0, 0, 1, 0, 0)]
    [InlineData(Awkward.Formula.Power, 0, 0, 0, 0, 0, 0)]
    [InlineData(Awkward.Formula.VaryingPower, 0, 0, 3, 0, 0, 0)]
    [InlineData(Awkward.Formula.PowerOfAbs, 2, 0, 0, 0, 0, -2)]
    [InlineData(Awkward.Formula.PowerOfAbs, 3, -1, 0, -3, 0, -6)]
    [InlineData(Awkward.Formula.PowerOfRadius, 2, 0, 0, 0, 0, -4)]
    [InlineData(Awkward.Formula.PowerOfRadius, 3, 0, 0, 0, 0, 0)]
    [InlineData(Awkward.Formula.PowerOfRadius, 1, 0, 2, 0, 1, -0.5)]
    [InlineData(Awkward.Formula.Radius, 0, 0, 2, 0, 1, -0.5)]
    [InlineData(Awkward.Formula.ClampedRoot, 0, -1, 5, 0, 0, 0)]
    [InlineData(Awkward.Formula.ClampedRoot, 0, 4, 8, 2, 2, 0.25)]
    public void The_gradient_and_the_source_are_the_limits(
        Awkward.Formula formula, double exponent, double x, double y, double ux, double uy, double f)
    {
        var kernels = new Awkward(formula, exponent).Kernels();
        Assert.All(BothPaths(On(kernels.Exact, Side.Plus), 3, x, y), row => AssertClose([ux, uy], row[1..], floor: 1));
        Assert.All(BothPaths(On(kernels.Source, Side.Plus), 1, x, y), row => AssertClose([f], row, floor: 1));
    }

    [Fact]
    public void A_kink_on_the_interface_gives_each_side_its_own_limit()
    {
        var kernels = new Kinked().Kernels();
        Assert.Equal([0, -1, 0], Row(On(kernels.Exact, Side.Minus), 3, 0.5, 0.2));
        Assert.Equal([0, 4, 0], Row(On(kernels.Exact, Side.Plus), 3, 0.5, 0.2));
        Assert.Equal([0, 2 * 4 + 7, 0], Row(kernels.InterfaceData, 3, 0.5, 0.2, 1, 0));
    }
}

[InterfaceProblem]
public partial class Awkward(Awkward.Formula formula, double exponent)
{
    [LevelSet, Coefficient] private const double One = 1;

    public enum Formula
    {
        Power, VaryingPower, PowerOfAbs, PowerOfRadius, Radius, ClampedRoot,
    }

    [Exact]
    private double U(double x, double y) => formula switch
    {
        Formula.Power => Pow(x, exponent),
        Formula.VaryingPower => Pow(x, y),
        Formula.PowerOfAbs => Pow(Abs(x), exponent),
        Formula.PowerOfRadius => Pow(Sqrt(x * x + y * y), exponent),
        Formula.Radius => Sqrt(x * x + y * y),
        _ => Sqrt(Max(x, 0)) * y,
    };
}

[InterfaceProblem, Domain(0, 1, 0, 1), FluxJump]
public partial class Kinked
{
    [LevelSet] private static double Phi(double x, double y) => x - 0.5;

    [Coefficient] private static double Beta(double x, double y) => x < 0.5 ? 7 : 2;

    [Exact] private static double U(double x, double y) => Abs(x - 0.5) + 3 * Max(Phi(x, y), 0);
}
