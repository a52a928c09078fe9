using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Formulas;

/// <summary>Three hundred random formulas: their values, derivatives and enclosures against the plain C#.</summary>
public class DifferentialTests
{
    private const int PerClass = 25, Points = 24;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void Kernels_agree_with_the_code(int seed)
    {
        var writer = new RandomFormula(seed);
        string[] formulas = [.. Enumerable.Range(0, PerClass).Select(_ => writer.Next(3))];
        string arms = string.Concat(formulas.Select((formula, index) => $"{index} => {formula},\n"));
        bool withSource = seed % 3 == 0;
        var build = new Build($$"""
            [InterfaceProblem]
            public partial class P(int which)
            {
                public double R { get; } = 0.6;
                [Coefficient] const double Beta = 1;
                [LevelSet{{(withSource ? ", Exact" : "")}}] public double Phi(double x, double y) =>
                    which switch { {{arms}} _ => 0 };
            }
            """);
        var random = new Random(seed);
        double Coordinate() => 4 * random.NextDouble() - 2;
        int sharp = 0, smooth = 0;
        foreach (var (index, formula) in formulas.Index())
        {
            var problem = build.New("P", index);
            var plain = build.Type("P").GetMethod("Phi")!.CreateDelegate<Func<double, double, double>>(problem);
            double[][] points = [.. Enumerable.Range(0, Points).Select(_ => new[] { Coordinate(), Coordinate() })];
            var trial = new Trial(formula, plain, problem.Kernels());
            sharp += points.Count(point => trial.ValueIsPinnedDown(point[0], point[1]));
            smooth += points.Count(point => trial.DerivativesWereCompared(point[0], point[1], withSource));
            foreach (double[] point in points)
            {
                trial.AssertEncloses(point[0], point[1], Math.Pow(10, random.Next(-3, 1)), random);
            }
        }

        // The rest are NaN, or so badly conditioned that rounding decides them.
        Assert.InRange(sharp, PerClass * Points / 2, int.MaxValue);
        Assert.InRange(smooth, PerClass * Points / 3, int.MaxValue);
    }

    private sealed class Trial(string formula, Func<double, double, double> plain, IKernels kernels)
    {
        /// <summary>The enclosure of a point is what rounding leaves open, so it is the tolerance.</summary>
        public bool ValueIsPinnedDown(double x, double y)
        {
            double expected = plain(x, y);
            var range = kernels.LevelSetBounds(0, Interval.Of(x), Interval.Of(y));
            double slack = 1e-13 * (1 + Math.Abs(expected)) + (range.Upper - range.Lower);
            foreach (double actual in BothPaths(kernels.LevelSet, 1, x, y).Select(row => row[0]))
            {
                bool isClose = expected.Equals(actual) || Math.Abs(actual - expected) <= slack;
                Check(isClose, x, y, $"is {actual}, not {expected}");
            }

            return slack < 1e-10 * (1 + Math.Abs(expected));
        }

        public void AssertEncloses(double x, double y, double size, Random random)
        {
            var range = kernels.LevelSetBounds(0, new Interval(x, x + size), new Interval(y, y + size));
            for (int k = 0; k < 20; k++)
            {
                double value = k < 4 ? plain(x + k % 2 * size, y + (k & 2) * 0.5 * size)
                    : plain(x + random.NextDouble() * size, y + random.NextDouble() * size);
                bool isEnclosed = double.IsNaN(value) ? range.MayBeNaN : value >= range.Lower && value <= range.Upper;
                Check(isEnclosed, x, y, $"is {value} within {size}, outside {range}");
            }
        }

        /// <summary>Only where differences agree for two steps, whose irrational ratio no sawtooth can fool.</summary>
        public bool DerivativesWereCompared(double x, double y, bool withSource)
        {
            double[] Differences(double h) =>
            [
                (plain(x + h, y) - plain(x - h, y)) / (2 * h),
                (plain(x, y + h) - plain(x, y - h)) / (2 * h),
                (4 * plain(x, y) - plain(x + h, y) - plain(x - h, y) - plain(x, y + h) - plain(x, y - h)) / (h * h),
            ];
            double[] coarse = Differences(Math.E * 1e-4), fine = Differences(1e-4);
            double scale = 1 + Math.Abs(plain(x, y)) + fine.Max(Math.Abs);
            bool agree = coarse.Zip(fine).All(pair => Math.Abs(pair.First - pair.Second) < 1e-6 * scale);
            if (!double.IsFinite(scale) || !agree)
            {
                return false;
            }

            var sources = BothPaths(On(kernels.Source, plain(x, y) < 0 ? Side.Minus : Side.Plus), 1, x, y);
            foreach (var (gradient, source) in BothPaths(kernels.LevelSetGradient, 2, x, y).Zip(sources))
            {
                double[] actual = [.. gradient, withSource ? source[0] : fine[2]];
                Check(actual.Zip(fine).All(pair => Math.Abs(pair.First - pair.Second) < 1e-5 * scale), x, y,
                    $"has {string.Join(", ", actual)}, not {string.Join(", ", fine)}");
            }

            return true;
        }

        private void Check(bool holds, double x, double y, string complaint) =>
            Assert.True(holds, $"{formula} at ({x}, {y}) {complaint}");
    }
}
