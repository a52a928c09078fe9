using DiFem;

namespace Inclusion;

/// <summary>
/// A unit square with a round inclusion, held at 1 on the left and 0 on the right, and insulated above and below.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Plate
{
    public double X { get; init; }
    public double Y { get; init; }
    public double Radius { get; init; }

    [LevelSet] double Phi(double x, double y) => double.Hypot(x - X, y - Y) - Radius;

    [Coefficient(Side.Minus)] public double Inside { get; init; }
    [Coefficient(Side.Plus)] public double Outside { get; init; }

    [Dirichlet(Boundary.Left)] const double Hot = 1;
    [Dirichlet(Boundary.Right)] const double Cold = 0;
}
