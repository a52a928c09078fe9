using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Kernels;

public class DataTests
{
    [Fact]
    public void Jumps_are_derived_with_the_normal_passed_in()
    {
        // At (1, 2): u⁻ = 2 and β⁻∇u⁻ = (12, 3); u⁺ = 2 and β⁺∇u⁺ = (20.5, 8).
        double minus = 12 * 0.6 + 3 * 0.8, plus = 20.5 * 0.6 + 8 * 0.8;
        Assert.All(BothPaths(new Graded().Kernels().InterfaceData, 3, 1, 2, 0.6, 0.8),
            row => AssertClose([-0.25 * minus, plus - minus, 0.25], row));
    }

    [Theory]
    [InlineData(0, Side.Minus, 3, 0), InlineData(0, Side.Plus, 8, 0), InlineData(1, Side.Plus, 2, 0),
        InlineData(2, Side.Plus, 2 + 20.5 / 5, 5)]
    public void Boundary_data_are_derived_or_given(int condition, Side side, double g, double h)
    {
        var kernels = new Graded { Transfer = 5 }.Kernels();
        var kernel = On(kernels.BoundaryData, condition, (int)side);
        Assert.All(BothPaths(kernel, 2, 1, 2, 0, 1), row => AssertClose([g, h], row));
    }

    [Fact]
    public void Roles_are_described()
    {
        var circle = new Circle().Description();
        var inside = circle.Materials[(int)Side.Minus];
        Assert.Equal(new("Inner", RoleTraits.Uniform), inside.Coefficient);
        Assert.Equal(new("Inside", RoleTraits.Derived), inside.Source);
        Assert.Equal(new("Inside", RoleTraits.None), inside.Exact);
        Assert.Equal(("Circle", new Box(-2, 2, -2, 2), true), (circle.Name, circle.Box, circle.Optimized));

        Role tensor = new("Conductivity", RoleTraits.Uniform | RoleTraits.Tensor);
        Medium layer = new("Minus", IsHole: false, tensor, new("Heating", RoleTraits.Uniform), null);
        Assert.Equal(layer, new Layered().Description().Materials[(int)Side.Minus]);

        var graded = new Graded().Description();
        Assert.Equal(new("Above", RoleTraits.Derived), graded.Between(0, 1)?.FluxJump);
        Assert.Equal(
            [
                (ConditionKind.Neumann, "Top", null, null),
                (ConditionKind.Dirichlet, "Left", Side.Plus, null),
                (ConditionKind.Robin, "Right", null, "Transfer"),
            ],
            graded.Conditions.Select(given => (given.Kind, given.Names.Single(), given.Side, given.Transfer?.Member)));
    }

    [Fact]
    public void Opaque_roles_are_flagged_and_follow_the_object()
    {
        var problem = new Delegated();
        var kernels = problem.Kernels();
        var description = problem.Description();
        Medium outside = new("Plus", IsHole: false, new("Tensor", RoleTraits.Opaque | RoleTraits.Tensor), null, null);
        Assert.Equal(outside, description.Materials[(int)Side.Plus]);
        Assert.Equal([(0, 0), (1, 0), (0, 1)], description.Polygon);
        problem.Shape = (x, y) => x - y;
        Assert.Equal([3], Row(kernels.LevelSet, 1, 5, 2));
    }

