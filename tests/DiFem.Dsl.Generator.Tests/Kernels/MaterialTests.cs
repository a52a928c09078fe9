using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>What a class of many materials hands to the runtime.</summary>
public class MaterialTests
{
    private const int Background = 0, Core = 1, Coat = 2, Bar = 3, Bore = 4;

    /// <summary>The triangle (1, 0), (2, 0), (1, 1).</summary>
    private static readonly double[] Triangle = [1, 0, 1, 0, 0, 1];

    [Fact]
    public void Members_are_painted_in_order_under_their_own_names()
    {
        var statement = new Fitting().Description();
        Assert.Equal(["Background", "Core", "Coat", "Bar", "Bore"], statement.Materials.Select(medium => medium.Name));
        Assert.Equal(["Core", "Coat", "Bore", "Bar"], statement.Layers.Select(layer => layer.Role.Member));
        Assert.Equal((false, Background), (statement.HasSides, statement.Background));
        Assert.Equal([Bore], statement.Materials.Index().Where(entry => entry.Item.IsHole).Select(hole => hole.Index));
        var bar = Assert.IsType<FieldLayer>(statement.Layers[3]);
        Assert.Equal((Bar, true, true), (bar.Material, bar.Field.Value(0, 0.85) < 0, bar.Field.Value(0.5, 0.85) > 0));
    }

    [Theory]
    [InlineData(Background, 2, 0, 2, 7), InlineData(Core, 5, 0, 5, 7)]
    [InlineData(Coat, 4, 1, 3, 6), InlineData(Bar, 2, 0, 2, 7)]
    public void A_role_with_no_name_serves_those_with_none(int material, double xx, double xy, double yy, double f)
    {
        var kernels = new Fitting().Kernels();
        Assert.All(BothPaths(On(kernels.Coefficient, material), 3, 2, 3), row => Assert.Equal([xx, xy, yy], row));
        Assert.All(BothPaths(On(kernels.Source, material), 1, 2, 3), row => Assert.Equal([f], row));
    }

    [Theory, InlineData(true, 0.3), InlineData(false, 0.6)]
    public void A_formula_is_split_into_branches_as_its_parameters_choose(bool isThin, double top)
    {
        var problem = new Fitting { IsThin = isThin }.Bound();
        var coat = Assert.IsType<FormulaLayer>(problem.Statement.Layers[1]);
        bool IsInside(Outline outline, double y) => outline.Kind switch
        {
            OutlineKind.Branch => Row(On(problem.Kernels.LevelSet, outline.LevelSet), 1, 0, y)[0] < 0,
            OutlineKind.Complement => !IsInside(outline.Parts[0], y),
            OutlineKind.Union => outline.Parts.Any(part => IsInside(part, y)),
            _ => outline.Parts.All(part => IsInside(part, y)),
        };
        Assert.NotEqual(OutlineKind.Branch, coat.Outline.Kind);
        double[] heights = [-top - 0.01, -top + 0.01, top - 0.01, top + 0.01];
        Assert.Equal([false, true, true, false], heights.Select(y => IsInside(coat.Outline, y)));
    }

    [Theory]
    [InlineData(Background, Core, 0.5), InlineData(Background, Coat, 0.25), InlineData(Core, Coat, 0.75)]
    [InlineData(Bar, Core, 8), InlineData(Bar, Coat, 0.25)]
    public void Resistances_all_round_add_and_give_way_to_a_pair(int a, int b, double resistance)
    {
        var problem = new Fitting().Bound();
        var contact = problem.Statement.Between(a, b)!.Value;
        Assert.Equal(contact, problem.Statement.Between(b, a));
        var kernel = On(problem.Kernels.InterfaceData, contact.Minus, contact.Plus);
        Assert.Equal(resistance, Row(kernel, 3, 0, 0, 1, 0)[2]);
    }

    [Fact]
    public void Each_formula_sees_the_normal_of_its_own_attribute()
    {
        var problem = new Fitting().Bound();
        Assert.Null(problem.Statement.Between(Background, Bar));
        Assert.Null(problem.Statement.Between(Core, Bore));
        var contact = problem.Statement.Between(Coat, Core)!.Value;
        Assert.Equal((Core, Coat), (contact.Minus, contact.Plus));
        Assert.Equal([0.6, -0.6], Row(On(problem.Kernels.InterfaceData, Core, Coat), 3, 0, 0, 0.6, 0.8)[..2]);
    }

