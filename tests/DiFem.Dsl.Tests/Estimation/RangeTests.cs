using DiFem.Tests.Problems;
using BoundProblem = DiFem.Runtime.BoundProblem;
using IInterfaceProblem = DiFem.Runtime.IInterfaceProblem;

namespace DiFem.Tests.Estimation;

public class RangeTests
{
    private static readonly int[] Meshes = [3, 8, 21];
    private static readonly SolveOptions Lenient = new() { AllowUnresolved = true };

    private static readonly IInterfaceProblem[] Smooth =
    [
        new Cylinder(), new Cylinder { Inner = 1e3 }, new Cylinder { Inner = 1.2 }, new CurvedPatch(), new RingSource(),
        new Invisible(), new Annulus(), new Ellipse(), new Variable(), new VariableTensor(), new Insulated(),
        new Block(), new Speck(), new Layer(), new Patch(), new TensorPatch(), new Kink(), new Tee(), new Pellet(),
        new Problems.Parallel(), new Problems.Barrier(), new Triaxial(), new Assorted(), new Coated(),
        new Coated { Thickness = 1e-3 }, new Moated(), new Standard(),
    ];

    public static TheoryData<int> SmoothProblems => [.. Enumerable.Range(0, Smooth.Length)];

    internal static void AssertHolds(double truth, (double Lower, double Upper) range, double slack = 0) =>
        Assert.InRange(truth, range.Lower - slack, range.Upper + slack);

