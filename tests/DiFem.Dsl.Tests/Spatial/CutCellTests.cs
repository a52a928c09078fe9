using DiFem.Tests.Problems;

namespace DiFem.Tests.Spatial;

public class CutCellTests
{
    [Theory]
    [InlineData(0.3, 0.5, 0.7, 0.77)]
    [InlineData(1, 1, 0, 1)]
    [InlineData(1, -1, 1, 0.5)]
    [InlineData(1, 0, 0, 0.5)]
    [InlineData(1, 0, 0, 0.5 + 1e-8)]
    [InlineData(0, 0, 1, 0.5 - 1e-8)]
    [InlineData(1, 1, 1, 1.5 + 1e-7)]
    public void A_linear_solution_is_exact_however_a_plane_cuts(double a, double b, double c, double offset)
    {
        AssertExact(new Slanted(a, b, c, offset).Solve(6));
        AssertExact(new Slanted(a, b, c, offset) { Below = 1e3, Skew = 3 }.Solve(6));
        AssertExact(new Slanted(a, b, c, offset) { Contact = 0.1, Skew = -2 }.Solve(6));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void A_linear_solution_is_exact_round_a_thin_box(double contact)
    {
        Solution3D u = new Brick { Contact = contact }.Solve(5);
        AssertExact(u);
        Assert.Equal(0.42 * 0.5 * 1e-4, u.Over("Inner").Measure, 1e-14);
        Assert.Equal(1 + 0.3 - 0.4 + 3 * 0.33005, u.Value(0.3, 0.2, 0.33005), 1e-8);
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e-3, 0)]
    [InlineData(10, 0)]
    [InlineData(1e3, 0)]
    [InlineData(1e6, 0)]
    [InlineData(10, 0.3)]
    public void A_sphere_has_optimal_rates_on_each_side(double inner, double contact)
    {
        Ball ball = new() { Inner = inner, Contact = contact };
        Solution3D fine = ball.Solve(24);
        AssertRates(ball.Solve(12).Errors(), fine.Errors());
        Assert.Empty(fine.Report.Warnings);
        Assert.InRange(fine.Report.Iterations, 1, 30);

        // Just inside the surface the pieces are small, and a gradient must come from several.
        Assert.Equal(ball.Field, fine.Gradient(0.013, -0.021, 0.6).X, 0.05 * ball.Field);
    }

    [Fact]
    public void Varying_tensors_sources_jumps_and_walls_keep_the_rates() =>
        AssertRates(new Egg().Solve(10).Errors(), new Egg().Solve(20).Errors());

    [Fact]
    public void An_extruded_problem_converges_to_its_plane_answer()
    {
        // Square arrays of cylinders at a fraction of 0.5 and a contrast of 10, by multipoles.
        Solid rods = Solid.Extrude(Shape.Circle(0.5, 0.5, Math.Sqrt(0.5 / Math.PI)), -1, 2);
        Specimen slab = new(("Rods", rods, 10)) { Box = new(0, 1, 0, 1, 0, 0.05) };
        SymmetricTensor3D coarse = slab.Homogenize(24).Tensor;
        SymmetricTensor3D fine = slab.Homogenize(96).Tensor;
        Assert.InRange(Math.Abs(fine.XX - 2.41546738), 0, Math.Abs(coarse.XX - 2.41546738) / 8);
        Assert.Equal(5.5, fine.ZZ, 2e-3);
    }

    [Theory]
    [InlineData(0.3, 10, 1.887740)]
    [InlineData(0.3, 1e3, 2.326866)]
    [InlineData(0.3, 0, 0.605661)]
    [InlineData(0.45, 10, 2.689695)]
    [InlineData(0.45, 1e3, 4.05954)]
    [InlineData(0.45, 0, 0.432718)]
    public void Arrays_of_spheres_match_their_multipole_values(double fraction, double beta, double expected)
    {
        Homogenization3D cell = Specimen.OfSpheres(fraction, beta).Homogenize(32);
        Assert.All([cell.Tensor.XX, cell.Tensor.YY, cell.Tensor.ZZ], k => Assert.Equal(expected, k, 0.006 * expected));
        Assert.Equal(fraction, cell.Fraction("Spheres"), 1e-3);
        Assert.Equal(cell.Tensor.XX, cell.X.Energy, 1e-3 * expected);
        Assert.Empty(cell.X.Report.Warnings);
        Assert.Throws<NotSupportedException>(() => cell.Estimate());
    }

