namespace DiFem.Tests.Problems;

/// <summary>A metal between two electrodes, parted by one or two barriers that are each a fifth thick.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Sandwich
{
    public int Barriers { get; init; } = 1;
    public double Tilt { get; init; }
    public double Hot => Offset + 1;

    [LevelSet] double Phi(double x, double y) => Math.Abs(Math.Abs(x - 0.47) - 0.23 * (Barriers - 1)) - 0.1;
    [Coefficient(Side.Minus)] const double Barrier = 1;
    [Coefficient(Side.Plus)] public double Metal { get; init; }
    [Dirichlet(Boundary.Left)] double Electrode(double x, double y) => Hot + Tilt * y;
    [Dirichlet(Boundary.Right)] public double Offset { get; init; }
}

/// <summary>The same with one barrier, between two fluids.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class CooledSandwich
{
    public double Film { get; init; }
    public double Offset { get; init; }

    [LevelSet] double Phi(double x, double y) => Math.Abs(x - 0.47) - 0.1;
    [Coefficient(Side.Minus)] const double Barrier = 1;
    [Coefficient(Side.Plus)] public double Metal { get; init; }

    [Robin(Boundary.Left, Boundary.Right, TransferMember = nameof(Film))]
    double Fluid(double x, double y) => Offset + (1 - x);
}

/// <summary>Four discs that touch no wall.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Dots
{
    [LevelSet]
    double Phi(double x, double y) => double.Hypot(Math.Abs(x - 0.49) - 0.25, Math.Abs(y - 0.52) - 0.24) - 0.15;

    [Coefficient(Side.Minus)] public double Beta { get; init; }
    [Coefficient(Side.Plus)] const double Matrix = 1;
}
