using static System.Math;

namespace DiFem.Generator.Tests.Formulas;

public enum Profile
{
    Flat,
    Steep,
}

public sealed record Settings(double Radius)
{
    public double Area => PI * Radius * Radius;

    public double Distance(double x, double y) => Sqrt(x * x + y * y) - Radius;
}

internal static class Library
{
    public const double A = 0.5;
    public static readonly double B = Sqrt(A);
    private static readonly double Hidden = Sqrt(3) * A;

    public static double Scaled(this double t) => Hidden * t + B;
}

public class Ancestor
{
    protected double Inherited { get; } = 1.5;

    protected virtual double Overridden(double t) => 3 * t;
}

/// <summary>One formula for each construct that is translated. Each is the data of a boundary of its name.</summary>
[InterfaceProblem]
public partial class Translated(double captured) : Ancestor
{
    [LevelSet, Coefficient] private const double One = 1;

    private readonly double[] table = [0.5, 2, -3];
    private readonly List<double> list = [4, 5];

    public int N { get; init; } = 3;

    public long Big { get; init; } = (1L << 53) + 1;

    public float Ratio { get; init; } = 0.3f;

    public bool Flag { get; init; } = true;

    public Profile Profile { get; init; } = Profile.Steep;

    public string Label { get; init; } = "b\"{0}";

    public Settings Options { get; init; } = new(0.7);

    public Settings? Absent { get; init; }

    public double? Maybe { get; init; }

    public (double X, int Y) Centre { get; init; } = (0.25, 2);

    public virtual double Virtual => 2.5;

    private double Total => table.Sum(entry => entry * entry);

    [Dirichlet(nameof(Reassignment))]
    public double Reassignment(double x, double y)
    {
        double t = x;
        x += y;
        t *= x++ + (x = 2) * --y;
        return t - x / y;
    }

    [Dirichlet(nameof(EarlyReturns))]
    public double EarlyReturns(double x, double y)
    {
        if (x < 0)
        {
            if (y > 1)
            {
                return 1;
            }

            y = -y;
        }
        else if (x == y)
        {
            return 2;
        }

        return x > 2 || (y -= 1) > 0 ? y : x + y;
    }

    [Dirichlet(nameof(Loops))]
    public double Loops(double x, double y)
    {
        double sum = 0;
        for (int i = 0, j = 7; i < 6; i++, j >>= 1)
        {
            if (i % 2 == 1 && x > i)
            {
                continue;
            }

            if (sum > 5)
            {
                break;
            }

            int k = 0;
            do
            {
                sum += x * j + y;
                if (sum < -9)
                {
                    return i + k;
                }
            }
            while (++k < 2);
        }

        foreach (var (weight, shift) in new[] { (1, 0.5), (2, y) })
        {
            sum += weight * shift;
        }

        return sum;
    }

    [Dirichlet(nameof(SwitchStatement))]
    public double SwitchStatement(double x, double y)
    {
        switch ((int)x)
        {
            default:
                y *= 2;
                break;
            case 0:
            case 1 when y > 0:
                return y;
            case > 1 and var n:
                y += n;
                break;
        }

        return y + 1;
    }

    [Dirichlet(nameof(SwitchExpression))]
    public double SwitchExpression(double x, double y) => (x, y) switch
    {
        (double.NaN, _) => 7,
        ( < 0, not (>= 1 or 0)) => x,
        var (a, b) when a > b => a - b,
        _ => Profile switch { Profile.Flat => 0, _ => y },
    };

    [Dirichlet(nameof(LocalFunctions))]
    public double LocalFunctions(double x, double y)
    {
        double total = 1;
        Add(x);
        Add(x);
        return total + Chebyshev(5, y) + Shadow(2);

        void Add(double t) => total = total * y + t;
        static double Chebyshev(int n, double x) =>
            n < 2 ? (n == 0 ? 1 : x) : 2 * x * Chebyshev(n - 1, x) - Chebyshev(n - 2, x);
        double Shadow(double x) => x * total;
    }

