namespace DiFem.Tests.Problems;

/// <summary>Three materials that meet at a T, each with a polynomial of its own. The jumps are derived.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump]
public partial class Tee
{
    public (double X, double Y) At { get; init; } = (0.43, 0.57);
    public double Angle { get; init; }
    public double Curvature { get; init; }

    [Material] double Stem(double x, double y) => (x - At.X) * Math.Cos(Angle) + (y - At.Y) * Math.Sin(Angle);
    [Material] double Bar(double x, double y) => (x - At.X) * Math.Sin(Angle) - (y - At.Y) * Math.Cos(Angle);

    [Coefficient] public double InRest { get; init; } = 1;
    [Coefficient(nameof(Stem))] public double InStem { get; init; } = 7;
    [Coefficient(nameof(Bar))] public double InBar { get; init; } = 50;

    [Exact] double First(double x, double y) => 1 + 2 * x - y + Curvature * x * y;
    [Exact(nameof(Stem))] double Second(double x, double y) => 0.5 - x + 3 * y + Curvature * x * x;
    [Exact(nameof(Bar))] double Third(double x, double y) => 2 + 0.3 * x + 0.7 * y - Curvature * y * y;
}

/// <summary>Any materials and holes, between a wall at 1 on the left and a wall at 0 on the right.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Scene(MaterialMap map)
{
    public Scene(params (string Name, LevelSetField Shape, double Coefficient)[] shapes)
        : this(MaterialMap.FromShapes(shapes))
    {
    }

    [Materials] MaterialMap Map => map;
    [Coefficient(MaterialMap.Background)] public double Matrix { get; init; } = 1;

    [Dirichlet(Boundary.Left)] const double Hot = 1;
    [Dirichlet(Boundary.Right)] const double Cold = 0;
}

/// <summary>A heated island in a moat, beside a plate that conducts from left to right.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Moated
{
    [Coefficient] const double Plate = 1;
    [Hole] Shape Moat => Shape.Rectangle(0, 1, 0.41, 1);
    [Material(5)] Shape Island => Shape.Circle(0.5, 0.7, 0.2);

    [Source(nameof(Island))] public double Heat { get; init; }
    [Dirichlet(Boundary.Left)] const double Hot = 3;
    [Dirichlet(Boundary.Right)] const double Cold = 2;
}

/// <summary>A coaxial line with a charged metal tube between its conductors, and a dielectric on each side.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Triaxial
{
    [Coefficient] const double Outer = 1;
    [Material(3)] Shape Inner => Shape.Circle(0, 0, 0.55);
    [Hole] Shape Tube => Shape.Circle(0, 0, 0.6) - Shape.Circle(0, 0, 0.5);
    [Hole] Shape Core => Shape.Circle(0, 0, 0.2);
    [Hole] Shape Screen => ~Shape.Circle(0, 0, 0.9);

    [Dirichlet(nameof(Core))] const double Live = 1;
    [Dirichlet(nameof(Screen))] const double Earth = 0;
    [Floating(nameof(Tube))] public double Charge { get; init; }
}

/// <summary>A heated ball in a shell with a contact resistance, cooled at the shell's surface.</summary>
[InterfaceProblem, Axisymmetric, Domain(0, 1, -1, 1)]
public partial class Pellet
{
    [Hole] Shape Gas => ~Shape.Circle(0, 0, 0.9);
    [Coefficient] const double Shell = 2;
    [Material(10)] Shape Fuel => Shape.Circle(0, 0, 0.5);

    [Source(nameof(Fuel))] const double Power = 6;
    [ContactResistance(nameof(Fuel))] const double Gap = 0.1;
    [Robin(nameof(Gas), Transfer = 4)] const double Coolant = 20;
}

/// <summary>Three materials round a hole, with a β that varies, a tensor, and smooth solutions that jump.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1), ValueJump, FluxJump, Neumann(nameof(Bore))]
public partial class Assorted
{
    [Material] double Oval(double x, double y) => (x + 0.4) * (x + 0.4) + 0.5 * y * y - 0.17;
    [Material] Shape Plate => Shape.Polygon([(0.21, -1), (1, -1), (1, 0.13), (0.63, -0.32), (0.3, -0.2)]);
    [Hole] Shape Bore => Shape.Circle(0.5, 0.55, 0.27);

    [Coefficient] double Graded(double x, double y) => 2 + x * y;
    [Coefficient(nameof(Oval))] SymmetricTensor Layered(double x, double y) => new(20 + x, 3, 10);
    [Coefficient(nameof(Plate))] const double Poor = 0.1;

    [Exact] double First(double x, double y) => Math.Sin(2 * x + y);
    [Exact(nameof(Oval))] double Second(double x, double y) => Math.Exp(x) * Math.Cos(y);
    [Exact(nameof(Plate))] double Third(double x, double y) => Math.Cos(x * y) + x;
}
