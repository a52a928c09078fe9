using DiFem;

/// <summary>
/// A conducting cylinder in a uniform field: −∇·(β∇u) = 0, with one β inside the circle and another outside.
/// </summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Cylinder
{
    /// <summary>The radius of the cylinder.</summary>
    public double Radius { get; init; } = 1.1;

    // The interface is where this is zero. Minus is the side where it is negative.
    [LevelSet] double Phi(double x, double y) => x * x + y * y - Radius * Radius;

    /// <summary>The conductivity of the cylinder.</summary>
    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;

    [Coefficient(Side.Plus)] const double Outer = 1;

    // The exact solution gives the boundary values and lets the report measure the error. For a problem that has none,
    // replace these two with boundary conditions, such as: [Dirichlet] double Wall(double x, double y) => x;
    [Exact(Side.Minus)] double Inside(double x, double y) => 2 * Outer / (Inner + Outer) * x;

    [Exact(Side.Plus)]
    double Outside(double x, double y) => x + (Outer - Inner) / (Outer + Inner) * Radius * Radius * x / (x * x + y * y);
}
