using DiFem.Tests.Problems;

namespace DiFem.Tests.Solving;

public class BadInputTests
{
    [Theory]
    [MemberData(nameof(Cases.OrdersAndSides), MemberType = typeof(Cases))]
    public void Bad_data_are_named_with_the_point_and_the_value(int order, Side mixed)
    {
        SolveOptions options = new() { Order = order, MixedSide = mixed, Solver = LinearSolver.Multigrid };
        void Named(Opaque problem, int cells, params string[] words) =>
            Refused(() => problem.Solve(cells, options), words);
        static double NegativeSpot(double x, double y) => x > 0.8 && y > 0.8 && x < 0.9 && y < 0.9 ? -2 : 1;
        static double InfiniteCorner(double x, double y) => x > 0.8 && y > 0.8 ? double.PositiveInfinity : 0;

        Named(new() { Outer = NegativeSpot }, 32, "'BetaPlus'", "is -2 at (0.8");
        Named(new() { Inner = (x, _) => x > 0.5 ? 0 : 1 }, 16, "'BetaMinus'", "is 0 at (0.");
        Named(new() { InnerHeat = (x, _) => Math.Sqrt(x - 0.4) }, 16, "'SourceMinus'", "is NaN at (0.");
        Named(new() { OuterHeat = InfiniteCorner }, 32, "'SourcePlus'", "is Infinity at (0.");
        Named(new() { Wall = (x, _) => Math.Log(x - 0.5) }, 16, "'Held'", "is NaN at (0");
        Named(new() { Contact = (_, _) => -0.25 }, 16, "'Resistance'", "is -0.25 at (0.");
        Named(new() { Shape = (x, _) => Math.Sqrt(x - 0.2) - 0.5 }, 16, "'Phi'", "is NaN at (0");
        Refused(() => new Ellipse { Transfer = -3 }.Solve(16, options), "'Transfer'", "is -3 at (1,");
        Refused(() => new Discs { Inner = double.NaN }.Solve(16, options), "'Inner'", "is NaN at (0.");
    }

    [Theory]
    [MemberData(nameof(Cases.OrdersAndSides), MemberType = typeof(Cases))]
    public void A_formula_may_be_undefined_on_the_other_side(int order, Side mixed)
    {
        static double Phi(double x, double y) => double.Hypot(x - 0.5, y - 0.5) - 0.3126;
        static Opaque Problem(Func<double, double> root) => new()
        {
            Shape = Phi,
            Inner = (x, y) => 2 + root(-Phi(x, y)),
            Outer = (x, y) => 1 + root(Phi(x, y)),
            InnerHeat = (x, y) => root(-Phi(x, y)),
            OuterHeat = (x, y) => root(Phi(x, y)),
        };
        SolveOptions options = new() { Order = order, MixedSide = mixed };
        Solution strict = Problem(Math.Sqrt).Solve(16, options);
        Solution lenient = Problem(t => Math.Sqrt(Math.Max(t, 0))).Solve(16, options);
        Assert.All(Cases.Probes(), p => Assert.Equal(lenient.Value(p.X, p.Y), strict.Value(p.X, p.Y), 1e-4));
    }

    [Fact]
    public void An_unknown_boundary_lists_the_known_ones()
    {
        Mesh square = Mesh.Rectangle(new(0, 1, 0, 1), 4, 4);
        Refused(() => new OnPolygon().Solve(square), "\"Left\", \"Right\", \"Bottom\", \"Top\"");
        var error = Assert.Throws<ArgumentException>(() => new Layer().Solve(4).BoundaryFlux("left"));
        Assert.Contains("\"Left\"", error.Message);
    }

    [Theory]
    [InlineData(0, 16)]
    [InlineData(-1, 64)]
    [InlineData(0.97, 16)]
    public void Unbalanced_Neumann_data_are_refused(double share, int cells) =>
        Refused(() => new Cooled { Share = share }.Solve(cells), "balance", "'Heat'");

    [Fact]
    public void Balanced_Neumann_data_pass_on_any_mesh() =>
        Assert.All(Enumerable.Range(10, 30), cells => Assert.True(new Cooled().Solve(cells).Value(0.4, 0.55) > 0));

    [Fact]
    public void A_balanced_source_that_steps_inside_a_cell_is_not_refused() => Assert.All(Cases.Probes(60), p =>
    {
        // u falls by a(1 − a)/2 from one wall to the other.
        double a = 0.3 + 0.4 * p.X;
        Solution u = new Stepped { At = a }.Solve(16);
        Assert.Equal(a * (1 - a) / 2, u.Value(0, 0.5) - u.Value(1, 0.5), 0.01);
    });

    [Fact]
    public void An_exact_solution_must_meet_the_interface_conditions()
    {
        Refused(() => new Breakable { Step = 1e-3 }.Solve(16), "'Inside' and 'Outside'", "u jumps by 0.001");
        Refused(() => new Breakable { Slope = 1.001 }.Solve(16), "flux", "jumps by 0.00109");
    }

    [Fact]
    public void A_reversed_domain_is_named() => Refused(() => new Layer { Length = -1 }.Solve(8), "'Box'", "reversed");

    [Fact]
    public void A_loose_part_of_a_mesh_is_refused()
    {
        double[] coordinates = [2, 2, 3, 2, 2, 3, 5, 5, 6, 5, 5, 6];
        Refused(() => new Cooled().Solve(Mesh.FromArrays(coordinates, [0, 1, 2, 3, 4, 5])), "not joined");
    }

    [Fact]
    public void Wrong_arguments_are_refused_at_once()
    {
        var layer = new Layer();
        SolveOptions[] wrong =
        [
            new() { Order = 0 },
            new() { Order = 5 },
            new() { Threads = 0 },
            new() { Tolerance = 0 },
            new() { Tolerance = double.NaN },
        ];
        int[] wrongCells = [0, -1, 100_000, int.MaxValue];
        Assert.All(wrong, options => Assert.Throws<ArgumentOutOfRangeException>(() => layer.Solve(4, options)));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All(wrongCells, cells => Assert.Throws<ArgumentOutOfRangeException>(() => layer.Solve(cells)));
        Assert.Throws<ArgumentOutOfRangeException>(() => layer.Solve(15_000, new() { Order = 4 }));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Throws<ArgumentException>(() => layer.Study());
    }

    [Fact]
    public void A_contrast_that_changes_sign_gets_a_warning()
    {
        Solution u = new Opaque { Inner = (x, _) => Math.Pow(10, 12 * (x - 0.5)) }.Solve(16);
        Assert.Contains("neither choice", Assert.Single(u.Report.Warnings));
    }

    private static void Refused(Action solve, params string[] words)
    {
        string message = Assert.Throws<InvalidProblemException>(solve).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
