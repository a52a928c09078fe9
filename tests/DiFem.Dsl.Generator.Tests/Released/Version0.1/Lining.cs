using DiFem;

namespace Released;

/// <summary>A role of every kind. <c>Lining.g.cs</c> is what version 0.1.0 generated from it: change neither.</summary>
[InterfaceProblem, ValueJump, FluxJump, Neumann(Boundary.Top), Dirichlet(Boundary.Left, Side = Side.Plus)]
public partial class Lining
{
    [ContactResistance] private const double Resistance = 0.25;

    [Domain] public Box Size { get; init; } = new(-1, 1, -1, 1);

    public double Radius { get; init; } = 0.6;

    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;

    [LevelSet] private double Phi(double x, double y) => x * x + y * y - Radius * Radius;

    [Coefficient(Side.Plus)] private static SymmetricTensor Woven => new(2, 0.5, 3);

    [Exact(Side.Minus)] private static double Inside(double x, double y) => x * x - y;

    [Exact(Side.Plus)] private static double Outside(double x, double y) => x * y;

    [Robin(Boundary.Right, Transfer = 4)]
    private static double Ambient(double x, double y) => x * y + (2 * y + 0.5 * x) / 4;
}
