using MathNet.Numerics.Integration;

namespace DiFem.Quadrature;

/// <summary>A Gauss–Legendre rule on [0, 1], with rising points.</summary>
internal sealed class Gauss
{
    private static readonly Gauss?[] Rules = new Gauss?[16];

    private Gauss(int count)
    {
        // The two-point rule serves every order-1 solve; writing it out keeps MathNet from loading on a cold start.
        if (count <= 2)
        {
            double offset = Math.Sqrt(3) / 6;
            Points = count == 1 ? [0.5] : [0.5 - offset, 0.5 + offset];
            Weights = count == 1 ? [1.0] : [0.5, 0.5];
            return;
        }

        (Points, Weights) = Tabulated(count);
    }

    public double[] Points { get; }

    public double[] Weights { get; }

    public int Count => Points.Length;

    public static Gauss Of(int count) => Rules[count] ??= new(count);

    private static (double[], double[]) Tabulated(int count)
    {
        lock (Rules)
        {
            var rule = new GaussLegendreRule(0, 1, count);
            double[] points = rule.Abscissas, weights = rule.Weights;
            Array.Sort(points, weights);
            return (points, weights);
        }
    }
}
