namespace DiFem.Tests.Problems;

/// <summary>ISO 10211, case 2: a roof whose aluminium profile bridges the insulation.</summary>
[InterfaceProblem, Domain(0, 0.5, 0, 0.0475)]
public partial class Roof
{
    [Coefficient] const double Insulation = 0.029;

    [Material(1.15)] Shape Concrete => Shape.Rectangle(0, 0.5, 0.0415, 0.0475);
    [Material(0.12)] Shape Wood => Shape.Rectangle(0, 0.015, 0.0365, 0.0415);
    [Material(230)]
    Shape Aluminium => Shape.Rectangle(0, 0.5, 0, 0.0015)
        | Shape.Rectangle(0, 0.0015, 0, 0.0365)
        | Shape.Rectangle(0, 0.015, 0.035, 0.0365);

    [Robin(Boundary.Top, Transfer = 1 / 0.06)] const double Outside = 0;
    [Robin(Boundary.Bottom, Transfer = 1 / 0.11)] const double Inside = 20;
}

/// <summary>The same roof, with each shape a formula.</summary>
[InterfaceProblem, Domain(0, 0.5, 0, 0.0475)]
public partial class RoofOfFormulas
{
    [Coefficient] const double Insulation = 0.029;

    [Material(1.15)] double Concrete(double x, double y) => 0.0415 - y;
    [Material(0.12)] double Wood(double x, double y) => Math.Max(x - 0.015, Math.Abs(y - 0.039) - 0.0025);

    [Material(230)]
    double Aluminium(double x, double y)
    {
        double web = Math.Max(x - 0.0015, y - 0.0365);
        double flange = Math.Max(x - 0.015, Math.Abs(y - 0.03575) - 0.00075);
        return Math.Min(y - 0.0015, Math.Min(web, flange));
    }

    [Robin(Boundary.Top, Transfer = 1 / 0.06)] const double Outside = 0;
    [Robin(Boundary.Bottom, Transfer = 1 / 0.11)] const double Inside = 20;
}

/// <summary>NAFEMS T4: a plate of one material, held at one edge and cooled at two.</summary>
[InterfaceProblem, Domain(0, 0.6, 0, 1)]
public partial class CooledPlate
{
    [Coefficient] const double Steel = 52;
    [Dirichlet(Boundary.Bottom)] const double Hot = 100;
    [Robin(Boundary.Right, Boundary.Top, Transfer = 750)] const double Air = 0;
}

/// <summary>A coaxial line, whose two conductors are holes.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Coaxial
{
    public const double Inner = 0.3, Outer = 0.9;

    public static double Capacitance => 2 * Math.PI / Math.Log(Outer / Inner);

    [Coefficient] const double Dielectric = 1;
    [Hole] Shape Core => Shape.Circle(0.013, -0.02, Inner);
    [Hole] Shape Screen => ~Shape.Circle(0.013, -0.02, Outer);

    [Dirichlet(nameof(Core))] const double Live = 1;
    [Dirichlet(nameof(Screen))] const double Earth = 0;
}

/// <summary>A strip of no thickness midway between two earthed planes. The sides are too far away to matter.</summary>
[InterfaceProblem, Domain(-2.5, 2.5, -0.5, 0.5)]
public partial class Stripline
{
    const double Width = 290.0 / 201;

    [Coefficient] const double Air = 1;
    [Hole] Shape Strip => Shape.Rectangle(-Width / 2, Width / 2, 0, 0);

    [Dirichlet(nameof(Strip))] const double Live = 1;
    [Dirichlet(Boundary.Top, Boundary.Bottom)] const double Earth = 0;
}

/// <summary>A coated cylinder in the field u = x.</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Coated
{
    const double X0 = 0.013, Y0 = -0.007, Radius = 0.5;

    public double Thickness { get; init; } = 0.2;

    [Material] double Coat(double x, double y) => double.Hypot(x - X0, y - Y0) - Radius - Thickness;
    [Material] Shape Core => Shape.Circle(X0, Y0, Radius);

    [Coefficient(nameof(Core))] public double InCore { get; init; } = 10;
    [Coefficient(nameof(Coat))] public double InCoat { get; init; } = 2;
    [Coefficient] public double Outside { get; init; } = 1;

    /// <summary>Hashin's β of the coated cylinder as a whole. In a matrix of this β it is invisible.</summary>
    public double Equivalent => InCoat * (1 + Polarisation) / (1 - Polarisation);

    double OuterSquared => (Radius + Thickness) * (Radius + Thickness);
    double Mismatch => (InCore - InCoat) / (InCore + InCoat);
    double Polarisation => Radius * Radius / OuterSquared * Mismatch;
    double Amplitude => 2 * Outside / (Outside + Equivalent) / (1 - Polarisation);

    [Exact(nameof(Core))] double Uniform(double x, double y) => Amplitude * 2 * InCoat / (InCore + InCoat) * (x - X0);
    [Exact(nameof(Coat))] double Bent(double x, double y) => Amplitude * Dipole(x, y, Mismatch * Radius * Radius);

    [Exact]
    double Far(double x, double y) => Dipole(x, y, (Equivalent - Outside) / (Equivalent + Outside) * OuterSquared);

    static double Dipole(double x, double y, double moment) =>
        (x - X0) * (1 - moment / ((x - X0) * (x - X0) + (y - Y0) * (y - Y0)));
}
