using DiFem;

namespace Inverse;

/// <summary>A round inclusion.</summary>
public readonly record struct Disc(double X, double Y, double Radius);

/// <summary>
/// A unit square with a hidden conductor, in surroundings whose temperature rises along one direction.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Specimen(Disc hidden, double angle)
{
    private readonly double centreX = hidden.X, centreY = hidden.Y, radius = hidden.Radius;
    private readonly double riseX = Math.Cos(angle), riseY = Math.Sin(angle);

    [LevelSet] double Phi(double x, double y) => double.Hypot(x - centreX, y - centreY) - radius;

    [Coefficient(Side.Minus)] const double Conductor = 20;
    [Coefficient(Side.Plus)] const double Matrix = 1;

    [Robin(Transfer = 2)] double Surroundings(double x, double y) => riseX * x + riseY * y;
}
