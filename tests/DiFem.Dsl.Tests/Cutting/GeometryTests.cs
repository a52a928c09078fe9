using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Cutting;

public class GeometryTests
{
    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void An_interface_along_edges_counts_once(int order) => Assert.All(EveryWay(order), options =>
    {
        Solution layer = new Layer { A = 0.5 }.Solve(8, options), kink = new Kink().Solve(8, options);
        Assert.Equal(1, layer.InterfaceLength, 1e-14);
        Assert.All(Sides, side => Assert.Equal(0.5, layer.Area(side), 1e-14));
        AssertExact(layer, 1e-9);
        AssertExact(kink, 1e-9);
        Assert.All(Sides, side => Assert.Equal(0, kink.Value(0.5, 0.3, side), 1e-9));
        Assert.All(Sides, side => Assert.Equal(side == Side.Minus ? -1 : 1, kink.Gradient(0.5, 0.25, side).X, 1e-8));
    });

    [Theory]
    [InlineData(1, -1)]
    [InlineData(-1, 1)]
    [InlineData(1, 1)]
    [InlineData(-1, -1)]
    public void Diagonals_through_vertices_are_exact(double nx, double ny) => Assert.All(EveryWay(1, 3), options =>
    {
        var patch = new Patch { Degree = options.Order, Through = (0.5, 0.5), Normal = (nx, ny), Contact = 0.1 };
        Solution u = patch.Solve(8, options);
        Assert.Equal(Math.Sqrt(2), u.InterfaceLength, 1e-12);
        Assert.All(Sides, side => Assert.Equal(0.5, u.Area(side), 1e-13));
        AssertExact(u, 1e-9);
    });

    [Fact]
    public void A_moving_interface_with_reused_buffers_equals_fresh_solves()
    {
        var mesh = Mesh.Rectangle(new(0, 1, 0, 1), 8, 8);
        SolveOptions reused = new() { Workspace = new(), Solver = LinearSolver.Multigrid };
        IEnumerable<Layer> layers = Enumerable.Range(8, 25).Select(k => new Layer { A = k / 40.0 });
        List<(Layer Problem, Solution U)> steps = [.. layers.Select(layer => (layer, layer.Solve(mesh, reused)))];
        Assert.All(steps, step =>
        {
            Solution fresh = step.Problem.Solve(8, reused with { Workspace = null });
            Assert.All(Probes(20), p => Assert.Equal(fresh.Value(p.X, p.Y), step.U.Value(p.X, p.Y)));
            AssertExact(step.U, 1e-9);
        });
    }

    public static IEnumerable<object[]> SliverCases() =>
        from order in new[] { 1, 2, 4 } from right in new[] { 10, 1e6, 1e-6 } select new object[] { order, right };

    [Theory]
    [MemberData(nameof(SliverCases))]
    public void Slivers_cost_neither_accuracy_nor_iterations(int order, double right)
    {
        foreach (LinearSolver solver in new[] { LinearSolver.Cholesky, LinearSolver.Multigrid })
        {
            SolveOptions options = new() { Order = order, Solver = solver };
            int usual = new Layer { A = 0.55, Right = right }.Solve(8, options).Report.Iterations;
            double[] widths = [1e-3, 1e-6, 1e-8, 1e-9, 1e-10, 1e-12, 1e-15];
            foreach (double e in widths.SelectMany(e => new[] { e, -e }))
            {
                Solution u = new Layer { A = 0.5 + e, Right = right }.Solve(8, options);
                AssertExact(u, 1e-8, (e, solver));
                Assert.InRange(u.Report.Iterations, 1, usual + 4);
                Assert.Empty(u.Report.Warnings);
            }
        }
    }

