namespace DiFem.Petsc.Tests.Ranks;

/// <summary>Any field, between two electrodes.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Shaped
{
    [LevelSet] public required LevelSetField Shape { get; init; }
    [Coefficient(Side.Minus)] const double Inner = 100;
    [Coefficient(Side.Plus)] const double Outer = 1;
    [Dirichlet(Boundary.Bottom, Boundary.Top)] double Electrodes(double x, double y) => y;
}

/// <summary>Floating layers whose walls lie along the borders of two, three and four ranks, or a sliver away.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Bands
{
    public double Shift { get; init; }

    [LevelSet]
    double Phi(double x, double y) =>
        Math.Min(Between(y - Shift, 0.25, 1.0 / 3), Between(y - Shift, 0.5, 0.75));
    [Coefficient(Side.Minus)] public double Beta { get; init; }
    [Coefficient(Side.Plus)] const double Rest = 1;
    [Dirichlet(Boundary.Bottom, Boundary.Top)] double Electrodes(double x, double y) => y + x * x;

    static double Between(double y, double low, double high) => Math.Max(low - y, y - high);
}

/// <summary>Floating fibres under two cells thick, so wholly in the band, which cross every border.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Stripes
{
    [LevelSet]
    double Phi(double x, double y) =>
        double.Hypot(Cell(x + 0.07 * y), Math.Max(0, Math.Abs(y - 0.5) - 0.4)) - 0.019;
    [Coefficient(Side.Minus)] public double Beta { get; init; }
    [Coefficient(Side.Plus)] const double Rest = 1;
    [Dirichlet(Boundary.Bottom, Boundary.Top)] double Electrodes(double x, double y) => y + x * x;

    static double Cell(double t) => t - Math.Floor(5 * t) / 5 - 0.12;
}

/// <summary>An insulating wall between two electrodes, which crosses every border.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Insulation
{
    public double Offset { get; init; }

    [LevelSet] double Phi(double x, double y) => Math.Abs(x - 0.47 + 0.1 * y) - 0.06;
    [Coefficient(Side.Minus)] const double Wall = 1;
    [Coefficient(Side.Plus)] const double Metal = 1e24;
    [Dirichlet(Boundary.Left)] double Hot => Offset + 1;
    [Robin(Boundary.Right, TransferMember = nameof(Film))] double Cold => Offset;

    public double Film { get; init; }
}
