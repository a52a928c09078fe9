namespace DiFem.Hosting.Tests;

/// <summary>Two layers in series between u = 0 and u = 1.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Layers
{
    public double At { get; init; } = 0.3;
    public string Note { get; set; } = "none";

    [LevelSet] double Phi(double x, double y) => x - At;
    [Coefficient(Side.Minus)] const double First = 1;
    [Coefficient(Side.Plus)] public double Second { get; init; } = 10;
    [ContactResistance] public double Contact { get; init; }
    [Dirichlet(Boundary.Left, Boundary.Right)] double Ends(double x, double y) => x;
}

[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Disc(double radius = 1.1)
{
    [LevelSet] double Phi(double x, double y) => (x - 0.1) * (x - 0.1) + (y - 0.2) * (y - 0.2) - radius * radius;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y) => Phi(x, y) / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y) => Phi(x, y);
}

/// <summary>Every kind of parameter, each with a visible effect on the Minus area.</summary>
[InterfaceProblem]
public partial record Strip(double Width, int Copies = 1)
{
    public required bool Doubled { get; init; }
    public Side Half { get; init; }
    public (double X, double Y) Shift { get; init; }

    [Domain] public Box Cell { get; init; } = new(0, 1, 0, 1);

    double Edge => Shift.X + Width * Copies * (Doubled ? 2 : 1);

    [LevelSet] double Phi(double x, double y) => Half == Side.Minus ? x - Edge : Edge - x;
    [Coefficient] const double Beta = 1;
    [Dirichlet] double Wall(double x, double y) => x;
}

[InterfaceProblem, PolygonDomain(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2)]
public partial class Bracket
{
    [LevelSet] double Phi(double x, double y) => double.Hypot(x - 0.7, y - 0.7) - 0.55;
    [Coefficient(Side.Minus)] const double Inner = 1;
    [Coefficient(Side.Plus)] const double Outer = 8;
    [Dirichlet("1")] const double Cold = 0;
    [Dirichlet("4")] const double Hot = 1;
}

/// <summary>A material whose name comes from the user, with a hole in the other.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Named
{
    public string Name { get; init; } = "Glass";

    [Coefficient] const double Rest = 1;
    [Materials] MaterialMap Map => MaterialMap.FromShapes([(Name, Shape.Rectangle(-1, 0.5, -1, 2), 3)]);
    [Hole] Shape Gap => Shape.Rectangle(0.7, 0.8, 0.4, 0.6);
    [Dirichlet] double Wall(double x, double y) => x;
}

/// <summary>Two layers in series along z, between u = 0 and u = 1.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1.5, 0, 2)]
public partial class Slab
{
    [LevelSet] double Phi(double x, double y, double z) => z - 0.6;
    [Coefficient(Side.Minus)] const double First = 1;
    [Coefficient(Side.Plus)] public double Second { get; init; } = 7;
    [Dirichlet(Boundary.ZMin)] const double Cold = 0;
    [Dirichlet(Boundary.ZMax)] const double Hot = 1;
}

[InterfaceProblem, Domain(-1, 1, -1, 1, -1, 1)]
public partial class Ball
{
    [LevelSet] double Phi(double x, double y, double z) => x * x + y * y + z * z - 0.4;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y, double z) => Phi(x, y, z) / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y, double z) => Phi(x, y, z);
}
