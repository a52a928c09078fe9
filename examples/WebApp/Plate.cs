using DiFem;

namespace WebApp;

/// <summary>
/// A unit square with a round inclusion, held at 1 on the left and 0 on the right, and insulated above and below.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
internal sealed partial record Plate
{
    public required double X { get; init; }
    public required double Y { get; init; }
    public required double Radius { get; init; }

    [LevelSet] double Phi(double x, double y) => double.Hypot(x - X, y - Y) - Radius;

    [Coefficient(Side.Minus)] public required double Contrast { get; init; }
    [Coefficient(Side.Plus)] const double Matrix = 1;

    [Dirichlet(Boundary.Left)] const double Hot = 1;
    [Dirichlet(Boundary.Right)] const double Cold = 0;

    /// <summary>
    /// The problem whose solution, with x and y exchanged, is this one's stream function: in the plane, that solves the
    /// same equation with 1/β, and is constant on the insulated walls.
    /// </summary>
    public Plate Dual() => this with { X = Y, Y = X, Contrast = 1 / Contrast };
}
