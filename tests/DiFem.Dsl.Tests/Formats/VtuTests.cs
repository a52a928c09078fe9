using System.Diagnostics;
using System.Globalization;
using DiFem.Formats.Vtu;
using DiFem.Tests.Problems;

namespace DiFem.Tests.Formats;

public sealed class VtuTests : IDisposable
{
    private const string Python = "/usr/bin/python3", Packages = "/usr/lib/python3/dist-packages";

    // For each file and each of the two readers: the Minus area, ∫u, the mean flux along x and the largest error.
    private const string Readers = """
        import sys, meshio, numpy as np
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
        from vtkmodules.util.numpy_support import vtk_to_numpy as array

        def measure(points, cells, material, data):
            a, b, c = (points[cells[:, k]] for k in range(3))
            area = np.cross(b - a, c - a)[:, 2] / 2
            integral = lambda values: area @ values[cells].mean(axis=1)
            worst = abs(data("error")).max()
            print(area[material == 0].sum(), integral(data("u")), integral(data("flux")[:, 0]), worst)

        for path in sys.argv[1:]:
            mesh = meshio.read(path)
            measure(mesh.points, mesh.cells_dict["triangle"], mesh.cell_data["material"][0], mesh.point_data.get)
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(path)
            reader.Update()
            grid = reader.GetOutput()
            points = array(grid.GetPoints().GetData())
            cells = array(grid.GetCells().GetConnectivityArray()).reshape(-1, 3)
            material = array(grid.GetCellData().GetArray("material"))
            measure(points, cells, material, lambda name: array(grid.GetPointData().GetArray(name)))
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [RequiresFact(Python, $"{Packages}/meshio", $"{Packages}/vtkmodules")]
    public void Vtk_and_meshio_read_the_layers_back()
    {
        (double A, int Order, int Cells)[] cases = [(0.3, 1, 48), (0.3, 3, 4), (0.5, 2, 8), (0, 1, 8), (1, 1, 1)];
        var solved = cases.Select(c => new Layer { A = c.A }.Solve(c.Cells, new() { Order = c.Order }));
        string[] paths = [.. solved.Select((solution, k) => Write(solution, $"{k}.vtu"))];
        ProcessStartInfo start = new(Python, ["-c", Readers, .. paths]) { RedirectStandardOutput = true };
        using Process python = Process.Start(start)!;
        string[] lines = python.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(2 * cases.Length, lines.Length);
        for (int k = 0; k < lines.Length; k++)
        {
            double a = cases[k / 2].A, q = new Layer { A = a }.Current;
            double[] expected = [a, q * (a * a / 2 + a * (1 - a) + (1 - a) * (1 - a) / 20), -q, 0];
            var found = lines[k].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(expected, found, (x, y) => Math.Abs(x - y) < 1e-8);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Each_side_of_a_jump_keeps_its_own_polynomial(int order)
    {
        var patch = new Patch { Degree = order };
        var file = new VtuFile(Write(patch.Solve(5, new() { Order = order })));
        Assert.Equal(1, file.Area(0) + file.Area(1), 1e-12);
        Assert.All(file.Cells, cell => Assert.All(cell.Nodes, node =>
        {
            double level = 0.8 * (node.X - 0.43) + 0.6 * (node.Y - 0.51);
            Assert.True(cell.Area > 0 && (2 * cell.Material - 1) * level > -1e-12);
            Assert.Equal(cell.Material == 0 ? patch.First(node.X, node.Y) : patch.Second(node.X, node.Y), node.U, 1e-7);
        }));
    }

    [Fact]
    public void Curved_elements_follow_the_circle()
    {
        var file = new VtuFile(Write(new Cylinder().Solve(8, new() { Order = 3 })));
        Assert.All(file.Cells, cell => Assert.All(cell.Nodes, node =>
            Assert.True((2 * cell.Material - 1) * (double.Hypot(node.X, node.Y) - 1.1) > -1e-11)));
        Assert.Equal(16, file.Area(0) + file.Area(1), 1e-11);

        // Chords of length s lose at most π s² / 6 of a disc, and an edge of a cut element has twelve parts.
        Assert.InRange(Math.PI * 1.21 - file.Area(0), 0, Math.PI * 0.5 / 144 / 6);
    }

    [Theory]
    [InlineData(1, 4e-3)]
    [InlineData(3, 1e-4)]
    public void Opaque_formulas_are_not_called_again(int order, double tolerance)
    {
        var problem = new Opaque();
        Solution solution = problem.Solve(16, new() { Order = order });
        static double Forbidden(double x, double y) => throw new InvalidOperationException();
        problem.Shape = problem.Inner = problem.Outer = problem.InnerHeat = problem.OuterHeat = Forbidden;
        var file = new VtuFile(Write(solution));
        Assert.Equal(Math.PI * 0.09, file.Area(0), tolerance);
        Assert.Equal(1, file.Area(0) + file.Area(1), 1e-12);
        Assert.False(file.Has("error"));
    }

    [Fact]
    public void The_error_of_a_floating_solution_leaves_out_its_level()
    {
        var file = new VtuFile(Write(new Insulated().Solve(16, new() { Order = 3 })));
        Assert.InRange(file.Numbers("error").Max(Math.Abs), 0, 0.01);
    }

    [Fact]
    public void Ranges_of_triangles_make_up_the_whole()
    {
        Solution solution = new Cylinder().Solve(48);
        IEnumerable<VtuFile.Cell> parts = ((Range[])[0..1000, 1000..1000, 1000..]).SelectMany(range =>
        {
            new VtuWriter(solution.Field).Write(folder.PathOf("part.vtu"), range, CancellationToken.None);
            return new VtuFile(folder.PathOf("part.vtu")).Cells;
        });
        Assert.True(new VtuFile(Write(solution)).Cells.SequenceEqual(parts));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void Neither_culture_nor_threads_change_a_byte(string culture)
    {
        string mesh = folder.Write("square.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            + "$Nodes\n4\n1 -0.5 0 0\n2 1.5 0 0\n3 1.5 1.25 0\n4 -0.5 1.25 0\n$EndNodes\n"
            + "$Elements\n2\n1 2 0 1 2 3\n2 2 0 1 3 4\n$EndElements\n");
        Assert.Equal(Bytes(CultureInfo.InvariantCulture, 1), Bytes(new(culture), 2));

        byte[] Bytes(CultureInfo current, int threads)
        {
            CultureInfo.CurrentCulture = current;
            SolveOptions options = new() { Threads = threads };
            byte[] fromFile = File.ReadAllBytes(Write(new Layer().Solve(Mesh.ReadGmsh(mesh), options)));
            return [.. fromFile, .. File.ReadAllBytes(Write(new Cylinder().Solve(48, options)))];
        }
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        Solution solution = new Layer().Solve(4);
        string path = folder.Write("old.vtu", "old");
        var writer = new VtuWriter(solution.Field);
        Assert.Throws<OperationCanceledException>(() => writer.Write(path, Range.All, new(canceled: true)));
        var absent = Assert.Throws<DirectoryNotFoundException>(() => solution.WriteVtu(folder.PathOf("absent/u.vtu")));
        Assert.Contains("no folder", absent.Message);
        Assert.Throws<IOException>(() => solution.WriteVtu(folder.Root));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder.Root))));
    }

    private string Write(Solution solution, string name = "u.vtu")
    {
        solution.WriteVtu(folder.PathOf(name));
        return folder.PathOf(name);
    }
}
