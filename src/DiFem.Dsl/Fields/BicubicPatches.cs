using System.Runtime.Intrinsics;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>A function's value and derivatives at a node, with the cell as the unit of length.</summary>
internal readonly record struct Jet(double Value, double S, double T, double St)
{
    /// <summary>
    /// The Bézier control point a thirds of a cell along s and b thirds along t, for a and b from −1 to 1.
    /// </summary>
    public double Control(int a, int b) => Value + (a * S + b * T) * (1.0 / 3) + a * b * St * (1.0 / 9);
}

/// <summary>
/// Hermite interpolation of jets, with a continuous gradient. In Bézier form, a patch lies within its control points.
/// </summary>
internal readonly struct BicubicPatches(Jet[] jets, int columns) : IPatches
{
    // The error of the six steps of de Casteljau in two directions, relative to the control points.
    private const double RelativeRounding = 1e-15;

    public double Value(int i, int j, double s, double t) => Vector256.Dot(Along(Net(i, j), t, t, t), Bernstein(s));

    public Point Gradient(int i, int j, double s, double t)
    {
        Rows net = Net(i, j);
        Vector256<double> low = Along(net, t, t, 0), high = Along(net, t, t, 1);
        double r = 1 - s;
        Vector256<double> slopes = 3 * Vector256.Create(-r * r, r * (1 - 3 * s), s * (2 - 3 * s), s * s);
        return new(Vector256.Dot(Between(low, high, t), slopes), 3 * Vector256.Dot(high - low, Bernstein(s)));
    }

    public Interval Range(int i, int j)
    {
        Rows net = Net(i, j);
        return Hull(net, net);
    }

    public Interval Range(int i, int j, Interval s, Interval t)
    {
        Rows net = Net(i, j), part = Restrict(net, t);
        return Hull(Restrict(new(Column(0), Column(1), Column(2), Column(3)), s), net);

        Vector256<double> Column(int k) => Vector256.Create(part.A[k], part.B[k], part.C[k], part.D[k]);
    }

    private static Vector256<double> Bernstein(double s) =>
        Vector256.Create((1 - s) * (1 - s) * (1 - s), 3 * s * (1 - s) * (1 - s), 3 * s * s * (1 - s), s * s * s);

    private static Vector256<double> Between(Vector256<double> a, Vector256<double> b, double t) =>
        (1 - t) * a + t * b;

    /// <summary>
    /// The blossom of the cubics that run through the rows: de Casteljau's steps, each with its own parameter.
    /// </summary>
    private static Vector256<double> Along(in Rows net, double u, double v, double w)
    {
        Vector256<double> middle = Between(net.B, net.C, u);
        Vector256<double> low = Between(Between(net.A, net.B, u), middle, v);
        Vector256<double> high = Between(middle, Between(net.C, net.D, u), v);
        return Between(low, high, w);
    }

    private static Rows Restrict(in Rows net, Interval part)
    {
        (double a, double b) = part;
        return new(Along(net, a, a, a), Along(net, a, a, b), Along(net, a, b, b), Along(net, b, b, b));
    }

    private static Interval Hull(in Rows part, in Rows whole)
    {
        Vector256<double> low = Vector256.MinNative(
            Vector256.MinNative(part.A, part.B), Vector256.MinNative(part.C, part.D));
        Vector256<double> high = Vector256.MaxNative(
            Vector256.MaxNative(part.A, part.B), Vector256.MaxNative(part.C, part.D));
        Vector256<double> sizes =
            Vector256.Abs(whole.A) + Vector256.Abs(whole.B) + Vector256.Abs(whole.C) + Vector256.Abs(whole.D);
        double rounding = RelativeRounding * Vector256.Sum(sizes);
        double least = double.MinNative(double.MinNative(low[0], low[1]), double.MinNative(low[2], low[3]));
        double greatest = double.MaxNative(double.MaxNative(high[0], high[1]), double.MaxNative(high[2], high[3]));
        return new(least - rounding, greatest + rounding);
    }

    private Rows Net(int i, int j)
    {
        int low = i + j * columns, high = low + columns;
        return new(Row(low, 0), Row(low, 1), Row(high, -1), Row(high, 0));
    }

    private Vector256<double> Row(int node, int b)
    {
        ref readonly Jet left = ref jets[node], right = ref jets[node + 1];
        return Vector256.Create(left.Control(0, b), left.Control(1, b), right.Control(-1, b), right.Control(0, b));
    }

    /// <summary>The control points of a patch, in four rows along s.</summary>
    private readonly record struct Rows(
        Vector256<double> A, Vector256<double> B, Vector256<double> C, Vector256<double> D);
}
