using static System.Math;

namespace DiFem.Tests.Problems;

/// <summary>A dielectric cylinder in a uniform field.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Cylinder
{
    public double Radius { get; set; } = 1.1;
    public double Shift { get; init; }

    [LevelSet] double Phi(double x, double y) => (x - Shift) * (x - Shift) + y * y - Radius * Radius;

    [Coefficient(Side.Minus)] public double Inner { get; set; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;

    [Exact(Side.Minus)] double Inside(double x, double y) => 2 * Outer / (Inner + Outer) * (x - Shift);
    [Exact(Side.Plus)]
    double Outside(double x, double y) =>
        (x - Shift) * (1 + (Outer - Inner) / (Outer + Inner) * Radius * Radius / ((x - Shift) * (x - Shift) + y * y));
}

[InterfaceProblem, Domain(-1, 1, -1, 1), FluxJump]
public partial class CurvedPatch
{
    [LevelSet] double Phi(double x, double y) => x * x + y * y - 0.49;
    [Coefficient(Side.Minus)] const double Inner = 4;
    [Coefficient(Side.Plus)] const double Outer = 3;
    [Exact] double U(double x, double y) => x - y / 2;
}

/// <summary>LeVeque and Li's ring source.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class RingSource
{
    [LevelSet] double Phi(double x, double y) => double.Hypot(x, y) - 0.5;
    [Coefficient] const double Beta = 1;
    [FluxJump] const double Strength = 2;
    [Exact(Side.Minus)] const double Inside = 1;
    [Exact(Side.Plus)] double Outside(double x, double y) => 1 + Log(2 * double.Hypot(x, y));
}

/// <summary>A good conductor whose contact resistance exactly hides it.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Invisible
{
    const double Radius = 0.6;

    [LevelSet] double Phi(double x, double y) => double.Hypot(x, y) - Radius;
    [Coefficient(Side.Minus)] const double Inner = 5;
    [Coefficient(Side.Plus)] const double Outer = 2;
    [ContactResistance] const double Contact = Radius * (1 / Outer - 1 / Inner);
    [Exact(Side.Minus)] double Inside(double x, double y) => x * Outer / Inner;
    [Exact(Side.Plus)] double Outside(double x, double y) => x;
}

/// <summary>An annulus round a heated core. The flux is radial, so u = r²/β plus a constant in each region.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Annulus
{
    public double Inner { get; init; } = 0.5;
    public double Width { get; init; } = 0.1;

    [LevelSet] double Phi(double x, double y) => Abs(double.Hypot(x, y) - Inner - Width / 2) - Width / 2;
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 1e-3;
    [Coefficient(Side.Plus)] const double Rest = 1;
    [Source] const double Heat = -4;
    [Dirichlet] double Wall(double x, double y) => x * x + y * y;

    public double Drop => ((Inner + Width) * (Inner + Width) - Inner * Inner) / Beta;
}

/// <summary>A square lattice of about a hundred floating discs between two electrodes.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Islands
{
    public double Radius { get; init; } = 0.03;

    [LevelSet] double Phi(double x, double y) => double.Hypot(Cell(x + 0.0013), Cell(y - 0.0021)) - Radius;
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 1e6;
    [Coefficient(Side.Plus)] const double Matrix = 1;
    [Dirichlet(Boundary.Left, Boundary.Right)] double Electrodes(double x, double y) => x;

    static double Cell(double t) => t - Floor(10 * t) / 10 - 0.05;
}

/// <summary>
/// A tilted ellipse that may leave the box, with sources, a flux jump, contact resistance and three kinds of wall.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Ellipse
{
    public (double X, double Y) Centre { get; init; } = (0.52, 0.47);
    public (double A, double B) Axes { get; init; } = (0.35, 0.2);
    public double Angle { get; init; } = 0.4;

    [LevelSet]
    double Phi(double x, double y)
    {
        double u = ((x - Centre.X) * Cos(Angle) + (y - Centre.Y) * Sin(Angle)) / Axes.A;
        double v = ((y - Centre.Y) * Cos(Angle) - (x - Centre.X) * Sin(Angle)) / Axes.B;
        return u * u + v * v - 1;
    }

    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] double Outer(double x, double y) => 1 + x * y;
    [Source(Side.Minus)] public const double InnerSource = 3;
    [Source(Side.Plus)] public const double OuterSource = -1;
    [FluxJump] public const double Sink = 0.7;
    [ValueJump] double Step(double x, double y) => 0.1 * x;
    [ContactResistance] public double Contact { get; init; }
    [Dirichlet(Boundary.Left)] double Held(double x, double y) => y * y;
    [Neumann(Boundary.Bottom)] double Fed(double x, double y) => x;
    [Robin(Boundary.Right, TransferMember = nameof(Transfer))] const double Ambient = 2;

    public double Transfer { get; init; } = 5;
}

