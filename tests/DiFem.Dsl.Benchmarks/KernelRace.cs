using DiFem.Runtime;

namespace DiFem.Benchmarks;

/// <summary>
/// The generated linear element against what a careful programmer would write without a generator: β and a hand-derived
/// f as delegates, a loop over a quadrature table, and no allocation. Both produce the same numbers.
/// </summary>
internal static class KernelRace
{
    private const int Rows = 128, Repeats = 2000;

    private static readonly (double Xi, double Eta, double Weight)[] Rule =
        [(1 / 6.0, 1 / 6.0, 1 / 3.0), (2 / 3.0, 1 / 6.0, 1 / 3.0), (1 / 6.0, 2 / 3.0, 1 / 3.0)];

    /// <summary>Seconds per element.</summary>
    public static (double Generic, double Generated) Run()
    {
        double[] input = new double[6 * Rows], plain = new double[7 * Rows], fast = new double[7 * Rows];
        for (int row = 0; row < Rows; row++)
        {
            double[] triangle = [-2 + row / 32.0, 1.5, 1 / 32.0, 0, 1 / 32.0, 1 / 32.0];
            for (int column = 0; column < 6; column++)
            {
                input[column * Rows + row] = triangle[column];
            }
        }

        IKernels kernels = ((IInterfaceProblem)new Circle()).Bind().Kernels;
        Func<double, double, double> beta = (_, _) => 1;
        Func<double, double, double> source = (x, y) =>
        {
            (double sin, double cos) = Math.SinCos(2 * x + y);
            return (5 * (x * x + y * y - 1.21) - 4) * sin - 4 * (2 * x + y) * cos;
        };
        double generic = Repeat(() => Generic(beta, source, new(input, Rows, Rows), new(plain, Rows, Rows)));
        void Generated() => kernels.PrimalElements((int)Side.Plus, new(input, Rows, Rows), new(fast, Rows, Rows));
        double generated = Repeat(Generated);
        if (!plain.Zip(fast).Take(6 * Rows).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12))
        {
            throw new InvalidOperationException("The two kernels disagree.");
        }

        return (generic, generated);
    }

    private static double Repeat(Action batch) => Clock.Seconds(() =>
    {
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            batch();
        }
    }) / (Rows * Repeats);

    private static void Generic(
        Func<double, double, double> beta, Func<double, double, double> source, Batch input, Batch output)
    {
        for (int row = 0; row < input.Count; row++)
        {
            Point origin = input.PointAt(row, 0), a = input.PointAt(row, 2), b = input.PointAt(row, 4);
            double area = a.Cross(b) / 2;
            double mean = 0, least = double.PositiveInfinity;
            double f0 = 0, f1 = 0, f2 = 0;
            foreach ((double xi, double eta, double weight) in Rule)
            {
                (double x, double y) = origin + xi * a + eta * b;
                double coefficient = beta(x, y);
                double f = weight * area * source(x, y);
                mean += weight * coefficient;
                least = Math.Min(least, coefficient);
                f0 += f * (1 - xi - eta);
                f1 += f * xi;
                f2 += f * eta;
            }

            double scale = mean / (4 * area);
            output[row, 0] = scale * (a - b).Dot(b);
            output[row, 1] = scale * (b - a).Dot(a);
            output[row, 2] = -scale * a.Dot(b);
            output[row, 3] = f0;
            output[row, 4] = f1;
            output[row, 5] = f2;
            output[row, 6] = least;
        }
    }
}
