namespace DiFem.Tests.Problems;

/// <summary>A problem whose every formula is a delegate, which the generator can only call.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Opaque
{
    public Func<double, double, double> Shape { get; set; } = (x, y) => double.Hypot(x - 0.5, y - 0.5) - 0.3;
    public Func<double, double, double> Inner { get; set; } = (_, _) => 10;
    public Func<double, double, double> Outer { get; set; } = (_, _) => 1;
    public Func<double, double, double> InnerHeat { get; set; } = (_, _) => 0;
    public Func<double, double, double> OuterHeat { get; set; } = (_, _) => 0;
    public Func<double, double, double> Wall { get; set; } = (x, _) => x;
    public Func<double, double, double> Contact { get; set; } = (_, _) => 0;

    [LevelSet] double Phi(double x, double y) => Shape(x, y);
    [Coefficient(Side.Minus)] double BetaMinus(double x, double y) => Inner(x, y);
    [Coefficient(Side.Plus)] double BetaPlus(double x, double y) => Outer(x, y);
    [Source(Side.Minus)] double SourceMinus(double x, double y) => InnerHeat(x, y);
    [Source(Side.Plus)] double SourcePlus(double x, double y) => OuterHeat(x, y);
    [Dirichlet] double Held(double x, double y) => Wall(x, y);
    [ContactResistance] double Resistance(double x, double y) => Contact(x, y);
}

/// <summary>A heated disc whose heat leaves through the walls, or fails to.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Cooled
{
    public double Share { get; init; } = 1;

    [LevelSet] double Phi(double x, double y) => double.Hypot(x - 0.4, y - 0.55) - 0.1;
    [Coefficient(Side.Minus)] const double Inner = 100;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Source(Side.Minus)] const double Heat = 1;
    [Source(Side.Plus)] const double None = 0;
    [Neumann] double Outflow => -Share * Math.PI * 0.01 / 4;
}

/// <summary>A problem with no domain of its own, for meshes with the names "0", "1", ….</summary>
[InterfaceProblem]
public partial class OnPolygon
{
    [LevelSet] double Phi(double x, double y) => x - 0.3;
    [Coefficient(Side.Minus)] const double Left = 1;
    [Coefficient(Side.Plus)] const double Right = 10;
    [Dirichlet("3")] const double Cold = 0;
    [Dirichlet("1")] const double Hot = 1;
}

/// <summary>An exact solution that meets the interface conditions only for the right parameters.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Breakable
{
    public double Step { get; init; }
    public double Slope { get; init; } = 1;

    [LevelSet] double Phi(double x, double y) => x * x + y * y - 0.3;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y) => Phi(x, y) / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y) => Step + Slope * Phi(x, y);
}

[InterfaceProblem, PolygonDomain(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2), ValueJump, FluxJump, Neumann("2", "3")]
public partial class Corner
{
    [LevelSet] double Phi(double x, double y) => double.Hypot(x - 0.9, y - 0.7) - 0.55;
    [Coefficient(Side.Minus)] const double Inner = 1;
    [Coefficient(Side.Plus)] const double Outer = 8;
    [Exact(Side.Minus)] double Inside(double x, double y) => Math.Sin(2 * x + y);
    [Exact(Side.Plus)] double Outside(double x, double y) => Math.Exp(x / 2) * Math.Cos(y);
}

/// <summary>An insulated box whose source steps, in balance, at a place that the mesh ignores.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Stepped
{
    public double At { get; init; } = 0.5;

    [LevelSet] double Phi(double x, double y) => y - 0.3;
    [Coefficient] const double Beta = 1;
    [Source] double Heat(double x, double y) => x < At ? 1 - At : -At;
}