    [Theory]
    [InlineData(1e-9, 0, 1, 1)]
    [InlineData(1e9, 0, 1, 1)]
    [InlineData(1e-60, 0, 1, 1)]
    [InlineData(1e60, 0, 1, 1)]
    [InlineData(1, 0, 1e-20, 1)]
    [InlineData(1, 0, 1e20, 1)]
    [InlineData(1, 0, 1, 1e-30)]
    [InlineData(1, 0, 1, 1e30)]
    [InlineData(1, 1e5, 1, 1)]
    [InlineData(1e-6, -0.1, 1e-200, 1e-12)]
    public void No_scale_or_offset_matters(double length, double offset, double steep, double beta)
    {
        var layer = new Layer { Length = length, Offset = offset, Steepness = steep, Left = beta, Right = 10 * beta };
        foreach (SolveOptions options in EveryWay(1, 3))
        {
            Solution plain = new Layer().Solve(8, options);
            Solution scaled = layer.Solve(8, options);
            Assert.Equal(plain.Report.Unknowns, scaled.Report.Unknowns);
            foreach ((double x, double y) in Probes(30))
            {
                Assert.Equal(plain.Value(x, y), scaled.Value(offset + length * x, offset + length * y), 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-5)]
    [InlineData(5)]
    public void An_interface_on_or_beyond_a_wall_leaves_one_material(double a) => Assert.All(EveryWay(1, 2), options =>
    {
        Solution u = new Layer { A = a, Left = 1, Right = 1 }.Solve(8, options);
        (double X, double Y)[] points = [.. Probes(20), (0, 0), (1, 1)];
        Assert.All(points, p => Assert.Equal(p.X, u.Value(p.X, p.Y), 1e-9));
        Assert.Equal(0, u.InterfaceLength);
        Assert.Equal(0, u.Area(a <= 0 ? Side.Minus : Side.Plus));
        Assert.Equal(0, (a <= 0 ? u.Errors().Minus : u.Errors().Plus).RelativeL2);
    });

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void A_circle_may_touch_all_four_walls(int order) => Assert.All(EveryWay(order), options =>
    {
        foreach (int cells in (int[])[8, 9])
        {
            Solution u = new Discs { First = (0.5, 0.5, 0.5), Inner = 1 }.Solve(cells, options);
            Assert.All(Probes(), p => Assert.Equal(p.X, u.Value(p.X, p.Y), 1e-8));
        }
    });

    [Theory]
    [InlineData(0.25, 0, 16)]
    [InlineData(0.2, 0, 10)]
    [InlineData(0.27, 0, 16)]
    [InlineData(0.25, 0.3, 16)]
    [InlineData(0.1767766952966369, Math.PI / 4, 16)]
    public void Corners_raise_no_alarm_and_spoil_nothing(double half, double angle, int cells) =>
        Assert.All(EveryWay(1, 2, 4), options =>
        {
            Solution u = new Block { Half = half, Angle = angle }.Solve(cells, options);
            Assert.Empty(u.Report.Warnings);
            Assert.Equal(4 * half * half, u.Area(Side.Minus), 1e-8);
            AssertExact(u, options.Order == 1 ? 1e-9 : 1e-7, options);
        });

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void An_island_round_a_single_vertex_keeps_its_level(int order) => Assert.All(Probes(24), (p, k) =>
    {
        (double x, double y) = (k % 3) switch { 0 => (0.5, 0.5), 1 => (0.5, 1.0), _ => (1.0, 1.0) };
        var disc = (x + 0.04 * (p.X - 0.5), y + 0.04 * (p.Y - 0.5), 0.04 + k / 500.0);
        var speck = new Speck { Disc = disc, Contact = k / 3 % 2, Bend = order > 1 ? 1 : 0 };
        double tolerance = order == 1 ? 1e-9 : 1e-6;
        Assert.All(EveryWay(order), options => AssertExact(speck.Solve(8, options), tolerance, (k, options)));
    });

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void A_heated_speck_sheds_its_heat(int order)
    {
        // Far from a speck of radius a that gives off πa²f, u is a²f/2 times the square's Green's function.
        static double Disc(double x, double y) => double.Hypot(x - 0.5, y - 0.5) - 0.05;
        var speck = new Opaque { Shape = Disc, InnerHeat = (_, _) => 800, Wall = (_, _) => 0 };
        Solution u = speck.Solve(16, new() { Order = order });
        double power = 800 * u.Area(Side.Minus), conformalRadius = 0.5394;
        Assert.Equal(power, Walls.Sum(u.BoundaryFlux), 1e-9);
        Assert.Equal(1, u.Value(0.5, 0.5) / (power / Math.Tau * Math.Log(conformalRadius / 0.05)), 0.2);
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void A_shape_flush_with_the_walls_owns_its_part_of_them(int order) => Assert.All(EveryWay(order), options =>
    {
        foreach ((double from, double to, int cells) in new[] { (0, 0.3, 8), (0.39, 0.49, 16) })
        {
            var layer = new Fed { Shape = LevelSetField.FromPolygons([[(from, 0), (to, 0), (to, 1), (from, 1)]]) };
            Solution u = layer.Solve(cells, options);
            Assert.Equal(to - from, u.BoundaryFlux(Boundary.Bottom), 1e-9);
            Assert.Equal(from == 0 ? 1 : 2, u.InterfaceLength, 1e-9);
            Assert.Equal(1 + 9 * (to - from), layer.Homogenize(cells, options).Tensor.YY, 1e-8);
            Assert.Empty(u.Report.Warnings);
        }
    });

    [Fact]
    public void A_region_where_the_level_set_is_zero_is_Plus() =>
        Assert.Equal(0.3, new Opaque { Shape = (x, _) => Math.Min(x - 0.3, 0) }.Solve(8).Area(Side.Minus), 1e-12);

    [Fact]
    public void A_level_set_may_be_a_step() =>
        Assert.Equal(0.3, new Opaque { Shape = (x, _) => x < 0.3 ? -1 : 1000 }.Solve(8).Area(Side.Minus), 1e-12);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_area_and_length_of_a_circle_converge_at_twice_the_order(int order)
    {
        double coarse = Error(6), fine = Error(24);
        Assert.True(fine < Math.Max(1e-12, coarse / Math.Pow(4, 2 * order)), $"{coarse} {fine}");

        double Error(int cells)
        {
            Solution u = new Cylinder().Solve(cells, new() { Order = order });
            return Math.Abs(u.Area(Side.Minus) - Math.PI * 1.21) + Math.Abs(u.InterfaceLength - Math.PI * 2.2);
        }
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void The_error_does_not_depend_on_where_the_cut_falls(int order)
    {
        // With radius 1 and cells of 0.25, a shift of 0 or 0.25 makes the circle tangent to edges at vertices.
        double[] shifts = [.. Enumerable.Range(0, 201).Select(k => k / 800.0), 1e-12, -1e-12, 1e-9, -1e-9, 1e-6, -1e-6];
        ErrorNorms[] errors = Array.ConvertAll(shifts, shift =>
            new Cylinder { Radius = 1, Shift = shift }.Solve(16, new() { Order = order }).Errors().Total);
        Assert.InRange(errors.Max(e => e.L2) / errors.Min(e => e.L2), 1, 2);
        Assert.InRange(errors.Max(e => e.Gradient) / errors.Min(e => e.Gradient), 1, 2);
    }
}