    [Dirichlet(nameof(Tuples))]
    public double Tuples(double x, double y)
    {
        (x, y) = (y, x - Centre.X);
        (double Low, double High) range = x < y ? (x, y) : (y, Centre.Y);
        Split(range.High, out double whole, out var part);
        return range.Low - 2 * whole + 3 * part;
    }

    [Dirichlet(nameof(Arguments))]
    public double Arguments(double x, double y) =>
        Line(slope: x++, t: x) + Line(y, 3, 1) + Sum(x, y, 2) + x.Scaled();

    [Dirichlet(nameof(References))]
    public double References(double x, double y)
    {
        Rotate(x, y, out x, out y);
        var pair = (First: x, Second: y);
        Rotate(in pair.Second, (double)pair.First, out pair.First, out _);
        return Difference(x, x++) + 3 * y + 5 * pair.First;
    }

    [Dirichlet(nameof(Integers))]
    public double Integers(double x, double y) =>
        (int)((int)x / 2 * 3 - (int)y % 3 + -(int)x) + (int)(N / 2) * x;

    [Dirichlet(nameof(Overflow))]
    public double Overflow(double x, double y) => 1.0 / ((int)(x * 1e9) * (int)(y * 1e9) + (int)x * 1000);

    [Dirichlet(nameof(Floats))]
    public double Floats(double x, double y) => x * 0.1f + (float)x * Ratio / ((float)y + N);

    [Dirichlet(nameof(Unordered))]
    public double Unordered(double x, double y) =>
        (x < y ? 1 : 0) + (!(x >= y) ? 2 : 0) + (x != y ? 4 : 0) + (x > 0 == y > 0 ? 8 : 0);

    [Dirichlet(nameof(NoAlgebra))]
    public double NoAlgebra(double x, double y) => 1 / (x * 0 + 0) + (y - y) + (y / y - 1);

    [Dirichlet(nameof(SignedZero))]
    public double SignedZero(double x, double y) => 1 / -x + 1 / Min(x, y) + CopySign(1, Max(x, y));

    [Dirichlet(nameof(Roundings))]
    public double Roundings(double x, double y) =>
        Round(x) + 3 * Floor(y) + 5 * Ceiling(x) + 7 * Truncate(y) + x % y;

    [Dirichlet(nameof(Choices))]
    public double Choices(double x, double y) =>
        Clamp(x, -1, 2) + (double.IsFinite(y) ? Sign(y) : 5) + double.Abs(y);

    [Dirichlet(nameof(Members))]
    public double Members(double x, double y) =>
        captured * x + Inherited * y + Virtual + base.Overridden(x) + Library.B;

    [Dirichlet(nameof(Objects))]
    public double Objects(double x, double y) =>
        Options.Distance(x, y) + Options.Area + (Label == "b\"{0}" && Flag ? y : x);

    [Dirichlet(nameof(Collections))]
    public double Collections(double x, double y) =>
        table[1] * x + list[N - 2] * y + table.Length + Total + list.Max();

    [Dirichlet(nameof(Longs))]
    public double Longs(double x, double y) => (Big - (1L << 53)) * x + (N << 2) * y + IEEERemainder(N, 2);

    [Dirichlet(nameof(Guarded))]
    public double Guarded(double x, double y) =>
        (Absent is not null && x > 0 ? Absent.Radius : y) + (Absent?.Area ?? 2) + (Maybe ?? x)
            + (N < table.Length ? table[N] : 1) + (N == 3 ? 0 : 6 % (N - 3));

    private static double Difference(in double a, double b) => a - 2 * b;

    private static void Rotate(in double a, in double b, out double c, out double d)
    {
        c = 0.6 * a - 0.8 * b;
        d = 0.8 * a + 0.6 * b;
    }

    private static double Line(double t, double slope = 2, double offset = 0.5) => slope * t + offset;

    private static void Split(double t, out double whole, out double part) => (whole, part) = (Floor(t), t - Floor(t));

    private static double Sum(params double[] terms)
    {
        double sum = terms.Length;
        foreach (double term in terms)
        {
            sum += term;
        }

        return sum;
    }
}
