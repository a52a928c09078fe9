using System.Numerics;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>The vector functions against the platform's scalar ones, which are within an ulp of the truth.</summary>
public class LanesTests
{
    private static readonly double[] Special =
    [
        0, -0.0, double.Epsilon, 1e-300, 699.9, 709.7, 710, -708, -745, -746, 1e6, 1e22,
        double.PositiveInfinity, double.NaN,
    ];

    [Fact]
    public void Sine_and_cosine_are_within_two_ulps()
    {
        // Multiples of π/2 are where the reduction of the angle cancels most.
        double[] angles = [.. Spread(1e6), .. Enumerable.Range(0, 20_000).Select(k => k * 31 * (Math.PI / 2))];
        Check(angles, angle => Lanes.SinCos(angle).Sin, Math.Sin);
        Check(angles, angle => Lanes.SinCos(angle).Cos, Math.Cos);
    }

    [Fact]
    public void The_exponential_is_within_two_ulps() => Check([.. Spread(700)], Lanes.Exp, Math.Exp);

    private static IEnumerable<double> Spread(double most)
    {
        var random = new Random(1);
        double Next() => most * (2 * random.NextDouble() - 1) * Math.Pow(10, -random.Next(8));
        return Enumerable.Range(0, 100_000).Select(_ => Next());
    }

    private static void Check(double[] all, Func<Vector<double>, Vector<double>> wide, Func<double, double> scalar) =>
        Assert.DoesNotContain(Special.Concat(all), input => !IsWithinTwoUlps(wide(new(input))[0], scalar(input)));

    private static bool IsWithinTwoUlps(double actual, double expected)
    {
        var ulps = (Int128)BitConverter.DoubleToInt64Bits(actual) - BitConverter.DoubleToInt64Bits(expected);
        return (double.IsNaN(actual) && double.IsNaN(expected)) || Int128.Abs(ulps) <= 2;
    }
}