    [Fact]
    public void A_floating_condition_with_no_name_takes_the_free_holes()
    {
        var problem = new Fitting().Bound();
        var condition = problem.Statement.Conditions.Single(declared => declared.Kind == ConditionKind.Floating);
        Assert.Equal(["Bore"], condition.Names);
        Assert.Equal([3, 0], Row(On(problem.Kernels.BoundaryData, 0, Background), 2, 0, 0, 1, 0));
    }

    [Fact]
    public void A_map_scales_one_set_of_kernels()
    {
        var scan = Scanned.Of(("a", 8), ("b", 0.5), ("woven", 1), ("pore", 0)).Bound();
        Assert.Equal([false, false, false, false, true], scan.Statement.Materials.Select(medium => medium.IsHole));
        Assert.Null(scan.Statement.Materials[0].Coefficient);
        Assert.Equal(new("Phases", RoleTraits.Uniform), scan.Statement.Materials[1].Coefficient);

        // In "a", u = x² and so f = −2β. The triangle has area 1/2, and ∫|d|² = 1/18.
        IKernels kernels = scan.Kernels;
        double[] primal = [-4, -4, 0, -16.0 / 6, -16.0 / 6, -16.0 / 6, 8];
        double[] mixed = [1.0 / 16, 0, 1.0 / 16, 0, 0, 1.0 / 144, -8, 8];
        Assert.All(BothPaths(On(kernels.PrimalElements, 1), 7, Triangle), row => AssertClose(primal, row, floor: 1));
        Assert.All(BothPaths(On(kernels.MixedElements, 1), 8, Triangle), row => AssertClose(mixed, row));
        Assert.Equal([-16], Row(On(kernels.Source, 1), 1, 0, 0));
        Assert.Equal([-8], Row((input, output) => kernels.SourceMoments(1, [0, 0, 1], 1, input, output), 1, Triangle));

        // A source that is given does not grow with β, and a coefficient that is given replaces the map's.
        AssertClose([-0.25, -0.25, 0, 0.5, 0.5, 0.5, 0.5], Row(On(kernels.PrimalElements, 2), 7, Triangle), floor: 1);
        Assert.Equal([3, 1, 2], Row(On(kernels.Coefficient, 3), 3, 0, 0));
    }

    [Fact]
    public void Jumps_are_derived_for_every_pair_of_a_map()
    {
        var scan = Scanned.Of(("a", 8), ("b", 0.5), ("woven", 1), ("c", 3)).Bound();
        var contact = scan.Statement.Between(1, 4)!.Value;
        Assert.Equal((4, 1), (contact.Minus, contact.Plus));
        Assert.Equal([0, (8 - 3) * 2 * 2, 0], Row(On(scan.Kernels.InterfaceData, 4, 1), 3, 2, 0, 1, 0));
    }

    [Theory]
    [InlineData("a", 1, "'Heat' of Scanned names the material \"b\", which no map has. The materials are")]
    [InlineData("b", 0, "\"b\", which is a hole")]
    public void A_name_that_no_map_has_is_refused(string name, double coefficient, string words) =>
        AssertRefused(Scanned.Of((name, coefficient), ("woven", 1)), words);

    [Fact]
    public void A_missing_map_is_refused() => AssertRefused(new Scanned(null), "Scanned.Phases are null");

    [Fact]
    public void A_map_may_paint_a_material_of_the_class_if_they_agree()
    {
        var statement = new Repainted(Scanned.Map(("Steel", 50), ("Background", 2))).Description();
        Assert.Equal(["Background", "Steel"], statement.Materials.Select(medium => medium.Name));
        Assert.Equal("Phases", statement.Materials[0].Coefficient!.Member);
        AssertRefused(new Repainted(Scanned.Map(("Steel", 40))), "coefficient 40, but 'Steel' gives it another");
        AssertRefused(new Repainted(Scanned.Map(("Tin", 40))), "none in \"Tin\"");
    }