    [Fact]
    public void A_box_and_a_field_are_read_at_run_time()
    {
        var field = LevelSetField.FromCircles([(0, 0, 1)]);
        var description = new Measured { Size = new(0, 3, 1, 2), Grains = field }.Description();
        Assert.Equal((new Box(0, 3, 1, 2), "Size"), (description.Box, description.BoxMember));
        Assert.Equal(new FieldLayer(new("Grains", RoleTraits.None), (int)Side.Minus, field), description.Layers[0]);
        var error = Assert.Throws<InvalidProblemException>(() => new Measured().Description());
        Assert.Contains("Measured.Grains is null", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Varying_data_have_bounds_that_show_slopes_and_steps()
    {
        var data = new Striped().Description().VaryingData;
        Assert.Equal(["Woven", "Heat"], data.Select(role => role.Role.Member));
        var directions = data[0].Variations.Select(along => along([new(0, 1), new(0, 1)]));
        Assert.Equal([0, 0.5, 1], directions.Select(bounds => bounds.Slope.Upper));

        var heat = Assert.Single(data[1].Variations);
        Assert.Equal((new(2, 4), new(2, 2), new(0, 0)), heat([new(0.5, 0.9), new(1, 2)]));
        Assert.Equal(new(0, 1), heat([new(0, 0.9), new(1, 2)]).Steps);
        Assert.Equal(new(0, 2), heat([new(0.5, 2.5), new(1, 2)]).Steps);
    }

    [Theory]
    [InlineData(typeof(Circle), "Homogenize Solve Solve Study Study")]
    [InlineData(typeof(Delegated), "Solve Solve Study Study")]
    [InlineData(typeof(Layered), "Solve")]
    public void The_domain_decides_which_methods_there_are(Type problem, string methods)
    {
        var names = problem.GetMethods().Select(method => method.Name);
        Assert.Equal(methods.Split(' '), names.Where(name => name is "Solve" or "Study" or "Homogenize").Order());
    }

    [Fact]
    public void Kernels_allocate_nothing()
    {
        double[] input = [.. Enumerable.Range(0, 14 * 19).Select(at => 0.1 + Math.Sin(at))];
        double[] output = new double[8 * 19];
        IInterfaceProblem[] problems =
        [
            new Circle(), new Graded(), new Layered(), new Delegated(), new Fitting(),
            Scanned.Of(("a", 2), ("b", 3), ("woven", 1)),
        ];
        foreach (var kernel in problems.SelectMany(problem => AllKernels(problem.Bind())))
        {
            kernel(new(input, 19, 19), new(output, 19, 19));
            long before = GC.GetAllocatedBytesForCurrentThread();
            kernel(new(input, 19, 19), new(output, 19, 19));
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    [Fact]
    public void An_output_that_is_too_short_is_refused() => Assert.Throws<ArgumentOutOfRangeException>(
        () => new Circle().Kernels().LevelSet(new(new double[32], 16, 16), new(new double[8], 8, 8)));

    private static List<Kernel> AllKernels(BoundProblem problem)
    {
        IKernels kernels = problem.Kernels;
        double[] table = [0.2, 0.3, 1];
        Action<int, Batch, Batch>[] ofMaterial =
        [
            kernels.Coefficient, kernels.Source, kernels.Exact, kernels.ElementErrors,
            kernels.PrimalElements, kernels.CutPrimalElements, kernels.MixedElements, kernels.CutMixedElements,
            (material, from, to) => kernels.SourceMoments(material, table, 1, from, to),
        ];
        List<Kernel> all = [.. ofMaterial.SelectMany(kernel => new[] { On(kernel, 0), On(kernel, 1) })];
        all.Add(kernels.InterfaceData);
        all.AddRange(problem.Statement.Conditions.Select((_, condition) => On(kernels.BoundaryData, condition, 1)));
        if (problem.Statement.Layers[0] is FormulaLayer { Role: var role })
        {
            all.Add(kernels.LevelSet);
            all.Add((_, _) => kernels.LevelSetBounds(0, new Interval(0, 1), new Interval(0, 1)));
            all.AddRange(role.Is(RoleTraits.Opaque) ? [] : [kernels.LevelSetGradient]);
        }

        return all;
    }
}

[InterfaceProblem]
public partial class Striped
{
    [Coefficient] private static SymmetricTensor Woven(double x, double y) => new(3, 1, 2 + y);

    [Source] private static double Heat(double x, double y) => (x < 0.25 ? 0 : 2 * y) + Math.Floor(x);
}

[InterfaceProblem]
public partial class Measured
{
    [Coefficient] private const double Beta = 1;

    [Domain] public Box Size { get; init; } = new(0, 1, 0, 1);

    [LevelSet] public LevelSetField? Grains { get; init; }
}
