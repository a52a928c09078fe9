using static System.Math;

namespace DiFem.Tests.Problems;

/// <summary>Two by two squares. The effective coefficient is √Contrast.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Checkerboard
{
    /// <summary>How far each black square stops short of the centre.</summary>
    public double Gap { get; init; }

    [Coefficient] const double White = 1;
    [Coefficient(nameof(Black))] public double Contrast { get; init; } = 100;
    [Material] Shape Black => Shape.Rectangle(0, 0.5 - Gap, 0, 0.5 - Gap) | Shape.Rectangle(0.5, 1, 0.5, 1);

    [Source(nameof(Black))] public double Heat { get; init; }
    [Dirichlet(Boundary.Left, Boundary.Right)] double Ends(double x, double y) => x;
}

/// <summary>A checkerboard as one level set, with its corners off the walls.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class ShiftedCheckerboard
{
    [LevelSet] double Phi(double x, double y) => Sin(Tau * (x - 0.13)) * Sin(Tau * (y - 0.21));
    [Coefficient(Side.Minus)] const double White = 1;
    [Coefficient(Side.Plus)] const double Black = 100;
}

/// <summary>Kellogg's problem, whose solution goes as r^0.1.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Kellogg
{
    public const double Energy = 0.3192380446;

    const double Power = 0.1, Rho = PI / 4, Sigma = -14.92256510455152;

    [LevelSet] double Phi(double x, double y) => x * y;
    [Coefficient(Side.Minus)] const double Soft = 1;
    [Coefficient(Side.Plus)] const double Stiff = 161.4476387975881;

    [Dirichlet]
    public double Wall(double x, double y)
    {
        double t = Atan2(y, x) < 0 ? Atan2(y, x) + Tau : Atan2(y, x);
        double angular = t <= PI / 2 ? Cos((PI / 2 - Sigma) * Power) * Cos((t - PI / 2 + Rho) * Power)
            : t <= PI ? Cos(Rho * Power) * Cos((t - PI + Sigma) * Power)
            : t <= 1.5 * PI ? Cos(Sigma * Power) * Cos((t - PI - Rho) * Power)
            : Cos((PI / 2 - Rho) * Power) * Cos((t - 1.5 * PI - Sigma) * Power);
        return Pow(x * x + y * y, Power / 2) * angular;
    }
}

/// <summary>One inclusion in a periodic cell of β = 1.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Lattice(Shape shape, double contrast)
{
    [Coefficient] const double Matrix = 1;
    [Coefficient(nameof(Inclusion))] double Contrast => contrast;
    [Material] Shape Inclusion => shape;

    public static Lattice OfDiscs(double fraction, double contrast) =>
        new(Shape.Circle(0.5, 0.5, Sqrt(fraction / PI)), contrast);

    public static Lattice OfSquares(double contrast) => new(Shape.Rectangle(0.25, 0.75, 0.25, 0.75), contrast);
}

/// <summary>The problem of the benchmarks.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Standard
{
    [LevelSet] double Phi(double x, double y) => x * x + y * y - 1.21;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y) => Outside(x, y) / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y) => Phi(x, y) * Sin(2 * x + y);
}

/// <summary>
/// A slab whose coefficient runs as written, and whose top may be held at another value than its side.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Changeable
{
    public Func<double, double> Beta { get; set; } = _ => 1;
    public double Step { get; init; }

    [Coefficient] double Coefficient(double x, double y) => Beta(x) + x * y;
    [Dirichlet(Boundary.Left, Boundary.Right)] double Ends(double x, double y) => x + (y > 0.53 ? Step : 0);
}
