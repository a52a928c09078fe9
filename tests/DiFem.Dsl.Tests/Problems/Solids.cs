using static System.Math;

namespace DiFem.Tests.Problems;

/// <summary>Two materials either side of a plane, with a linear u in each and jumps to match.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1, 0, 1), ValueJump, FluxJump]
public partial class Slanted(double a, double b, double c, double offset)
{
    [LevelSet] double Phi(double x, double y, double z) => Sinh(a * x + b * y + c * z - offset);
    [Coefficient(Side.Minus)] public double Below { get; init; } = 1;
    [Coefficient(Side.Plus)] SymmetricTensor3D Above => new(30, Skew, Skew / 2, 20, -Skew, 10);
    [ContactResistance] public double Contact { get; init; }

    public double Skew { get; init; }

    [Exact(Side.Minus)] double Under(double x, double y, double z) => 1 + x - 2 * y + 3 * z;
    [Exact(Side.Plus)] double Over(double x, double y, double z) => 2 - x / 2 + y + z / 4;
}

/// <summary>The same across the faces of a box, which the grid is fitted to.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1, 0, 1), ValueJump, FluxJump]
public partial class Brick
{
    [Material(40)] Solid Inner => Solid.Box(0.21, 0.63, -1, 0.5, 0.33, 0.3301);
    [Coefficient] const double Rest = 1;
    [ContactResistance] public double Contact { get; init; }

    [Exact(nameof(Inner))] double Within(double x, double y, double z) => 1 + x - 2 * y + 3 * z;
    [Exact] double Without(double x, double y, double z) => 2 - x / 2 + y + z / 4;
}

/// <summary>A sphere in a uniform field, with a contact resistance.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1, -1, 1)]
public partial class Ball
{
    const double Radius = 0.6, X0 = 0.013, Y0 = -0.021, Z0 = 0.007;

    [LevelSet] double Phi(double x, double y, double z) => Distance(x, y, z) - Radius;
    [Coefficient(Side.Minus)] public double Inner { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [ContactResistance] public double Contact { get; init; }

    /// <summary>The field inside, over that far away.</summary>
    public double Field => 3 / (Equivalent + 2) * Equivalent / Inner;

    double Equivalent => Inner / (1 + Contact * Inner / Radius);

    [Exact(Side.Minus)] double Inside(double x, double y, double z) => Field * (x - X0);
    [Exact(Side.Plus)]
    double Outside(double x, double y, double z) =>
        (x - X0) * (1 + (1 - Equivalent) / (Equivalent + 2) * Pow(Radius / Distance(x, y, z), 3));

    static double Distance(double x, double y, double z) =>
        Sqrt((x - X0) * (x - X0) + (y - Y0) * (y - Y0) + (z - Z0) * (z - Z0));
}

/// <summary>Variable and tensor β, sources, both jumps, and a wall of each kind.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1, -1, 1), ValueJump, FluxJump, Neumann(Boundary.ZMin)]
public partial class Egg
{
    [LevelSet] double Phi(double x, double y, double z) => x * x + 2 * y * y + 0.3 * z * z - 0.5;
    [Coefficient(Side.Minus)] SymmetricTensor3D Inner(double x, double y, double z) => new(9 + x, 1, z, 8, 0, 7 + y);
    [Coefficient(Side.Plus)] double Outer(double x, double y, double z) => 2 + x * y;
    [Exact(Side.Minus)] double Inside(double x, double y, double z) => Cos(x * y + z);
    [Exact(Side.Plus)] double Outside(double x, double y, double z) => Sin(2 * x) * y + z * z;
    [Robin(Boundary.XMax, Transfer = 3)]
    double Air(double x, double y, double z) => Outside(x, y, z) + Outer(x, y, z) * 2 * Cos(2 * x) * y / 3;
}

/// <summary>A spherical capacitor, with a floating shell between its plates.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1, -1, 1)]
public partial class Shells
{
    public static double Capacitance => 4 * PI / (1 / 0.25 - 1 / 0.45 + 1 / 0.7 - 1 / 0.95);

    [Coefficient] const double Air = 1;
    [Hole] Solid Screen => ~Solid.Sphere(0, 0, 0, 0.95);
    [Hole] Solid Shell => Solid.Sphere(0, 0, 0, 0.7) - Solid.Sphere(0, 0, 0, 0.45);
    [Hole] Solid Core => Solid.Sphere(0, 0, 0, 0.25);

    [Dirichlet(nameof(Core))] const double Live = 1;
    [Dirichlet(nameof(Screen))] const double Earth = 0;
    [Floating(nameof(Shell))] const double Charge = 0;
}

/// <summary>ISO 10211, case 4: an iron bar through insulation.</summary>
[InterfaceProblem, Domain(0, 1, 0, 0.6, 0, 1)]
public partial class IronBar
{
    [Coefficient] const double Insulation = 0.1;
    [Hole] Solid Room => Solid.Box(0, 1, 0.2, 0.6, 0, 1);
    [Material(50)] Solid Bar => Solid.Box(0.45, 0.55, 0, 0.6, 0.475, 0.525);

    [Robin(Boundary.YMin, Transfer = 10)] const double Outside = 0;
    [Robin(nameof(Room), Boundary.YMax, Transfer = 10)] const double Inside = 1;
}

/// <summary>Any materials in a box, held at its ends along x.</summary>
[InterfaceProblem]
public partial class Specimen(MaterialMap3D map)
{
    public Specimen(params (string Name, Solid Solid, double Coefficient)[] solids)
        : this(MaterialMap3D.FromSolids(solids))
    {
    }

    [Domain] public Box3D Box { get; init; } = new(0, 1, 0, 1, 0, 1);
    [Materials] MaterialMap3D Map => map;
    [Coefficient(MaterialMap.Background)] const double Matrix = 1;

    [Dirichlet(Boundary.XMin)] const double Hot = 1;
    [Dirichlet(Boundary.XMax)] const double Cold = 0;

    /// <summary>A simple cubic array of spheres, with each centre moved from the middle of its cell.</summary>
    public static Specimen OfSpheres(double fraction, double beta, double shift = 0) => new((
        "Spheres",
        Solid.FromSpheres(Enumerable.Range(0, shift == 0 ? 1 : 8).Select(k => (
            0.5 + shift - k % 2, 0.5 + shift - k / 2 % 2, 0.5 + shift - k / 4, Cbrt(3 * fraction / (4 * PI))))),
        beta));
}
