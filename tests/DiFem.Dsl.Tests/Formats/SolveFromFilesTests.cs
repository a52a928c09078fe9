using DiFem.Meshes;
using DiFem.Tests.Meshes;

namespace DiFem.Tests.Formats;

public sealed partial class SolveFromFilesTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Clockwise_triangles_keep_their_solution_and_their_names(int clockwiseEvery)
    {
        const double Flux = 1 / (0.3 + 0.7 / 10);
        Solution u = new Layer().Solve(Mesh.ReadGmsh(folder.Write("layer.msh", GridMsh(8, clockwiseEvery))));

        Assert.Equal(1, u.Area(Side.Minus) + u.Area(Side.Plus), 1e-12);
        Assert.Equal(0.2 * Flux, u.Value(0.2, 0.37), 1e-9);
        Assert.Equal(1 - 0.1 * Flux / 10, u.Value(0.9, 1), 1e-9);
        Assert.Equal(Flux, u.BoundaryFlux("cold side"), 1e-8);
        Assert.Equal(-Flux, u.BoundaryFlux("hot side"), 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_layer_is_exact_on_a_polygon_whatever_field_describes_it(int order)
    {
        Mesh mesh = Mesh.Polygon([(0, 0), (0, 1), (1, 1), (1, 0)], 9);
        LevelSetField[] fields =
        [
            LevelSetField.FromGrid(new[,] { { -0.3, 0.7 }, { -0.3, 0.7 } }, new(0, 1, 0, 1)),
            LevelSetField.ReadPolygons(folder.Write("layer.csv", "x;y\n-1;-1\n0,3;-1\n0,3;2\n-1;2")),
        ];
        foreach (LevelSetField field in fields)
        {
            Solution u = new Inclusions { Phi = field }.Solve(mesh, new() { Order = order });
            Assert.Equal(1 / (0.3 + 0.7 / 10), u.BoundaryFlux("0"), 1e-8);
        }
    }

    // Between its mirror lines, one cell of a square array conducts as the whole array does. The value is Rayleigh's.
    [Theory]
    [InlineData(1, 1e-3)]
    [InlineData(3, 2e-6)]
    public void A_fibre_list_gives_the_conductivity_of_a_square_array(int order, double tolerance)
    {
        string table = FormattableString.Invariant($"x,y,r\n0.5,0.5,{Math.Sqrt(0.3 / Math.PI)}");
        LevelSetField fibres = LevelSetField.ReadCircles(folder.Write("fibres.csv", table));
        Mesh mesh = Mesh.Polygon([(0, 0), (0, 1), (1, 1), (1, 0)], 96 / order);
        Solution u = new Inclusions { Phi = fibres, Inner = 10, Outer = 1 }.Solve(mesh, new() { Order = order });
        Assert.Equal(1.652036, u.BoundaryFlux("0"), tolerance);
    }

    [Fact]
    public void A_fibre_between_the_vertices_is_not_lost_in_silence()
    {
        (double[] xy, int[] triangles) = MeshChecks.Square(8, (x, y) => (x, y));
        var problem = new Speck { Phi = LevelSetField.FromCircles([(0.58, 0.53, 1e-3)]) };
        Assert.Equal(1, problem.Solve(Mesh.FromArrays(xy, triangles)).Area(Side.Minus) / (Math.PI * 1e-6), 1e-3);
    }

    [Fact]
    public void The_doubts_about_a_mesh_and_a_field_reach_the_report()
    {
        string msh = SquareMsh.Version2().Replace("$PhysicalNames\n3", "$PhysicalNames\n4\n1 9 \"inlet\"");
        LevelSetField field = LevelSetField.ReadCircles(folder.Write("a.csv", "0,1,2\n500.0,500.0,200.0"));
        Solution u = new Speck { Phi = field }.Solve(Mesh.ReadGmsh(folder.Write("a.msh", msh)));
        Assert.All(["\"inlet\" is declared", "a.csv, line 1", "No shape meets the domain"], (string doubt) =>
            Assert.Single(u.Report.Warnings, warning => warning.Contains(doubt)));
    }

    [Fact]
    public void A_condition_on_a_curve_that_runs_inside_the_mesh_is_refused()
    {
        string msh = SquareMsh.Version2().Replace("$Elements\n4", "$Elements\n5\n5 1 2 2 9 1 3");
        Mesh mesh = Mesh.ReadGmsh(folder.Write("a.msh", msh));
        Assert.Contains("partly inside", Assert.Throws<InvalidProblemException>(() => new Layer().Solve(mesh)).Message);
    }

    internal static string GridMsh(int n, int clockwiseEvery)
    {
        Grid grid = Grid.Uniform(new(0, 1, 0, 1), n, n);
        IEnumerable<string> nodes = Enumerable.Range(0, grid.VertexCount)
            .Select(v => FormattableString.Invariant($"{v + 1} {grid.Vertex(v).X} {grid.Vertex(v).Y} 0"));
        string[] elements =
        [
            .. Enumerable.Range(0, n).Select(j => $"1 2 1 1 {grid.VertexAt(0, j) + 1} {grid.VertexAt(0, j + 1) + 1}"),
            .. Enumerable.Range(0, n).Select(j => $"1 2 2 2 {grid.VertexAt(n, j) + 1} {grid.VertexAt(n, j + 1) + 1}"),
            .. Enumerable.Range(0, grid.TriangleCount).Select(grid.Vertices)
                .Select((v, t) => t % clockwiseEvery == 0 ? new(v.A, v.C, v.B) : v)
                .Select(v => $"2 2 1 1 {v.A + 1} {v.B + 1} {v.C + 1}"),
        ];
        return $"""
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            {SquareMsh.Names}$Nodes
            {grid.VertexCount}
            {string.Join('\n', nodes)}
            $EndNodes
            $Elements
            {elements.Length}
            {string.Join('\n', elements.Select((element, k) => $"{k + 1} {element}"))}
            $EndElements
            """;
    }

    [InterfaceProblem]
    private sealed partial class Layer
    {
        [Coefficient(Side.Minus)] const double Left = 1;
        [Coefficient(Side.Plus)] const double Right = 10;
        [Dirichlet("cold side")] const double Cold = 0;
        [Dirichlet("hot side")] const double Hot = 1;

        [LevelSet] double Phi(double x, double y) => x - 0.3;
    }

    [InterfaceProblem]
    private sealed partial class Inclusions
    {
        [Dirichlet("0")] const double Cold = 0;
        [Dirichlet("2")] const double Hot = 1;

        [LevelSet] public required LevelSetField Phi { get; init; }
        [Coefficient(Side.Minus)] public double Inner { get; init; } = 1;
        [Coefficient(Side.Plus)] public double Outer { get; init; } = 10;
    }

    [InterfaceProblem]
    private sealed partial class Speck
    {
        [Coefficient] const double Beta = 1;
        [Dirichlet] const double Wall = 0;

        [LevelSet] public required LevelSetField Phi { get; init; }
    }
}
