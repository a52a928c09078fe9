using DiFem;

/// <summary>A conducting cylinder in a uniform field. Nothing in the class knows of the cluster.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Cylinder
{
    const double Radius = 1.1;
    const double Dipole = (Outer - Inner) / (Outer + Inner) * Radius * Radius;

    [LevelSet] double Phi(double x, double y) => x * x + y * y - Radius * Radius;

    [Coefficient(Side.Minus)] const double Inner = 1000;
    [Coefficient(Side.Plus)] const double Outer = 1;

    [Exact(Side.Minus)] double Inside(double x, double y) => 2 * Outer / (Inner + Outer) * x;
    [Exact(Side.Plus)] double Outside(double x, double y) => x + Dipole * x / (x * x + y * y);
}

/// <summary>Dark fibres in a light resin, on the unit square.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Composite(LevelSetField micrograph)
{
    [LevelSet] LevelSetField Shape { get; } = micrograph;

    [Coefficient(Side.Minus)] const double Fibre = 50;
    [Coefficient(Side.Plus)] const double Resin = 1;
}