/// <summary>Smooth, unrelated solutions and coefficients on either side of a circle that crosses a wall.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump, Neumann(Boundary.Right)]
public partial class Variable
{
    [LevelSet] double Phi(double x, double y) => double.Hypot(x - 0.8, y - 0.2) - 0.47;
    [Coefficient(Side.Minus)] public double Inner(double x, double y) => 2 + Sin(3 * x) * y;
    [Coefficient(Side.Plus)] public double Outer(double x, double y) => 5 + x * x + y;
    [ContactResistance] double Contact(double x, double y) => 0.1 + 0.1 * x;
    [Exact(Side.Minus)] double Inside(double x, double y) => Sin(2 * x + y);
    [Exact(Side.Plus)] double Outside(double x, double y) => Exp(x) * Cos(2 * y);
}

[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump]
public partial class VariableTensor
{
    [LevelSet] double Phi(double x, double y) => double.Hypot(x - 0.5, y - 0.45) - 0.31;
    [Coefficient(Side.Minus)] SymmetricTensor Inner(double x, double y) => new(2 + x, 0.5 * y, 1 + y * y);
    [Coefficient(Side.Plus)] SymmetricTensor Outer(double x, double y) => new(3, -Sin(x), 4 + y);
    [Exact(Side.Minus)] double Inside(double x, double y) => Sin(2 * x + y);
    [Exact(Side.Plus)] double Outside(double x, double y) => Exp(x) * Cos(2 * y);
}

/// <summary>A pure Neumann problem whose exact solution has a mean far from zero.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2), Neumann]
public partial class Insulated
{
    [LevelSet] double Phi(double x, double y) => x * x + y * y - 1.21;
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Exact(Side.Minus)] double Inside(double x, double y) => 7 + Phi(x, y) * Sin(2 * x + y + 1) / Beta;
    [Exact(Side.Plus)] double Outside(double x, double y) => 7 + Phi(x, y) * Sin(2 * x + y + 1);
}

/// <summary>A square, turned by an angle, holding a linear u.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1), FluxJump]
public partial class Block
{
    public double Half { get; init; } = 0.25;
    public double Angle { get; init; }

    [LevelSet]
    double Phi(double x, double y)
    {
        double along = (x - 0.5) * Cos(Angle) + (y - 0.5) * Sin(Angle);
        double across = (y - 0.5) * Cos(Angle) - (x - 0.5) * Sin(Angle);
        return Max(Abs(along), Abs(across)) - Half;
    }

    [Coefficient(Side.Minus)] const double Inner = 4;
    [Coefficient(Side.Plus)] const double Outer = 3;
    [Exact] double U(double x, double y) => x - y / 2;
}

/// <summary>Up to two discs between electrodes. A radius of zero removes the second.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Discs
{
    public (double X, double Y, double R) First { get; init; } = (0.5, 0.5, 0.3);
    public (double X, double Y, double R) Second { get; init; } = (9, 9, 0);

    [LevelSet]
    double Phi(double x, double y) =>
        Min(double.Hypot(x - First.X, y - First.Y) - First.R, double.Hypot(x - Second.X, y - Second.Y) - Second.R);

    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;
    [Coefficient(Side.Plus)] public double Outer { get; init; } = 1;
    [ContactResistance] public double Contact { get; init; }
    [Dirichlet] double Wall(double x, double y) => x;
}

/// <summary>A wedge that enters from the left and ends in a sharp tip.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Wedge
{
    public (double X, double Y) Tip { get; init; } = (0.7, 0.5);
    public double Degrees { get; init; } = 60;

    [LevelSet] double Phi(double x, double y) => Abs(y - Tip.Y) - (Tip.X - x) * Tan(Degrees * PI / 360);
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Dirichlet] double Wall(double x, double y) => x;
}

/// <summary>The patch test round one disc, which may be smaller than a cell or sit on a wall.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump, Neumann(Boundary.Top, Boundary.Right)]
public partial class Speck
{
    public (double X, double Y, double R) Disc { get; init; } = (0.5, 0.5, 0.1);
    public double Bend { get; init; }

    [LevelSet] double Phi(double x, double y) => double.Hypot(x - Disc.X, y - Disc.Y) - Disc.R;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [ContactResistance] public double Contact { get; init; }
    [Exact(Side.Minus)] double Inside(double x, double y) => 2 + x + y + Bend * x * x;
    [Exact(Side.Plus)] double Outside(double x, double y) => x - 2 * y + Bend * y * (x + y);
}

/// <summary>Shapes from data, fed through the part of the top that they cover.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Fed
{
    [LevelSet] public required LevelSetField Shape { get; init; }
    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Neumann(Boundary.Top, Side = Side.Minus)] const double Inflow = 1;
    [Dirichlet(Boundary.Bottom)] const double Cold = 0;
}

/// <summary>A level set that only takes two values, for a speck or a crack that no sample is likely to hit.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Flaw
{
    public (double X, double Y) Centre { get; init; } = (0.5, 0.5);
    public (double X, double Y) Half { get; init; } = (0.3, 0.3);

    [LevelSet] double Phi(double x, double y) => Abs(x - Centre.X) < Half.X && Abs(y - Centre.Y) < Half.Y ? -1 : 1;
    [Coefficient(Side.Minus)] const double Inner = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Dirichlet] double Wall(double x, double y) => x;
}
