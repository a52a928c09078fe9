namespace DiFem.Tests.Problems;

/// <summary>Two layers in series, scaled and shifted at will. u is piecewise linear.</summary>
[InterfaceProblem]
public partial class Layer
{
    public double A { get; init; } = 0.3;
    public double Length { get; init; } = 1;
    public double Offset { get; init; }
    public double Steepness { get; init; } = 1;

    [Domain] Box Box => new(Offset, Offset + Length, Offset, Offset + Length);

    [Coefficient(Side.Minus)] public double Left { get; init; } = 1;
    [Coefficient(Side.Plus)] public double Right { get; init; } = 10;

    [LevelSet] double Phi(double x, double y) => Steepness * (X(x) - A);

    [Exact(Side.Minus)] double First(double x, double y) => Current * X(x) / Left;
    [Exact(Side.Plus)] double Second(double x, double y) => Current * (A / Left + (X(x) - A) / Right);

    public double Current => 1 / (A / Left + (1 - A) / Right);

    double X(double x) => (x - Offset) / Length;
}

/// <summary>
/// Any straight interface, with unrelated polynomials on its sides and every kind of interface and boundary condition.
/// </summary>
[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump, Neumann(Boundary.Top)]
public partial class Patch
{
    public int Degree { get; init; } = 1;
    public (double X, double Y) Through { get; init; } = (0.43, 0.51);
    public (double X, double Y) Normal { get; init; } = (0.8, 0.6);

    [Coefficient(Side.Minus)] public double Inner { get; init; } = 4;
    [Coefficient(Side.Plus)] public double Outer { get; init; } = 3;
    [ContactResistance] public double Contact { get; init; }

    [LevelSet] double Phi(double x, double y) => (x - Through.X) * Normal.X + (y - Through.Y) * Normal.Y;

    [Exact(Side.Minus)]
    public double First(double x, double y) => (1 + Powers(x - 0.5 * y) + 0.3 * Powers(y)) / Math.Max(1, Inner);

    [Exact(Side.Plus)]
    public double Second(double x, double y) => (0.5 * Powers(0.4 * x + y) - Powers(x)) / Math.Max(1, Outer);

    // The outward normal on the right is (1, 0), and h = 2.
    [Robin(Boundary.Right, Transfer = 2, Side = Side.Plus)]
    double Ambient(double x, double y)
    {
        double inflow = Outer * (0.2 * Slope(0.4 * x + y) - Slope(x)) / Math.Max(1, Outer);
        return Second(x, y) + inflow / 2;
    }

    double Powers(double t) => t + Term(2, t * t) - Term(3, t * t * t) + Term(4, t * t * t * t);

    double Slope(double t) => 1 + Term(2, 2 * t) - Term(3, 3 * t * t) + Term(4, 4 * t * t * t);

    double Term(int degree, double value) => Degree >= degree ? value : 0;
}

/// <summary>The patch test with anisotropic materials.</summary>
[InterfaceProblem, Domain(-1, 2, 0, 1), ValueJump, FluxJump, Neumann(Boundary.Left, Boundary.Bottom)]
public partial class TensorPatch
{
    public double Curvature { get; init; }

    [Coefficient(Side.Minus)] SymmetricTensor Inner => new(3, 1, 2);
    [Coefficient(Side.Plus)] SymmetricTensor Outer => new(1, -0.5, 7);
    [ContactResistance] const double Contact = 0.2;

    [LevelSet] double Phi(double x, double y) => x + 2.1 * y - 0.93;

    [Exact(Side.Minus)] double First(double x, double y) => 2 * x - y + Curvature * x * y;
    [Exact(Side.Plus)] double Second(double x, double y) => 1 + x + 3 * y + Curvature * (x * x - 2 * y * y);
}

/// <summary>A kink along a grid line, made by a flux jump alone.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Kink
{
    [LevelSet] double Phi(double x, double y) => x - 0.5;
    [Coefficient] const double Beta = 1;
    [FluxJump] const double Jump = 2;
    [Exact(Side.Minus)] double First(double x, double y) => 0.5 - x;
    [Exact(Side.Plus)] double Second(double x, double y) => x - 0.5;
}

/// <summary>Two layers side by side, each with its own Neumann value on the wall that the interface meets.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Parallel
{
    [LevelSet] double Phi(double x, double y) => y - 0.3;
    [Coefficient(Side.Minus)] const double Below = 1;
    [Coefficient(Side.Plus)] const double Above = 10;
    [Dirichlet(Boundary.Left)] const double Cold = 0;
    [Neumann(Boundary.Right, Side = Side.Minus)] const double Lower = 1;
    [Neumann(Boundary.Right, Side = Side.Plus)] const double Upper = 10;
}

/// <summary>A nearly perfect insulator, a tenth thick, between two electrodes.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Barrier
{
    [LevelSet] double Phi(double x, double y) => Math.Abs(x - 0.45) - 0.05;
    [Coefficient(Side.Minus)] const double Insulator = 1e-9;
    [Coefficient(Side.Plus)] const double Conductor = 1;
    [Dirichlet(Boundary.Left, Boundary.Right)] double Electrodes(double x, double y) => x;
}
