using static DiFem.Generator.Tests.Output.SurroundingsTests;

namespace DiFem.Generator.Tests.Output;

/// <summary>The generated methods reach the solver with their arguments.</summary>
public class SolveTests
{
    [Fact]
    public void Each_instance_gives_its_own_area()
    {
        var build = new Build(
            "[Domain(-1, 1, -1, 1)]" + Problem("Disc(double r)", "x * x + y * y - r * r"),
            "public static class Use { public static double Area(double r) =>"
                + " new Disc(r).Solve(64, new() { Order = 2 }).Area(Side.Minus); }");
        var area = build.Clean().Type("Use").GetMethod("Area")!.CreateDelegate<Func<double, double>>();
        Assert.Equal(Math.PI * 0.04, area(0.2), 1e-6);
        Assert.Equal(Math.PI * 0.09, area(0.3), 1e-6);
    }

    [Fact]
    public void Derived_data_of_every_kind_give_the_optimal_rates()
    {
        var last = new Kernels.Graded().Study(32, 64).Rows[^1];
        Assert.Equal(2, last.L2Rate, 0.15);
        Assert.Equal(1, last.GradientRate, 0.1);
    }

    [Fact]
    public void Cancellation_is_passed_on() =>
        Assert.ThrowsAny<OperationCanceledException>(() => new Kernels.Circle().Solve(8, null, new(canceled: true)));
}
