namespace DiFem.Generator.Benchmarks.Problems;

/// <summary>A problem with no exact solution, and a coefficient that varies.</summary>
[InterfaceProblem, Domain(0, 2, 0, 1)]
internal sealed partial class Heater
{
    [Coefficient(Side.Minus)] private const double Copper = 400;
    [Source(Side.Minus)] private const double Power = 1e4;
    [ContactResistance] private const double Gap = 1e-3;
    [Robin(Boundary.Top, Transfer = 25)] private const double Air = 20;

    public double Radius { get; init; } = 0.2;

    [LevelSet] private double Phi(double x, double y) => double.Hypot(x - 1, y - 0.4) - Radius;

    [Coefficient(Side.Plus)] private SymmetricTensor Laminate(double x, double y) => new(2 + y, 0.1, Math.Exp(-x));
}