    /// <summary>Other tests hold these problems' solves at order 4 to their known answers.</summary>
    [Theory, MemberData(nameof(SmoothProblems))]
    public void Energies_and_fluxes_lie_in_their_ranges(int index)
    {
        BoundProblem problem = Smooth[index].Bind();
        Solution fine = problem.Solve(48, new() { Order = 4 }, default);
        double largest = fine.BoundaryFluxes.Values.Max(Math.Abs);
        foreach (int cells in Meshes)
        {
            ErrorEstimate estimate = problem.Solve(cells, Lenient, default).Estimate();
            AssertHolds(fine.Energy, estimate.Energy, 1e-6 * fine.Energy);
            foreach ((string name, double flux) in fine.BoundaryFluxes)
            {
                AssertHolds(flux, estimate.BoundaryFlux(name), 1e-6 * largest);
            }
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    [InlineData(32)]
    public void Published_values_lie_in_their_ranges(int cells)
    {
        AssertHolds(Coaxial.Capacitance, new Coaxial().Solve(cells).Estimate().Energy);
        AssertHolds(-Coaxial.Capacitance, new Coaxial().Solve(cells).Estimate().BoundaryFlux("Core"));
        AssertHolds(376.730 / 49.989, new Stripline().Solve(cells).Estimate().Energy);
        AssertHolds(9.5, new Roof().Solve(4 * cells).Estimate().BoundaryFlux(Boundary.Top), 0.01);
        AssertHolds(Kellogg.Energy, new Kellogg().Solve(cells).Estimate().Energy);
        AssertTensor(2.41546738, Lattice.OfDiscs(0.5, 10).Homogenize(cells));
        AssertTensor(35.933934, Lattice.OfDiscs(0.78, 1e8).Homogenize(cells));
        AssertTensor(Math.Sqrt(3001.0 / 1003), Lattice.OfSquares(1e3).Homogenize(cells));
        AssertTensor(10, new Checkerboard().Homogenize(cells));
    }

    [Fact]
    public void A_cell_problem_has_ranges_for_its_energy_and_sides()
    {
        ErrorEstimate along = Lattice.OfDiscs(0.5, 10).Homogenize(16).Y.Estimate();
        AssertHolds(2.41546738, along.Energy);
        AssertHolds(-2.41546738, along.BoundaryFlux(Boundary.Top));
        Assert.Throws<ArgumentException>(() => along.BoundaryFlux("Lid"));
    }

    [Fact]
    public void Ranges_hold_on_an_unstructured_mesh_and_narrow_as_h_squared()
    {
        double[] widths = Array.ConvertAll([10, 40], cells =>
        {
            Mesh mesh = Mesh.Polygon([(-1, -1), (1, -1), (1.1, 0.2), (1, 1), (-1, 1)], cells);
            (double lower, double upper) = new Coaxial().Solve(mesh).Estimate().Energy;
            AssertHolds(Coaxial.Capacitance, (lower, upper));
            return upper - lower;
        });
        Assert.InRange(widths[0] / widths[1], 8, 32);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Ranges_hold_a_fine_solve_of_random_scenes(int first)
    {
        foreach (int seed in Enumerable.Range(first, 100))
        {
            Scene scene = RandomScenes.Of(seed);
            ErrorEstimate coarse = scene.Solve(5 + seed % 8, Lenient).Estimate();
            Solution fine = scene.Solve(96, Lenient);

            // A plain solve is itself far off at a point contact, and says so.
            fine = fine.Report.Warnings.Count == 0 ? fine : scene.Solve(32, new() { Accuracy = 1e-3 });
            AssertHolds(fine.Energy, coarse.Energy, 1e-9);
            AssertHolds(fine.BoundaryFlux(Boundary.Right), coarse.BoundaryFlux(Boundary.Right), 1e-9);
        }
    }

    [Theory]
    [InlineData(16, 1)]
    [InlineData(33, 1)]
    [InlineData(128, 1)]
    [InlineData(16, 3)]
    public void The_gradient_bound_is_above_the_error_and_at_order_1_within_three_times_it(int cells, int order)
    {
        SolveOptions options = new() { Order = order };
        foreach (Solution u in (Solution[])[new Standard().Solve(cells, options), new Cylinder().Solve(cells, options)])
        {
            SolutionErrors errors = u.Errors();
            double squared = 10 * Math.Pow(errors.Minus.Gradient, 2) + Math.Pow(errors.Plus.Gradient, 2);
            double error = Math.Sqrt(squared / u.Energy);
            Assert.InRange(u.Estimate().RelativeGradient, error, order == 1 ? 3 * error : 1);
        }
    }

    [Fact]
    public void An_exact_solution_has_a_range_of_no_width()
    {
        (double lower, double upper) = new Kink().Solve(7).Estimate().Energy;
        Assert.InRange(upper - lower, 0, 1e-6 * upper);
    }

    [Fact]
    public void What_cannot_be_covered_is_refused_with_the_reason()
    {
        Assert.Contains("jump near (0, 0.53", Refusal(new Changeable { Step = 1 }.Solve(10)));
        Assert.Contains("'Heat' steps or varies", Refusal(new Stepped().Solve(3)));
        Assert.Contains("Curves touch", Refusal(Lattice.OfDiscs(Math.PI / 4, 1e12).Homogenize(8).X));

        Changeable problem = new();
        Solution before = problem.Solve(8);
        Assert.True(before.Estimate().Energy.Lower > 1);
        problem.Beta = _ => 2;
        Assert.Contains("runs as written", Refusal(before));

        static string Refusal(Solution solution) => Assert.Throws<DiFemException>(solution.Estimate).Message;
    }

    [Fact]
    public void The_ranges_do_not_depend_on_the_threads()
    {
        ErrorEstimate one = new Assorted().Solve(90, new() { Threads = 1 }).Estimate();
        ErrorEstimate three = new Assorted().Solve(90, new() { Threads = 3 }).Estimate();
        Assert.Equal((one.Energy, one.RelativeGradient), (three.Energy, three.RelativeGradient));
    }

    private static void AssertTensor(double truth, Homogenization cell)
    {
        (SymmetricTensor lower, SymmetricTensor upper) = cell.Estimate();
        AssertHolds(truth, (lower.XX, upper.XX));
        AssertHolds(truth, (lower.YY, upper.YY));
        AssertHolds(0, (lower.XY, upper.XY));
    }
}