    [Fact]
    public void An_axisymmetric_class_integrates_over_rings()
    {
        // u = r² + z² gives f = −6β. Over the triangle ∫r = 2/3, ∫rλ = 5/24, 6/24 and 5/24, ∫r³ = 13/10 and
        // ∫rz² = 1/10. The points of the mixed element's rule have r = 7/6, 10/6 and 7/6.
        var kernels = new Revolved().Kernels();
        double ring = 2 * Math.PI;
        Assert.Equal([-18], Row(On(kernels.Source, Background), 1, 0.5, 0.25));
        Assert.Equal([3, 0, 3], Row(On(kernels.Coefficient, Background), 3, 0.5, 0.25));
        double[] primal = [-2 * ring, -2 * ring, 0, -3.75 * ring, -4.5 * ring, -3.75 * ring];
        Assert.All(
            BothPaths(On(kernels.PrimalElements, Background), 7, Triangle),
            row => AssertClose(primal, row[..6], floor: 1));
        double[] mixed = Row(On(kernels.MixedElements, Background), 8, Triangle);
        double meanInverse = (6.0 / 7 + 6.0 / 10 + 6.0 / 7) / 3;
        AssertClose([meanInverse / (6 * ring), -12 * ring], [mixed[0], mixed[6]]);
        double[] errors = Row(On(kernels.ElementErrors, Background), 5, [.. Triangle, 0, 0, 0, 0, 0, 0, 0]);
        AssertClose([5.6 * ring], [errors[3]]);
    }

    private static void AssertRefused(IInterfaceProblem problem, string words) =>
        Assert.Contains(words, Assert.Throws<InvalidProblemException>(problem.Bind).Message, StringComparison.Ordinal);
}

[InterfaceProblem, Domain(-1, 1, -1, 1)]
public partial class Fitting
{
    [Coefficient] private const double Usual = 2;
    [Source] private const double Heat = 7;
    [Floating] private const double Charge = 3;
    [ContactResistance(nameof(Core))] private const double Film = 0.5;
    [ContactResistance(nameof(Coat))] private const double Paint = 0.25;
    [ContactResistance(nameof(Bar), nameof(Core))] private const double Gap = 8;

    public bool IsThin { get; init; }

    [Material(5)] private static double Core(double x, double y) => x * x + y * y - 0.5;

    [Material] private double Coat(double x, double y) => IsThin ? Math.Abs(y) - 0.3 : Math.Abs(y) - 0.6;

    [Hole] private static Shape Bore => Shape.Circle(0, 0, 0.1);

    [Material] private static Shape Bar => Shape.Rectangle(-1, 1, 0.8, 0.9) - Shape.Circle(0.5, 0.85, 0.02);

    [Coefficient(nameof(Coat))] private static SymmetricTensor Woven(double x, double y) => new(2 * x, 1, y);

    [Source(nameof(Coat))] private static double Glow(double x, double y) => x * y;

    [ValueJump(nameof(Core), nameof(Coat)), FluxJump(nameof(Coat), nameof(Core))]
    private static double Leaning(double x, double y, double nx, double ny) => nx;
}

[InterfaceProblem, Domain(0, 1, 0, 1), ValueJump, FluxJump]
public partial class Scanned(MaterialMap? phases)
{
    [Source("b")] private const double Heat = 3;

    [Materials] private MaterialMap? Phases => phases;

    [Coefficient("woven")] private static SymmetricTensor Woven => new(3, 1, 2);

    public static MaterialMap Map(params (string Name, double Coefficient)[] entries) => MaterialMap.FromShapes(
        entries.Select(entry => (entry.Name, (LevelSetField)Shape.Circle(0, 0, 1), entry.Coefficient)));

    public static Scanned Of(params (string Name, double Coefficient)[] entries) => new(Map(entries));

    [Exact] private static double U(double x, double y) => x * x;
}

[InterfaceProblem]
public partial class Repainted(MaterialMap phases)
{
    [Exact(nameof(Steel), MaterialMap.Background)] private const double Level = 1;

    [Material(50)] private static Shape Steel => Shape.Circle(0, 0, 1);

    [Materials] private MaterialMap Phases => phases;
}

[InterfaceProblem, Axisymmetric, Domain(0, 2, 0, 1)]
public partial class Revolved
{
    [Coefficient] private const double Beta = 3;

    [Exact] private static double U(double r, double z) => r * r + z * z;
}
