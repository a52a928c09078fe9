using static System.Math;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>A problem whose data can also be called as plain C#.</summary>
public interface IPlainProblem : IInterfaceProblem
{
    SymmetricTensor Beta(Side side, double x, double y);

    double F(Side side, double x, double y);
}

/// <summary>Uniform coefficients, and a source that is derived.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
public partial class Circle : IPlainProblem
{
    [Coefficient(Side.Plus)] private const double Outer = 1;

    [Coefficient(Side.Minus)] public double Inner { get; set; } = 10;

    public SymmetricTensor Beta(Side side, double x, double y) =>
        side == Side.Minus ? new(Inner, 0, Inner) : new(Outer, 0, Outer);

    public double F(Side side, double x, double y) =>
        (5 * Phi(x, y) - 4) * Sin(2 * x + y) - (8 * x + 4 * y) * Cos(2 * x + y);

    [LevelSet] private static double Phi(double x, double y) => x * x + y * y - 1.21;

    [Exact(Side.Minus)] private double Inside(double x, double y) => Phi(x, y) * Sin(2 * x + y) / Inner;

    [Exact(Side.Plus)] private double Outside(double x, double y) => Phi(x, y) * Sin(2 * x + y) / Outer;
}

/// <summary>A varying number on one side and a varying tensor on the other, with every kind of datum derived.</summary>
[InterfaceProblem, Domain(-2, 2, -2, 2)]
[ValueJump, FluxJump, Neumann(Boundary.Top), Dirichlet(Boundary.Left, Side = Side.Plus)]
public partial class Graded : IPlainProblem
{
    [ContactResistance] private const double Resistance = 0.25;

    public double Transfer { get; init; } = 3;

    public SymmetricTensor Beta(Side side, double x, double y) =>
        side == Side.Minus ? new(Soft(x, y), 0, Soft(x, y)) : Woven(x, y);

    public double F(Side side, double x, double y) =>
        side == Side.Minus ? -2 * y * (2 + 3 * x * x) : -(3 * y + 1 + 2 * x * y);

    [LevelSet] private static double Phi(double x, double y) => y - 0.3 * x;

    [Coefficient(Side.Minus)] private static double Soft(double x, double y) => 2 + x * x;

    [Coefficient(Side.Plus)] private static SymmetricTensor Woven(double x, double y) => new(7 + 3 * x, 0.5, 3 + y * y);

    [Exact(Side.Minus)] private static double Below(double x, double y) => x * x * y;

    [Exact(Side.Plus)] private static double Above(double x, double y) => x * y;

    [Robin(Boundary.Right, TransferMember = nameof(Transfer))]
    private double Ambient(double x, double y, double nx, double ny) =>
        Phi(x, y) < 0 ? Below(x, y) + Soft(x, y) * (2 * x * y * nx + x * x * ny) / Transfer
            : x * y + ((7 + 3 * x) * y + 0.5 * x) / Transfer;
}

/// <summary>A uniform tensor, a uniform source, and a source too long to unroll.</summary>
[InterfaceProblem]
public partial class Layered : IPlainProblem
{
    [Source(Side.Minus)] private const int Heating = 4;

    [Coefficient] public SymmetricTensor Conductivity { get; init; } = new(3, -1, 2);

    public SymmetricTensor Beta(Side side, double x, double y) => Conductivity;

    public double F(Side side, double x, double y) =>
        side == Side.Minus ? Heating : Series(x, y);

    [LevelSet] private static double Phi(double x, double y) => x;

    [Source(Side.Plus)]
    private static double Series(double x, double y)
    {
        double sum = 30;
        for (int k = 1; k <= 12; k++)
        {
            sum += Sin(k * x) * Tanh(y / k);
        }

        return sum;
    }
}

/// <summary>Nothing that the generator can see into.</summary>
[InterfaceProblem, PolygonDomain(0, 0, 1, 0, 0, 1)]
public partial class Delegated : IPlainProblem
{
    public Func<double, double, double> Shape { get; set; } = (x, y) => 3 + Sin(x * y);

    public SymmetricTensor Beta(Side side, double x, double y) => Tensor(x, y);

    public double F(Side side, double x, double y) =>
        side == Side.Minus ? Shape(x, y) : 0;

    [LevelSet, Source(Side.Minus), Dirichlet("1")] private double Phi(double x, double y) => Shape(x, y);

    [Coefficient] private SymmetricTensor Tensor(double x, double y) => new(Shape(x, y), 0.3, Shape(y, 2 * x));
}
