using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Results;

public class SolutionTests
{
    [Theory]
    [MemberData(nameof(OrdersAndSides), MemberType = typeof(Cases))]
    public void Queries_on_the_interface_give_each_sides_limit(int order, Side mixed)
    {
        var patch = new Patch { Degree = order, Contact = 0.2, Through = (0.5 + 1e-7, 0.5) };
        Solution u = patch.Solve(8, new() { Order = order, MixedSide = mixed });
        for (double s = -0.5; s <= 0.5; s += 1.0 / 64)
        {
            double x = patch.Through.X - 0.6 * s, y = 0.5 + 0.8 * s;
            double slope = (patch.First(x + 1e-6, y) - patch.First(x - 1e-6, y)) / 2e-6;
            Assert.Equal(patch.First(x, y), u.Value(x, y, Side.Minus), 1e-7);
            Assert.Equal(patch.Second(x, y), u.Value(x, y, Side.Plus), 1e-7);
            Assert.Equal(patch.First(x - 1e-6, y), u.Value(x - 1e-6, y), 1e-7);
            Assert.Equal(slope, u.Gradient(x, y, Side.Minus).X, 1e-5);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => u.Value(0.99, 0.99, Side.Minus));
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void The_flux_is_minus_beta_times_the_gradient(int order)
    {
        var problem = new Variable();
        Solution u = problem.Solve(16, new() { Order = order });
        Assert.Equal(-problem.Inner(0.8, 0.2) * u.Gradient(0.8, 0.2).Y, u.Flux(0.8, 0.2).Y, 1e-12);
        Assert.Equal(-problem.Outer(0.1, 0.9) * u.Gradient(0.1, 0.9).X, u.Flux(0.1, 0.9).X, 1e-12);
    }

    [Theory]
    [InlineData(1.0001, 0.5)]
    [InlineData(0.5, -1e-6)]
    [InlineData(double.NaN, 0.5)]
    [InlineData(0.5, double.PositiveInfinity)]
    public void A_point_outside_is_refused(double x, double y)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Layer().Solve(4).Value(x, y));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Corner().Solve(8).Gradient(1 + x, 1.5 + y));
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void A_solution_does_not_change_with_the_problem_object(int order)
    {
        static double[] At(Solution u, (double X, double Y) p) => [u.Value(p.X, p.Y), u.Flux(p.X, p.Y).X];
        static double[] Read(Solution u) => [.. Probes().SelectMany(p => At(u, p)), u.Energy, u.Area(Side.Minus)];
        static Opaque Make() => new() { InnerHeat = (x, _) => x, Outer = (_, y) => 1 + y, Contact = (_, _) => 0.1 };
        static double Forbidden(double x, double y) => throw new InvalidOperationException();
        SolveOptions options = new() { Order = order };
        Opaque opaque = Make();
        var cylinder = new Cylinder();
        Solution first = opaque.Solve(12, options);
        Solution second = cylinder.Solve(12, options);

        opaque.Shape = opaque.Inner = opaque.Outer = opaque.InnerHeat = opaque.OuterHeat = opaque.Contact = Forbidden;
        cylinder.Radius = 0.3;
        cylinder.Inner = 77;

        Assert.Equal(Read(Make().Solve(12, options)), Read(first));
        Assert.Equal(Read(new Cylinder().Solve(12, options)), Read(second));
        Assert.Equal(new Cylinder().Solve(12, options).Errors(), second.Errors());
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void Opaque_formulas_give_what_translated_ones_do(int order)
    {
        SolveOptions options = new() { Order = order };
        Solution opaque = new Opaque { Contact = (_, _) => 0.1 }.Solve(16, options);
        Solution translated = new Discs { Contact = 0.1 }.Solve(16, options);
        Assert.Equal(translated.Energy, opaque.Energy, 1e-9);
        Assert.All(Probes().Where(p => Math.Abs(double.Hypot(p.X - 0.5, p.Y - 0.5) - 0.3) > 0.004),
            p => Assert.Equal(translated.Flux(p.X, p.Y).X, opaque.Flux(p.X, p.Y).X, 1e-7));
    }

    [Fact]
    public void Errors_need_an_exact_solution()
    {
        Assert.Throws<InvalidOperationException>(() => new Discs().Solve(8).Errors());
        Assert.Throws<InvalidOperationException>(() => new Discs().Study(8, 16));
    }

    [Fact]
    public void A_study_prints_a_row_for_each_mesh()
    {
        ConvergenceStudy study = new Cylinder().Study(16, 48);
        Assert.True(double.IsNaN(study.Rows[0].L2Rate));
        double reduction = study.Rows[0].Errors.Total.L2 / study.Rows[1].Errors.Total.L2;
        Assert.Equal(Math.Log(reduction) / Math.Log(3), study.Rows[1].L2Rate, 1e-12);
        Assert.Equal(["cells", "16", "48"], study.ToString().Split('\n').Select(line => line.Trim().Split(' ')[0]));
    }
}
