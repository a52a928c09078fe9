using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Solving;

public class KnownAnswerTests
{
    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void The_patch_test_is_exact(int order)
    {
        var steep = new Patch { Degree = order, Contact = 0.3, Normal = (-0.28, 0.96) };
        var onGridLine = new Patch { Degree = order, Contact = 2, Through = (0.5, 0.5), Normal = (0, 1) };
        foreach (SolveOptions options in EveryWay(order))
        {
            AssertExact(new Patch { Degree = order }.Solve(9, options), 1e-9, options);
            AssertExact(steep.Solve(8, options), 1e-9, options);
            AssertExact(onGridLine.Solve(8, options), 1e-9, options);
            AssertExact(new TensorPatch { Curvature = order > 1 ? 1 : 0 }.Solve(12, options), 1e-9, options);
        }
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void The_curved_patch_test_is_exact(int order) =>
        Assert.All(EveryWay(order), options => AssertExact(new CurvedPatch().Solve(16, options), 1e-9));

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    [InlineData(10)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    public void The_dielectric_cylinder_converges_and_is_accurate_inside(double inner)
    {
        ConvergenceStudy study = new Cylinder { Inner = inner }.Study(64, 128);
        Assert.Equal(inner < 1 ? Side.Minus : Side.Plus, study.Rows[0].Report.MixedSide);
        Assert.InRange(study.Rows[0].Errors.Minus.RelativeGradient, 0, inner >= 1e3 ? 0.005 : 0.02);
        Assert.InRange(study.Rows[1].L2Rate, 1.85, 2.2);
        Assert.InRange(study.Rows[1].GradientRate, 0.93, 1.1);
    }

    [Theory]
    [MemberData(nameof(OrdersAndSides), MemberType = typeof(Cases))]
    public void The_whole_language_converges_at_the_optimal_rate(int order, Side mixed)
    {
        SolveOptions options = new() { Order = order, MixedSide = mixed, Tolerance = 1e-13 };
        int[] cells = order switch
        {
            1 => [48, 96],
            2 => [24, 48],
            _ => [14, 28],
        };
        ConvergenceStudy[] studies =
        [
            new RingSource().Study(options, cells),
            new Variable().Study(options, cells),
            new VariableTensor().Study(options, cells),
            new Insulated().Study(options, cells),
            new Corner().Study(options, cells),
        ];
        Assert.All(studies, study =>
        {
            Assert.True(study.Rows[1].GradientRate > order - 0.3, study.ToString());
            Assert.True(study.Rows[1].L2Rate > order + 0.6, study.ToString());
        });
    }

    [Theory]
    [MemberData(nameof(OrdersAndSides), MemberType = typeof(Cases))]
    public void Contact_resistance_hides_an_inclusion(int order, Side mixed)
    {
        Solution u = new Invisible().Solve(32, new() { Order = order, MixedSide = mixed });
        Assert.InRange(u.Errors().Total.RelativeL2, 0, order == 1 ? 1e-3 : 1e-8);
    }

    [Theory]
    [InlineData(1, LinearSolver.Cholesky)]
    [InlineData(1, LinearSolver.Multigrid)]
    [InlineData(2, LinearSolver.Auto)]
    public void A_ring_a_cell_and_a_half_wide_insulates(int order, LinearSolver solver)
    {
        var ring = new Annulus { Width = 1.5 * 2 / 64 };
        Solution u = ring.Solve(64, new() { Order = order, Solver = solver });
        double drop = u.Value(0.9, 0) - u.Value(0, 0) - 0.81 + ring.Drop * ring.Beta;
        Assert.InRange(drop / ring.Drop, 0.95, 1.05);
        Assert.Empty(u.Report.Warnings);
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void Each_material_has_its_own_condition_on_one_wall(int order) => Assert.All(EveryWay(order), options =>
    {
        Solution u = new Problems.Parallel().Solve(8, options);
        Assert.All(Probes(20), p => Assert.Equal(p.X, u.Value(p.X, p.Y), 1e-9));
        Assert.Equal(7.3, u.BoundaryFlux(Boundary.Left), 1e-8);
        Assert.Equal(-7.3, u.BoundaryFlux(Boundary.Right), 1e-8);
        Assert.Equal(0, u.BoundaryFlux(Boundary.Top), 1e-12);
        Assert.Equal(7.3, u.Energy, 1e-8);
    });

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void Fluxes_are_split_rightly_at_Dirichlet_corners(int order) => Assert.All(EveryWay(order), options =>
    {
        var layer = new Layer();
        Solution u = layer.Solve(8, options);
        double[] expected = [layer.Current, -layer.Current, 0, 0];
        Assert.All(expected, (flux, k) => Assert.Equal(flux, u.BoundaryFlux(Walls[k]), 1e-8));
    });

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void A_Dirichlet_formula_with_a_kink_is_read_on_each_sides_own_part(int order)
    {
        static double Exact(double x, double y) => x < 0.3 ? x : 0.3 + (x - 0.3) / 10;
        var layers = new Opaque { Shape = (x, _) => x - 0.3, Inner = (_, _) => 1, Outer = (_, _) => 10, Wall = Exact };
        Assert.All(EveryWay(order), options =>
        {
            Solution u = layers.Solve(8, options);
            Assert.All(Probes(), p => Assert.Equal(Exact(p.X, p.Y), u.Value(p.X, p.Y), 1e-9));
        });
    }

    [Theory]
    [InlineData(1, 64)]
    [InlineData(3, 16)]
    public void A_pure_Neumann_solution_has_mean_zero(int order, int cells)
    {
        Solution u = new Cooled().Solve(cells, new() { Order = order });
        double mean = Enumerable.Range(0, 10_000).Average(k => u.Value((k % 100 + 0.5) / 100, (k / 100 + 0.5) / 100));
        Assert.InRange(Math.Abs(mean), 0, 1e-3 * u.Value(0.4, 0.55));
        Assert.Equal(Math.PI * 0.01, Walls.Sum(u.BoundaryFlux), 1e-12);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(5)]
    [InlineData(1e14)]
    public void Fluxes_balance_for_any_transfer_coefficient(double transfer)
    {
        var ellipse = new Ellipse { Transfer = transfer, Contact = 0.1 };
        Assert.All(EveryWay(1).Concat(EveryWay(2)), options =>
        {
            Solution u = ellipse.Solve(24, options);
            double made = Ellipse.InnerSource * u.Area(Side.Minus) + Ellipse.OuterSource * u.Area(Side.Plus);
            double absorbed = Ellipse.Sink * u.InterfaceLength;
            Assert.Equal(made - absorbed, Walls.Sum(u.BoundaryFlux), 1e-8);
            Assert.Equal(-0.5, u.BoundaryFlux(Boundary.Bottom), 1e-12);
        });
    }

    [Fact]
    public void A_problem_with_no_domain_runs_on_a_polygons_mesh()
    {
        Solution u = new OnPolygon().Solve(Mesh.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], 11));
        Assert.Equal(1 / (0.3 + 0.07), u.BoundaryFlux("3"), 1e-8);
        Assert.Equal(0.3, u.Area(Side.Minus), 1e-12);
    }
}