    [Fact]
    public void A_gap_under_a_cell_does_not_short_circuit()
    {
        Homogenization3D cell = Specimen.OfSpheres(0.45, 1e3, shift: 0.033).Homogenize(16);
        Assert.Equal(4.05954, cell.Tensor.XX, 0.03 * 4.05954);
        Assert.Contains("short-circuit", Assert.Single(cell.X.Report.Warnings));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(23)]
    [InlineData(40)]
    public void ISO_10211_case_4_is_within_its_tolerances(int cells)
    {
        Solution3D t = new IronBar().Solve(cells);
        Assert.Equal(0.540, t.BoundaryFlux(Boundary.YMin), 0.0054);
        Assert.Equal(0.805, t.Over(Boundary.YMin).Max, 0.005);
        Assert.Equal(0, t.BoundaryFlux(Boundary.YMin) + t.BoundaryFlux(Boundary.YMax) + t.BoundaryFlux("Room"), 1e-8);
        Assert.Empty(t.Report.Warnings);
    }

    [Fact]
    public void A_floating_shell_takes_its_place_between_two_plates()
    {
        Solution3D u = new Shells().Solve(32);
        Assert.Equal(Shells.Capacitance, u.BoundaryFlux("Screen"), 0.01 * Shells.Capacitance);
        Assert.Equal(0, u.BoundaryFlux("Screen") + u.BoundaryFlux("Core"), 1e-8);
        Assert.Equal(Shells.Capacitance / (4 * Math.PI) * (1 / 0.7 - 1 / 0.95), u.Over("Shell").Mean, 0.003);
        Assert.Throws<ArgumentOutOfRangeException>(() => u.Value(0, 0, 0));
    }

    [Fact]
    public void Three_materials_in_one_tetrahedron_are_counted_and_still_converge()
    {
        // The two balls have one β, so they are a single body to the solution.
        (Solid first, Solid second) = (Solid.Sphere(0.4, 0.5, 0.5, 0.25), Solid.Sphere(0.6, 0.45, 0.5, 0.25));
        Homogenization3D split = new Specimen(("A", first, 20), ("B", second, 20)).Homogenize(24);
        double whole = new Specimen(("A", first | second, 20)).Homogenize(24).Tensor.XX;
        Assert.Equal(whole, split.Tensor.XX, 2e-3 * whole);
        Assert.Contains(split.X.Report.Warnings, warning => warning.Contains("three or more materials"));
    }

