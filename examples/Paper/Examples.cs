using DiFem;
using static System.Math;

namespace Paper;

/// <summary>Example 1: a wavy interface that meets the boundary, with a Neumann top.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1), Neumann(Boundary.Top)]
public partial class Wave
{
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Below = 1;

    [LevelSet] double Phi(double x, double y) => 0.5 + 0.2 * Sin(PI * x) - y;

    [Exact(Side.Minus)] double Upper(double x, double y) => Cos(PI * x) * Cos(PI * y) * Phi(x, y);
    [Exact(Side.Plus)] double Lower(double x, double y) => Beta * Upper(x, y);
}

/// <summary>Example 2: a circle.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Circle
{
    const double R = 1.1;

    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;

    [LevelSet] double Phi(double x, double y) => x * x + y * y - R * R;

    [Exact(Side.Minus)] double Inside(double x, double y) => Exp(Phi(x, y)) + Beta * R * R - 1;
    [Exact(Side.Plus)] double Outside(double x, double y) => Beta * (x * x + y * y);
}

/// <summary>Example 3: two circles that nearly touch.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class TwoCircles
{
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 100;
    [Coefficient(Side.Plus)] const double Outer = 1;

    [LevelSet] double Phi(double x, double y) => Disc(x - 0.3, y - 0.5) * Disc(x - 0.7, y - 0.5);

    [Exact(Side.Minus)] double Inside(double x, double y) => Phi(x, y) / Beta;
    [Exact(Side.Plus)] double Outside(double x, double y) => Phi(x, y);

    static double Disc(double x, double y) => x * x + y * y - 0.19 * 0.19;
}

/// <summary>Example 4: a flower with five petals. Its solution is not smooth at the origin.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Flower
{
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;

    [LevelSet] double Phi(double x, double y) => Sqrt(x * x + y * y) - 0.5 + Pow(2, Sin(5 * Atan2(y, x)) - 3);

    [Exact(Side.Minus)] double Inside(double x, double y) => Outside(x, y) / Beta;
    [Exact(Side.Plus)] double Outside(double x, double y) => (x * x + y * y) * Phi(x, y);
}
