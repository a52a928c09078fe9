namespace DiFem.Generator.Benchmarks.Problems;

/// <summary>The paper's fourth example, whose derived source is long.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
internal sealed partial class Flower
{
    [Coefficient(Side.Plus)] private const double Outer = 1;

    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;

    [LevelSet]
    private static double Phi(double x, double y) =>
        Math.Sqrt(x * x + y * y) - 0.5 + Math.Pow(2, Math.Sin(5 * Math.Atan2(y, x)) - 3);

    [Exact(Side.Minus)] private double Inside(double x, double y) => Outside(x, y) / Inner;

    [Exact(Side.Plus)] private double Outside(double x, double y) => (x * x + y * y) * Phi(x, y);
}
