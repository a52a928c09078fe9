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
        Assert.All(BothPaths((input, output) => kernels.BoundaryData(condition, side, input, output), 2, 1, 2, 0, 1),
            row => AssertClose([g, h], row));
    }

    [Fact]
    public void Roles_are_described()
    {
        ProblemDescription circle = new Circle().Description(), graded = new Graded().Description(), layered = new Layered().Description();
        Assert.Equal(new(new("Inner", RoleTraits.Uniform), new("Inside", RoleTraits.Derived), new("Inside", RoleTraits.None)),
            circle.Minus);
        Assert.Equal(("Circle", new Box(-2, 2, -2, 2), true), (circle.Name, circle.Box, circle.Optimized));
        Assert.Equal(new(new("Conductivity", RoleTraits.Uniform | RoleTraits.Tensor), new("Heating", RoleTraits.Uniform), null),
            layered.Minus);
        Assert.Equal(new("Above", RoleTraits.Derived), graded.FluxJump);
        Assert.Equal(
            [(ConditionKind.Neumann, "Top", null, null), (ConditionKind.Dirichlet, "Left", Side.Plus, null),
                (ConditionKind.Robin, "Right", null, "Transfer")],
            graded.Conditions.Select(condition => (condition.Kind, condition.Names.Single(), condition.Side, condition.Transfer?.Member)));
    }

    [Fact]
    public void Opaque_roles_are_flagged_and_follow_the_object()
    {
        var problem = new Delegated();
        var (kernels, description) = (problem.Kernels(), problem.Description());
        Assert.Equal(new(new("Tensor", RoleTraits.Opaque | RoleTraits.Tensor), null, null), description.Plus);
        Assert.Equal([(0, 0), (1, 0), (0, 1)], description.Polygon);
        problem.Shape = (x, y) => x - y;
        Assert.Equal([3], Row(kernels.LevelSet, 1, 5, 2));
    }

    [Fact]
    public void A_box_and_a_field_are_read_at_run_time()
    {
        var field = LevelSetField.FromCircles([(0, 0, 1)]);
        var description = new Measured { Size = new(0, 3, 1, 2), Grains = field }.Description();
        Assert.Equal((new Box(0, 3, 1, 2), "Size", field, RoleTraits.None),
            (description.Box, description.BoxMember, description.Field, description.LevelSet.Traits));
        Assert.Contains("Measured.Grains is null", Assert.Throws<InvalidProblemException>(() => new Measured().Description()).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(typeof(Circle), "Homogenize Solve Solve Study Study")]
    [InlineData(typeof(Delegated), "Solve Solve Study Study")]
    [InlineData(typeof(Layered), "Solve")]
    public void The_domain_decides_which_methods_there_are(Type problem, string methods) => Assert.Equal(
        methods.Split(' '), problem.GetMethods().Select(method => method.Name).Where(name => name is "Solve" or "Study" or "Homogenize")
            .Order());

    [Fact]
    public void Kernels_allocate_nothing()
    {
        double[] input = [.. Enumerable.Range(0, 14 * 19).Select(at => 0.1 + Math.Sin(at))], output = new double[8 * 19],
            table = [0.2, 0.3, 1];
        foreach (var kernels in new IInterfaceProblem[] { new Circle(), new Graded(), new Layered(), new Delegated() }.Select(
            problem => problem.Kernels()))
        {
            Action<Side, Batch, Batch>[] sided =
            [
                kernels.Coefficient, kernels.Source, kernels.Exact, kernels.ElementErrors,
                kernels.PrimalElements, kernels.CutPrimalElements, kernels.MixedElements, kernels.CutMixedElements,
                (side, from, to) => kernels.SourceMoments(side, table, 1, from, to), (_, _, _) =>
                    kernels.LevelSetBounds(new(0, 1), new(0, 1)),
            ];
            Kernel[] all = [kernels.LevelSet, kernels.LevelSetGradient, kernels.InterfaceData,
                .. sided.SelectMany(kernel => new[] { On(kernel, Side.Minus), On(kernel, Side.Plus) })];
            Assert.All(all, kernel =>
            {
                kernel(new(input, 19, 19), new(output, 19, 19));
                long before = GC.GetAllocatedBytesForCurrentThread();
                kernel(new(input, 19, 19), new(output, 19, 19));
                Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            });
        }
    }

    [Fact]
    public void An_output_that_is_too_short_is_refused() => Assert.Throws<ArgumentOutOfRangeException>(
        () => new Circle().Kernels().LevelSet(new(new double[32], 16, 16), new(new double[8], 8, 8)));
}

[InterfaceProblem]
public partial class Measured
{
    [Coefficient] private const double Beta = 1;

    [Domain] public Box Size { get; init; } = new(0, 1, 0, 1);

    [LevelSet] public LevelSetField? Grains { get; init; }
}
