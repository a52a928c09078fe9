using DiFem.Tests.Problems;

namespace DiFem.Tests.Spatial;

/// <summary>Two labels with a contact resistance, a source and a cooled end.</summary>
[InterfaceProblem, Domain(0, 2, 0, 1, 0, 1)]
public partial class LabelledWall(MaterialMap3D map)
{
    [Materials] MaterialMap3D Map => map;
    [ContactResistance] const double Contact = 0.25;
    [Neumann(Boundary.XMin)] const double Inflow = 3;
    [Robin(Boundary.XMax, Transfer = 2)] const double Air = 10;
}

public class VoxelTests
{
    private static readonly Box3D Cube = new(0, 1, 0, 1, 0, 1);

    [Fact]
    public void Layers_of_any_number_of_phases_on_long_voxels_are_exact()
    {
        Box3D box = new(0, 3, 0, 1, 0, 0.2);
        Specimen layers = new(Map(6, 5, 4, (i, _, _) => i / 2, box, 1, 1e4, 0.01)) { Box = box };
        double series = 3 / (1 + 1e-4 + 100);
        Homogenization3D cell = layers.Homogenize(6);
        Assert.Equal(series, cell.Tensor.XX, 1e-10 * series);
        Assert.Equal(10001.01 / 3, cell.Tensor.ZZ, 1e-7);
        Assert.Equal(series, cell.Estimate().Upper.XX, 1e-9 * series);
        Assert.Equal(120, cell.X.Report.Unknowns);

        Solution3D u = layers.Solve(12);
        Assert.Equal(series * 0.2 / 3, u.BoundaryFlux(Boundary.XMax), 1e-10);
        Assert.Equal(series / 3, u.Flux(2.3, 0.4, 0.1).X, 1e-9);
        Assert.Equal(1 - series / 3 * 0.7, u.Value(0.7, 0.9, 0.01), 1e-9);
        Assert.Equal(("2", 0.4), (u.MaterialAt(2.9, 0.5, 0.1), Math.Round(u.InterfaceArea, 12)));
        Assert.Empty(u.Report.Warnings);
    }

    [Fact]
    public void Walls_and_contact_resistance_are_in_series()
    {
        Solution3D u = new LabelledWall(Map(4, 2, 2, (i, _, _) => i / 2, new(0, 2, 0, 1, 0, 1), 2, 6)).Solve(4);
        Assert.Equal(3, u.BoundaryFlux(Boundary.XMax), 1e-9);
        Assert.Equal(10 + 3 * (1.0 / 2 + 1.0 / 6 + 0.25 + 1.0 / 2), u.Over(Boundary.XMin).Mean, 1e-9);
        Assert.Equal(9 * (1.0 / 2 + 1.0 / 6), u.Energy, 1e-8);
    }

    [Fact]
    public void The_two_forms_bound_a_known_value()
    {
        // Obnosov's squares, extruded.
        Specimen squares = new(Map(8, 8, 1, (i, j, _) => i < 4 && j < 4 ? 1 : 0, Cube, 1, 1e3));
        double[] widths = Array.ConvertAll([8, 32], cells =>
        {
            (SymmetricTensor3D lower, SymmetricTensor3D upper) = squares.Homogenize(cells).Estimate();
            Assert.InRange(Math.Sqrt(3001.0 / 1003), lower.XX, upper.XX);
            Assert.InRange(0, lower.XY, upper.XY);
            Assert.InRange(250.75, lower.ZZ, upper.ZZ);
            return upper.XX - lower.XX;
        });
        Assert.InRange(widths[1], 0, widths[0] / 4);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1e6)]
    [InlineData(0)]
    public void Noise_takes_few_iterations_and_agrees_with_a_stored_matrix(double beta)
    {
        Random random = new(1);
        Specimen noise = new(Map(21, 20, 19, (_, _, _) => random.Next(3), Cube, 1, 3, beta));
        Homogenization3D cell = noise.Homogenize(21);
        double stored = noise.Homogenize(21, new() { Solver = LinearSolver.Cholesky }).Tensor.YY;
        Assert.Equal(stored, cell.Tensor.YY, 1e-8 * stored);
        Assert.Equal(stored, cell.Y.Energy, 1e-8 * stored);
        Assert.InRange(cell.X.Report.Iterations, 1, 60);
        Assert.Equal(cell.Tensor, noise.Homogenize(21, new() { Threads = 3 }).Tensor);
    }

    [Fact]
    public void Voxels_that_meet_only_at_edges_do_not_conduct()
    {
        Specimen board = new(Map(4, 4, 3, (i, j, _) => (i + j) % 2, Cube, 0, 2));
        Assert.Equal((0, 0), (board.Homogenize(4).Tensor.XX, board.Homogenize(4).Tensor.YY));
        Assert.Equal(1, board.Homogenize(4).Tensor.ZZ, 1e-10);
        Assert.Equal(0, board.Solve(4).BoundaryFlux(Boundary.XMax), 1e-12);
    }

    [Fact]
    public void Cells_that_do_not_divide_the_voxels_get_a_warning_and_no_range()
    {
        Homogenization3D cell = new Specimen(Map(6, 6, 6, (i, _, _) => i % 2, Cube, 1, 2)).Homogenize(4);
        Assert.Contains("Use 6 cells or a multiple", Assert.Single(cell.X.Report.Warnings));
        Assert.Throws<NotSupportedException>(() => cell.Estimate());
    }

    internal static MaterialMap3D Map(
        int nx, int ny, int nz, Func<int, int, int, int> labelAt, Box3D box, params double[] coefficients)
    {
        int[,,] labels = new int[nz, ny, nx];
        for (int voxel = 0; voxel < labels.Length; voxel++)
        {
            (int i, int j, int k) = (voxel % nx, voxel / nx % ny, voxel / nx / ny);
            labels[k, j, i] = labelAt(i, j, k);
        }

        return MaterialMap3D.FromLabels(labels, box, coefficients.Index().ToDictionary());
    }
}
