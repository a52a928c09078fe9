namespace DiFem.Generator.Tests.Formulas;

/// <summary>One formula for each construct that must run as written.</summary>
[InterfaceProblem]
public partial class Untranslated
{
    [LevelSet, Coefficient] private const double One = 1;

    private readonly double[] table = [0.5, 2, -3];
    private readonly Func<double, double> function = t => 2 * t;
    private double last;

    public int N { get; init; } = 3;

    [Dirichlet(nameof(Lookup))] public double Lookup(double x, double y) => table[x > 0 ? 1 : 2];

    [Dirichlet(nameof(Callback))] public double Callback(double x, double y) => function(x);

    [Dirichlet(nameof(Replaceable))] public virtual float Replaceable(double x, double y) => (float)x;

    [Dirichlet(nameof(Effect))] public double Effect(double x, double y) => (last = x) + last;

    [Dirichlet(nameof(HiddenEffect))] public double HiddenEffect(double x, double y) => Reset() + x;

    [Dirichlet(nameof(Chance))] public double Chance(double x, double y) => Math.Floor(Random.Shared.NextDouble()) + x;

    [Dirichlet(nameof(Digits))]
    public static double Digits(double x, double y) => Math.Round(x, 1) + (long)y + MathF.Sin((float)x);

    [Dirichlet(nameof(Recursion))]
    public double Recursion(double x, double y) => x is > 1 and < 1e3 ? Recursion(x - 1, y) : x;

    [Dirichlet(nameof(ParameterLoop))]
    public double ParameterLoop(double x, double y)
    {
        for (int i = 0; i < N; i++)
        {
            x *= y;
        }

        return x;
    }

    [Dirichlet(nameof(CollectionLoop))]
    public double CollectionLoop(double x, double y)
    {
        foreach (double entry in table)
        {
            x += entry * y;
        }

        return x;
    }

    [Dirichlet(nameof(Aliasing))]
    public double Aliasing(double x, double y)
    {
        double[] first = [x, y], second = first;
        second[0] = 5;
        ref double alias = ref y;
        alias++;
        return first[0] + y;
    }

    [Dirichlet(nameof(Statement))]
    public double Statement(double x, double y)
    {
        GC.KeepAlive(table);
        return x;
    }

    private double Reset() => last = 0;
}
