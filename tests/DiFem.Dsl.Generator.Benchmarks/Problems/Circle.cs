namespace DiFem.Generator.Benchmarks.Problems;

/// <summary>The problem that the solver is timed on.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
internal sealed partial class Circle
{
    [Coefficient(Side.Plus)] private const double Outer = 1;

    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;

    [LevelSet] private static double Phi(double x, double y) => x * x + y * y - 1.21;

    [Exact(Side.Minus)] private double Inside(double x, double y) => Phi(x, y) * Math.Sin(2 * x + y) / Inner;

    [Exact(Side.Plus)] private double Outside(double x, double y) => Phi(x, y) * Math.Sin(2 * x + y) / Outer;
}