    [Fact]
    public void A_solid_that_crosses_a_box_keeps_a_uniform_field_uniform()
    {
        Solid box = Solid.Box(0.3, 0.7, 0.2, 0.6, 0.25, 0.5);
        Solution3D u = new Specimen(("Box", box, 1), ("Ball", Solid.Sphere(0.62, 0.55, 0.52, 0.2), 1)).Solve(12);
        Assert.Equal(1, u.BoundaryFlux(Boundary.XMax), 1e-6);
        Assert.Equal(1 - 0.66, u.Value(0.66, 0.58, 0.49), 1e-6);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-20)]
    public void The_flux_through_a_barrier_keeps_its_digits(double beta)
    {
        Solution3D u = new Specimen(("Film", Solid.Box(0.4, 0.5, -1, 2, -1, 2), beta)).Solve(6);
        double expected = 1 / (0.9 + 0.1 / beta);
        Assert.Equal(expected, u.BoundaryFlux(Boundary.XMax), 1e-6 * expected);
        Assert.Equal(-expected, u.BoundaryFlux(Boundary.XMin), 1e-6 * expected);
    }

    [Fact]
    public void A_hole_that_parts_the_cell_leaves_nothing_across_it()
    {
        Solid moat = Solid.Box(0.3, 0.8, -1, 2, -1, 2) - Solid.Sphere(0.55, 0.5, 0.5, 0.17);
        Specimen specimen = new(("Moat", moat, 0));
        SymmetricTensor3D tensor = specimen.Homogenize(12).Tensor;
        Assert.Equal(0, tensor.XX);
        Assert.Equal(0.5, tensor.YY, 1e-8);
        Assert.Equal(0, specimen.Solve(12).Value(0.55, 0.5, 0.5), 1e-9);
    }

    [Fact]
    public void What_the_grid_misses_is_refused_or_warned_of()
    {
        Specimen speck = new(("Speck", Solid.Sphere(0.31, 0.56, 0.44, 0.01), 100));
        var lost = Assert.Throws<UnresolvedInterfaceException>(() => speck.Solve(8));
        Assert.Equal(0.44, lost.Z, 0.01);
        Assert.InRange(lost.SuggestedCells, 80, 400);
        Assert.Contains("between the vertices", speck.Solve(8, new() { AllowUnresolved = true }).Report.Warnings[0]);

        Solid shell = Solid.Sphere(0.5, 0.5, 0.5, 0.3) - Solid.Sphere(0.5, 0.5, 0.5, 0.27);
        Solution3D thin = new Specimen(("Shell", shell, 100)).Solve(12, new() { AllowUnresolved = true });
        Assert.Contains(thin.Report.Warnings, warning => warning.Contains("thinner than a cell"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public void Spheres_that_overlap_at_random_are_solved(double beta)
    {
        Random random = new(3);
        var spheres = Enumerable.Range(0, 90).Select(_ => (Next(), Next(), Next(), 0.15));
        Specimen packing = new(("Spheres", Solid.FromSpheres(spheres), beta));
        double coarse = packing.Solve(32).BoundaryFlux(Boundary.XMax);
        Solution3D fine = packing.Solve(48);
        Assert.Equal(fine.BoundaryFlux(Boundary.XMax), coarse, 0.05 * coarse);
        Assert.Equal(fine.BoundaryFlux(Boundary.XMax), fine.Energy, 0.02 * coarse);
        Assert.InRange(fine.Report.Iterations, 1, 50);

        double Next() => random.NextDouble();
    }

    [Fact]
    public void Options_that_need_two_dimensions_and_sizes_past_the_limit_are_refused()
    {
        Assert.Contains("Order", Refusal(new() { Order = 2 }));
        Assert.Contains("Accuracy", Refusal(new() { Accuracy = 1e-3 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Ball().Solve(100_000));
        Assert.Throws<OperationCanceledException>(() => new Ball().Solve(8, null, new(canceled: true)));

        static string Refusal(SolveOptions options) =>
            Assert.Throws<NotSupportedException>(() => new Ball().Solve(4, options)).Message;
    }

    [Fact]
    public void Any_threads_give_the_same_bits_and_a_stored_matrix_the_same_answer()
    {
        Specimen array = Specimen.OfSpheres(0.4, 1e3, shift: 0.11);
        Assert.Equal(Tensor(45, new() { Threads = 1 }), Tensor(45, new() { Threads = 3 }));
        Assert.Equal(Tensor(11, new() { Solver = LinearSolver.Cholesky }).XX, Tensor(11, new()).XX, 1e-9);

        SymmetricTensor3D Tensor(int cells, SolveOptions options) => array.Homogenize(cells, options).Tensor;
    }

    private static void AssertExact(Solution3D u)
    {
        ErrorNorms total = u.Errors().Total;
        Assert.True(total is { RelativeL2: < 1e-8, RelativeGradient: < 1e-6 }, $"{total} {u.Report}");
    }

    /// <summary>
    /// A stiff body's level has the soft side's error, so its own L² error is held to that side's norm.
    /// </summary>
    private static void AssertRates(SolutionErrors coarse, SolutionErrors fine)
    {
        Assert.InRange(Cases.Rate(coarse, fine, errors => errors.Minus.Gradient), 0.9, 2.2);
        Assert.InRange(Cases.Rate(coarse, fine, errors => errors.Plus.Gradient), 0.9, 1.2);
        Assert.InRange(Cases.Rate(coarse, fine, errors => errors.Plus.L2), 1.8, 2.3);
        Assert.InRange(Cases.Rate(coarse, fine, errors => errors.Total.L2), 1.8, 2.3);
    }
}
