using static System.Math;

namespace DiFem.Benchmarks;

/// <summary>The problem that every peer solves: a circle, with a solution that no element holds exactly.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Circle
{
    [LevelSet] double Phi(double x, double y) => x * x + y * y - 1.21;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y) => Outside(x, y) / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y) => Phi(x, y) * Sin(2 * x + y);
}

/// <summary>Five materials that overlap, with corners and junctions, on the same domain.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class FiveMaterials
{
    [Coefficient] const double Rest = 1;
    [Material(10)] Shape Disc => Shape.Circle(0, 0, 1.1);
    [Material(0.1)] Shape Bar => Shape.Rectangle(-1.5, 0.3, -0.2, 0.21);
    [Material(100)] Shape Core => Shape.Circle(0.5, 0.3, 0.35);
    [Material(3)] Shape Wedge => Shape.Polygon([(0.4, -0.6), (1.5, -1.4), (1.6, -0.3)]);
    [Source] double Heat(double x, double y) => Sin(2 * x + y);
    [Dirichlet] double Wall(double x, double y) => x;
}

/// <summary>The same with coefficients that vary in space.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2), FluxJump]
public partial class VariableCircle
{
    [LevelSet] double Phi(double x, double y) => x * x + y * y - 1.21;
    [Coefficient(Side.Minus)] double Inner(double x, double y) => 10 + 3 * x * y;
    [Coefficient(Side.Plus)] double Outer(double x, double y) => 1.5 + Sin(x - y) / 2;
    [Exact(Side.Minus)] double Inside(double x, double y) => Outside(x, y) / 10;
    [Exact(Side.Plus)] double Outside(double x, double y) => Phi(x, y) * Sin(2 * x + y);
}

/// <summary>Ten by ten floating discs that cover a fifth of the square, in a uniform field.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Islands
{
    [LevelSet] double Phi(double x, double y) => Square(Wrap(x)) + Square(Wrap(y)) - 0.002 / PI;
    [Coefficient(Side.Minus)] const double Metal = 1e6;
    [Coefficient(Side.Plus)] const double Matrix = 1;
    [Dirichlet] double Field(double x, double y) => x;

    static double Wrap(double t) => t - Floor(10 * t) / 10 - 0.05;

    static double Square(double t) => t * t;
}

/// <summary>Inclusions given as data, in a uniform field.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Inclusions
{
    [LevelSet] public required LevelSetField Shape { get; init; }
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 1e6;
    [Coefficient(Side.Plus)] const double Matrix = 1;
    [Dirichlet] double Field(double x, double y) => x;

    /// <summary>
    /// Discs of one size at random places, a fifth of a radius apart at least, that cover the given share of the
    /// square.
    /// </summary>
    public static List<(double X, double Y, double Radius)> Scatter(int count, double share)
    {
        var random = new Random(1);
        double radius = Sqrt(share / (count * PI));
        List<(double X, double Y, double Radius)> discs = [];
        while (discs.Count < count)
        {
            double x = Coordinate(), y = Coordinate();
            if (discs.TrueForAll(disc => double.Hypot(disc.X - x, disc.Y - y) > 2.2 * radius))
            {
                discs.Add((x, y, radius));
            }
        }

        return discs;

        double Coordinate() => 1.2 * radius + (1 - 2.4 * radius) * random.NextDouble();
    }
}
