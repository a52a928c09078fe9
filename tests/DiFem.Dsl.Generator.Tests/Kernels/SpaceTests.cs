using static DiFem.Generator.Tests.Diagnostics.Sources;
using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>The same attributes, with a z.</summary>
public class SpaceTests
{
    private const int Minus = 0, Plus = 1;
    private const string Cube = "Domain(0, 1, 0, 1, 0, 1)";

    /// <summary>The tetrahedron (1, 0, 0), (3, 0, 0), (1, 1, 0), (1, 0, 1), of volume 1/3.</summary>
    private static readonly double[] Tetrahedron = [1, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 1];

    private static readonly BoundProblem3D Ball = Bind(new Ball());

    [Fact]
    public void The_level_set_has_a_gradient_and_bounds()
    {
        Assert.Equal((3, new Box3D(-1, 1, -1, 1, -1, 2)), (Ball.Statement.Dimension, Ball.Statement.Box3D));
        Assert.All(BothPaths(On(Ball.Kernels.LevelSet, 0), 1, 1, 2, 3), row => Assert.Equal([13.75], row));
        Assert.All(BothPaths(On(Ball.Kernels.LevelSetGradient, 0), 3, 1, 2, 3), row => Assert.Equal([2, 4, 6], row));
        Assert.Equal(new(3.75, 10.75), Ball.Kernels.LevelSetBounds(0, new(0, 1), new(-1, 1), new(2, 3)));
    }

    [Fact]
    public void Sources_and_boundary_data_are_derived()
    {
        // Outside, u = xz + y², so at (1, 2, 3) ∇u = (3, 4, 1) and β∇u = (16.5, 23, 11.5); f = −(2βxz + 2βyy).
        IKernels kernels = Ball.Kernels;
        Assert.Equal([4, 1, 0.5, 5, 0, 10], Row(On(kernels.Coefficient, Plus), 6, 1, 2, 3));
        Assert.All(BothPaths(On(kernels.Exact, Plus), 4, 1, 2, 3), row => Assert.Equal([7, 3, 4, 1], row));
        Assert.All(BothPaths(On(kernels.Source, Plus), 1, 1, 2, 3), row => Assert.Equal([-11], row));
        Assert.Equal([11.5, 0], Row(On(kernels.BoundaryData, 0, Plus), 2, 1, 2, 3, 0, 0, 1));
    }

    [Fact]
    public void Jumps_are_derived_and_data_take_the_normal()
    {
        // Inside, u = z² and β = 2 + z, so at (1, 2, 3) u = 9 and β∇u = (0, 0, 30); the resistance is |nz|.
        double inside = 30 * 0.8;
        double outside = 16.5 * 0.6 + 11.5 * 0.8;
        double[] data = Row(On(Ball.Kernels.InterfaceData, Minus, Plus), 3, 1, 2, 3, 0.6, 0, 0.8);
        AssertClose([7 - 9 - 0.8 * inside, outside - inside, 0.8], data);
    }

    [Fact]
    public void The_linear_element_is_the_stiffness_and_load()
    {
        // ∇λ = (−1/2, −1, −1), (1/2, 0, 0), (0, 1, 0), (0, 0, 1). Inside, the mean of β is 9/4 and f = −4 − 4z;
        // ∫λ = 1/12, and ∫zλ = 1/60, or 1/30 for the corner at z = 1.
        double[] scalar = [-0.1875, -0.75, -0.75, 0, 0, 0, -0.4, -0.4, -0.4, -7.0 / 15];
        Assert.All(
            BothPaths(On(Ball.Kernels.PrimalElements, Minus), 11, Tetrahedron),
            row => AssertClose(scalar, row[..10], floor: 1));

        double[] tensor = [-1.75, -5.5, -10.25, 0.5, 0.25, 0, -2.75, -2.75, -2.75, -2.75];
        double[] row = Row(On(Ball.Kernels.PrimalElements, Plus), 11, Tetrahedron);
        AssertClose([.. tensor.Select(entry => entry / 3), 4], row, floor: 1);
    }

