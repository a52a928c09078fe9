using DiFem.Tests.Problems;

namespace DiFem.Tests.Materials;

public class PublishedCaseTests
{
    // ISO 10211, case 2: places in millimetres, and temperatures.
    private static readonly (double X, double Y, double Temperature)[] RoofPoints =
    [
        (0, 47.5, 7.1), (500, 47.5, 0.8), (0, 41.5, 7.9), (15, 41.5, 6.3), (500, 41.5, 0.8),
        (0, 36.5, 16.4), (15, 36.5, 16.3), (0, 0, 16.8), (500, 0, 18.3),
    ];

    [Fact]
    public void The_roof_of_ISO_10211_passes_at_every_cell_count() =>
        Assert.All(Enumerable.Range(128, 33).Append(1024), cells => AssertRoof(new Roof().Solve(cells)));

    [Fact]
    public void The_roof_passes_when_its_shapes_are_formulas() =>
        Assert.All([128, 137, 160], cells => AssertRoof(new RoofOfFormulas().Solve(cells)));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_roof_passes_at_higher_orders(int order) =>
        AssertRoof(new Roof().Solve(128, new() { Order = order }));

    [Fact]
    public void The_roof_passes_on_a_mesh_of_its_own()
    {
        Mesh mesh = Mesh.Rectangle(new(0, 0.5, 0, 0.0475), 100, 47);
        AssertRoof(new Roof().Solve(mesh, new() { Solver = LinearSolver.Multigrid }));
    }

    [Fact]
    public void The_roof_is_summarised_by_name()
    {
        Solution t = new Roof().Solve(128);
        Assert.Equal(0.015 * 0.005, t.Over("Wood").Measure, 1e-15);
        Assert.Equal(0.5, t.Over(Boundary.Bottom).Measure, 1e-14);
        Assert.Equal(16.8, t.Over(Boundary.Bottom).Min, 0.1);
        Assert.Equal(20 - 0.11 * t.BoundaryFlux(Boundary.Top) / 0.5, t.Over(Boundary.Bottom).Mean, 1e-6);
        Assert.Equal("Aluminium", t.MaterialAt(0.001, 0.02));
        Assert.Equal(MaterialMap.Background, t.MaterialAt(0.002, 0.02));
        Assert.Throws<InvalidOperationException>(() => t.Area(Side.Minus));
        Assert.Contains("\"Concrete\"", Assert.Throws<ArgumentException>(() => t.Over("Brick")).Message);
    }

    [Fact]
    public void The_plate_of_NAFEMS_T4_needs_no_level_set()
    {
        Assert.Equal(18.2538, new CooledPlate().Solve(200).Value(0.6, 0.2), 5e-3);
        Assert.Equal(18.2538, new CooledPlate().Solve(60, new() { Order = 3 }).Value(0.6, 0.2), 2e-4);
    }

    [Theory]
    [InlineData(1, 2e-3)]
    [InlineData(3, 1e-6)]
    public void The_coaxial_line_has_its_capacitance(int order, double tolerance)
    {
        Solution u = new Coaxial().Solve(64, new() { Order = order });
        Assert.Empty(u.Report.Warnings);
        Assert.Equal(1, u.BoundaryFlux("Screen") / Coaxial.Capacitance, tolerance);
        Assert.Equal(-1, u.BoundaryFlux("Core") / Coaxial.Capacitance, tolerance);
        Assert.Equal(1, u.Energy / Coaxial.Capacitance, tolerance);
        Assert.Contains("Core", Assert.Throws<ArgumentOutOfRangeException>(() => u.Value(0, 0)).Message);
    }

    // The field is singular at the strip's edges, so the error is of first order.
    [Theory]
    [InlineData(160, 1e-2)]
    [InlineData(165, 1e-2)]
    [InlineData(640, 2.5e-3)]
    [InlineData(645, 2.5e-3)]
    public void The_stripline_has_its_impedance_on_and_between_mesh_lines(int cells, double tolerance)
    {
        Solution u = new Stripline().Solve(cells);
        Assert.Empty(u.Report.Warnings);
        Assert.Equal(1, 376.730 / -u.BoundaryFlux("Strip") / 49.989, tolerance);
    }

    [Theory]
    [InlineData(100, 2)]
    [InlineData(0.01, 5)]
    public void Hashins_coated_cylinder_is_invisible(double core, double coat)
    {
        double matrix = new Coated { InCore = core, InCoat = coat }.Equivalent;
        Solution u = new Coated { InCore = core, InCoat = coat, Outside = matrix }.Solve(32, new() { Order = 3 });
        Assert.Equal(2 * matrix, u.BoundaryFlux(Boundary.Left), 1e-6 * matrix);
        Assert.Equal(1, u.Gradient(0.8, 0.1).X, 1e-4);
    }

    [Theory]
    [InlineData(0.5, 10, 2.41546738, 32, 1e-7)]
    [InlineData(0.78, 1e8, 35.933934, 96, 1e-4)]
    public void A_square_array_has_its_conductivity(double share, double beta, double known, int cells, double error)
    {
        var array = new Scene(("Fibre", Shape.Circle(0.5, 0.5, Math.Sqrt(share / Math.PI)), beta));
        Homogenization cell = array.Homogenize(cells, new() { Order = 4 });
        Assert.Equal(1, cell.Tensor.XX / known, error);
        Assert.Equal(share, cell.Fraction("Fibre"), 1e-9);
    }

    [Theory]
    [InlineData(1e-3, 128)]
    [InlineData(10, 129)]
    [InlineData(1e3, 130)]
    public void Obnosovs_squares_have_their_conductivity(double contrast, int cells)
    {
        var squares = new Scene(("Square", Shape.Rectangle(0.25, 0.75, 0.25, 0.75), contrast));
        SymmetricTensor tensor = squares.Homogenize(cells).Tensor;
        double known = Math.Sqrt((1 + 3 * contrast) / (3 + contrast));
        Assert.Equal(1, tensor.XX / known, 1e-3);
        Assert.Equal(1, tensor.YY / known, 1e-3);
    }

    private static void AssertRoof(Solution t)
    {
        Assert.Empty(t.Report.Warnings);
        Assert.Equal(9.5, t.BoundaryFlux(Boundary.Top), 0.1);
        Assert.Equal(0, t.BoundaryFlux(Boundary.Top) + t.BoundaryFlux(Boundary.Bottom), 1e-7);
        Assert.All(RoofPoints, point => Assert.Equal(point.Temperature, t.Value(point.X / 1000, point.Y / 1000), 0.1));
    }
}
