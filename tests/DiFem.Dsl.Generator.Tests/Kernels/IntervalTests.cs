using System.Reflection;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>Each function encloses its namesake, on ranges that end at zeros, poles, cuts and infinities.</summary>
public class IntervalTests
{
    private static readonly double[] Marks =
        [double.NegativeInfinity, -1e300, -7, -3, -2, -1, -0.5, -0.0, 0, 1e-300, 0.5, 1, Math.PI / 2, 2, 3, 4.75, 1e17,
            double.PositiveInfinity];

    private static readonly (Interval Range, double[] Values)[] Ranges =
        [.. from last in Enumerable.Range(0, Marks.Length) from first in Enumerable.Range(0, last + 1)
            select (new Interval(Marks[first], Marks[last]), Marks[first..(last + 1)])];

    public static TheoryData<string> Unary => [.. Namesakes(1)];

    public static TheoryData<string> Binary => [.. Namesakes(2)];

    [Theory, MemberData(nameof(Unary))]
    public void A_function_is_enclosed(string name)
    {
        var bounds = Find<Interval>(name, 1)!.CreateDelegate<Func<Interval, Interval>>();
        var value = Find<double>(name, 1)!.CreateDelegate<Func<double, double>>();
        Assert.DoesNotContain(Ranges, a => a.Values.Any(x => !Holds(bounds(a.Range), value(x))));
    }

    [Theory, MemberData(nameof(Binary))]
    public void A_function_of_two_is_enclosed(string name) => Check(
        Find<Interval>(name, 2)!.CreateDelegate<Func<Interval, Interval, Interval>>(),
        Find<double>(name, 2)!.CreateDelegate<Func<double, double, double>>());

    [Fact]
    public void Operators_are_enclosed()
    {
        Check((a, b) => a + b, (x, y) => x + y);
        Check((a, b) => a - b, (x, y) => x - y);
        Check((a, b) => a * b, (x, y) => x * y);
        Check((a, b) => a / b, (x, y) => x / y);
        Check((a, b) => a % b, (x, y) => x % y);
    }

    [Fact]
    public void A_comparison_allows_for_NaN()
    {
        Check((a, b) => Interval.Less(Interval.Sqrt(a), b), (x, y) => Math.Sqrt(x) < y ? 1 : 0);
        Check((a, b) => Interval.Equal(a, Interval.Sin(b)), (x, y) => x == Math.Sin(y) ? 1 : 0);
    }

    [Fact]
    public void Exact_bounds_stay_exact() =>
        Assert.Equal(new(0, 3.75), Interval.Square(Interval.Abs(new(-2, -0.5))) - Interval.Of(0.25));

    private static bool Holds(Interval range, double value) =>
        double.IsNaN(value) ? range.MayBeNaN : range.Lower <= value && value <= range.Upper;

    private static void Check(Func<Interval, Interval, Interval> bounds, Func<double, double, double> value)
    {
        var failures =
            from a in Ranges
            from b in Ranges
            let range = bounds(a.Range, b.Range)
            where a.Values.Any(x => b.Values.Any(y => !Holds(range, value(x, y))))
            select (a.Range, b.Range, range);
        Assert.Empty(failures.Take(1));
    }

    private static MethodInfo? Find<T>(string name, int arity) =>
        typeof(T).GetMethod(name, BindingFlags.Public | BindingFlags.Static, [.. Enumerable.Repeat(typeof(T), arity)]);

    private static IEnumerable<string> Namesakes(int arity) =>
        typeof(Interval).GetMethods().Where(method => !method.IsSpecialName).Select(method => method.Name)
        .Where(name => Find<Interval>(name, arity) is not null && Find<double>(name, arity) is not null);
}
