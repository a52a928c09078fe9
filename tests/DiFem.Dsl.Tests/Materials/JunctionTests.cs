using DiFem.Tests.Problems;
using static DiFem.Tests.Problems.Cases;

namespace DiFem.Tests.Materials;

/// <summary>Corners, junctions and layers below the size of a cell.</summary>
public class JunctionTests
{
    private static readonly LinearSolver[] Solvers = [LinearSolver.Cholesky, LinearSolver.Multigrid];

    public static TheoryData<double, double, double> Orderings => new()
    {
        { 1, 1e3, 1e6 }, { 1, 1e6, 1e3 }, { 1e3, 1, 1e6 }, { 1e3, 1e6, 1 }, { 1e6, 1, 1e3 }, { 1e6, 1e3, 1 },
    };

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void Three_materials_at_a_T_pass_the_patch_test(int order)
    {
        foreach (LinearSolver solver in Solvers)
        {
            SolveOptions options = new() { Order = order, Solver = solver, Tolerance = 1e-13 };
            double curvature = order > 1 ? 1 : 0;
            foreach (double angle in (double[])[0, 0.4, Math.PI / 4, 2])
            {
                AssertExact(new Tee { Angle = angle, Curvature = curvature }.Solve(8, options), 1e-9, angle);
                AssertExact(new Tee { Angle = angle, At = (0.5, 0.5), InRest = 99 }.Solve(8, options), 1e-9, angle);
            }
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(-1e-6)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    [InlineData(-1e-9)]
    [InlineData(1e-13)]
    public void A_T_just_off_the_mesh_lines_passes_the_patch_test(double offset)
    {
        foreach (LinearSolver solver in Solvers)
        {
            SolveOptions options = new() { Solver = solver, Tolerance = 1e-13 };
            foreach (double angle in (double[])[0, Math.PI / 4, Math.PI / 2])
            {
                var tee = new Tee { Angle = angle, At = (0.5 + offset, 0.5 - 2 * offset) };
                AssertExact(tee.Solve(8, options), 1e-7, angle);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Orderings))]
    public void Each_material_of_a_coated_cylinder_converges(double core, double coat, double outside)
    {
        // The coat is so many cells thick on the coarser mesh.
        foreach (double cellsThick in (double[])[3, 0.01])
        {
            SolutionErrors coarse = Errors(64, cellsThick);
            SolutionErrors fine = Errors(512, cellsThick);
            foreach (string material in (string[])["Core", "Coat", MaterialMap.Background])
            {
                double error = fine.Of(material).RelativeGradient;
                double rate = Math.Log2(coarse.Of(material).RelativeGradient / error) / 3;
                Assert.True(rate > 0.9 && error < 0.006, $"{material}, {cellsThick} cells: {error} at rate {rate}");
            }
        }

        SolutionErrors Errors(int cells, double cellsThick)
        {
            double thickness = cellsThick * 2 / 64;
            var problem = new Coated { InCore = core, InCoat = coat, Outside = outside, Thickness = thickness };
            Solution u = problem.Solve(cells);
            Assert.Empty(u.Report.Warnings);
            return u.Errors();
        }
    }

    [Theory]
    [MemberData(nameof(Orders), MemberType = typeof(Cases))]
    public void Materials_with_every_kind_of_data_converge_at_the_optimal_rate(int order)
    {
        int cells = order == 1 ? 48 : 20;
        SolveOptions options = new() { Order = order, Tolerance = 1e-13 };
        ConvergenceStudy study = new Assorted().Study(options, cells, 2 * cells);
        foreach (string material in (string[])["Oval", "Plate", MaterialMap.Background])
        {
            double rate = Rate(study.Rows[0].Errors, study.Rows[1].Errors, errors => errors.Of(material).Gradient);
            Assert.True(rate > order - 0.25, $"{material}: {rate}");
        }

        Assert.InRange(study.Rows[1].L2Rate, order + 0.7, order + 2);
    }

    [Theory]
    [InlineData(0.3, 0.503, 1)]
    [InlineData(1e-2, 0.5, 1)]
    [InlineData(1e-4, 0.5, 1)]
    [InlineData(1e-4, 0.517, 1)]
    [InlineData(1e-4, 0.517, 3)]
    public void A_layer_thinner_than_a_cell_blocks_or_conducts_as_it_should(double cellsThick, double at, int order)
    {
        double width = cellsThick / 32;
        foreach (LinearSolver solver in Solvers)
        {
            SolveOptions options = new() { Order = order, Solver = solver };
            Solution blocked = new Scene(("Film", Shape.Rectangle(at, at + width, 0, 1), width)).Solve(32, options);
            Assert.Equal(1 / (2 - width), blocked.BoundaryFlux(Boundary.Right), 1e-7);

            Solution led = new Scene(("Foil", Shape.Rectangle(0, 1, at, at + width), 1 / width)).Solve(32, options);
            Assert.Equal(2 - width, led.BoundaryFlux(Boundary.Right), 1e-7);
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(13)]
    public void Shapes_that_miss_each_other_by_rounding_touch(int cells)
    {
        var bridge = new Scene(
            ("Air", Shape.Rectangle(0, 1, 0, 1), 0),
            ("West", Shape.Rectangle(0, 0.3, 0.2, 0.7), 1),
            ("East", Shape.Rectangle(0.1 + 0.2, 1, 0.2, 0.7), 7));
        Assert.Equal(0.5 / (0.3 + 0.7 / 7), bridge.Solve(cells).BoundaryFlux(Boundary.Right), 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_shape_smaller_than_a_cell_has_its_area(int order)
    {
        Shape dart = Shape.Polygon([(0.52, 0.51), (0.6, 0.53), (0.54, 0.54), (0.53, 0.6)]);
        Solution u = new Scene(("Dart", dart, 100)).Solve(8, new() { Order = order });
        Assert.Equal(0.00175, u.Over("Dart").Measure, 1e-14);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(12)]
    [InlineData(50)]
    public void Labels_are_whole_pixels_at_any_cell_count(int cells)
    {
        int[,] columns = { { 1, 2, 2, 5 }, { 1, 2, 2, 5 }, { 0, 0, 0, 0 } };
        Dictionary<int, double> coefficients = new() { [0] = 0, [1] = 1, [2] = 40, [5] = 0.1 };
        Solution u = new Scene(MaterialMap.FromLabels(columns, new(0, 1, 0, 1), coefficients)).Solve(cells);
        Assert.Equal(2.0 / 3 / (0.25 + 0.5 / 40 + 0.25 / 0.1), u.BoundaryFlux(Boundary.Right), 1e-9);
        Assert.Equal("5", u.MaterialAt(0.9, 0.1));
    }
}