    [Fact]
    public void A_map_scales_one_set_of_kernels()
    {
        byte[,,] labels = { { { 3, 7 } } };
        Dictionary<int, double> coefficients = new() { [3] = 6, [7] = 0 };
        var map = MaterialMap3D.FromLabels(labels, new(0, 1, 0, 1, 0, 1), coefficients);
        var scan = Bind(new Core(map));
        Assert.Equal(["Background", "Bore", "3", "7"], scan.Statement.Materials.Select(medium => medium.Name));
        Assert.IsType<VolumeLayer>(scan.Statement.Layers[0]);
        Assert.Equal(1, Assert.IsType<SolidLayer>(scan.Statement.Layers[1]).Material);
        Assert.Equal([6, 0, 0, 6, 0, 6], Row(On(scan.Kernels.Coefficient, 2), 6, 0, 0, 0));
        double[] row = Row(On(scan.Kernels.PrimalElements, 2), 11, Tetrahedron);
        AssertClose([-0.5, -2, -2, 0, 0, 0, 1, 1, 1, 1, 6], row, floor: 1);
    }

    [Theory]
    [InlineData("[Dirichlet(Boundary.Top)] const double G = 0;", "DIFEM010", "Dirichlet(Boundary.Top)", "\"ZMax\"")]
    [InlineData("[Source] double F(double x, double y) => x;", "DIFEM005", "F", "(double x, double y, double z)")]
    [InlineData("[Source] double F(double x, double z, double y) => x;", "DIFEM005", "F", "double y, double z")]
    [InlineData("[Hole] Shape Bore => Shape.Circle(0, 0, 1);", "DIFEM005", "Bore", "Solid")]
    public void What_belongs_to_the_plane_is_refused(string member, string id, string underlined, string words) =>
        AssertAlone($"[InterfaceProblem, {Cube}] partial class P {{ {Unit} {member} }}", id, underlined, words);

    [Theory]
    [InlineData(Cube + ", Axisymmetric", "DIFEM012", "Axisymmetric", "plane section")]
    [InlineData("Domain(0, 1, 0, 1, 1, 0)", "DIFEM007", "Domain(0, 1, 0, 1, 1, 0)", "z runs from 1 to 0")]
    public void A_faulty_box_is_refused(string attributes, string id, string underlined, string words)
    {
        const string Caller = "class C { Solution3D u = new P().Solve(8); public object U => u; }";
        AssertAlone($"[InterfaceProblem, {attributes}] partial class P {{ {Unit} }} {Caller}", id, underlined, words);
    }

    [Fact]
    public void Code_that_runs_as_written_gets_three_coordinates()
    {
        var kernels = Bind(new Core(MaterialMap3D.FromSolids([])) { Heat = (x, y, z) => x + 10 * y + 100 * z }).Kernels;
        Assert.Equal([321], Row(On(kernels.Source, 0), 1, 1, 2, 3));
    }

    private static BoundProblem3D Bind(IInterfaceProblem3D problem) => problem.Bind();
}

[InterfaceProblem, Domain(-1, 1, -1, 1, -1, 2), ValueJump, FluxJump, Neumann(Boundary.ZMax)]
public partial class Ball
{
    [Coefficient(Side.Plus)] public SymmetricTensor3D Woven { get; init; } = new(4, 1, 0.5, 5, 0, 10);

    [LevelSet] private static double Phi(double x, double y, double z) => x * x + y * y + z * z - 0.25;

    [Coefficient(Side.Minus)] private static double Graded(double x, double y, double z) => 2 + z;

    [Exact(Side.Minus)] private static double Inside(double x, double y, double z) => z * z;

    [Exact(Side.Plus)] private static double Outside(double x, double y, double z) => x * z + y * y;

    [ContactResistance]
    private static double Gap(double x, double y, double z, double nx, double ny, double nz) => Math.Abs(nz);
}

[InterfaceProblem]
public partial class Core(MaterialMap3D phases)
{
    [Domain] public Box3D Size { get; init; } = new(0, 1, 0, 1, 0, 1);

    public Func<double, double, double, double> Heat { get; init; } = (_, _, _) => 12;

    [Materials] private MaterialMap3D Phases => phases;

    [Hole] private static Solid Bore => Solid.Sphere(0, 0, 0, 0.3) - Solid.Box(0, 1, 0, 1, 0, 0.1);

    [Source] private double F(double x, double y, double z) => Heat(x, y, z);
}
