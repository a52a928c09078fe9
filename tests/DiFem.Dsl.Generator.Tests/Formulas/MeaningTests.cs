using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Formulas;

/// <summary>A formula gives the very bits that its C# gives, by either path.</summary>
public class MeaningTests
{
    private static readonly double[] Values =
    [
        0, -0.0, 0.3, -0.7, 1, -1, 1.5, 2.5, -3.25, 7, 1e10, -1e300,
        double.Epsilon, double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    public static TheoryData<string> TranslatedFormulas =>
        [.. new Translated(0).Description().Conditions.Select(condition => condition.Data.Member)];

    public static TheoryData<string> UntranslatedFormulas =>
        [.. new Untranslated().Description().Conditions.Select(condition => condition.Data.Member)];

    [Theory, MemberData(nameof(TranslatedFormulas))]
    public void A_translated_formula_equals_its_code(string name)
    {
        Check(new Translated(1.25), name, RoleTraits.None);
        var other = new Translated(-2) { N = 2, Flag = false, Absent = new(4), Maybe = 0.5, Profile = Profile.Flat };
        Check(other, name, RoleTraits.None);
    }

    [Theory, MemberData(nameof(UntranslatedFormulas))]
    public void Any_other_formula_is_called_as_written(string name) =>
        Check(new Untranslated(), name, RoleTraits.Opaque);

    [Fact]
    public void A_throw_that_the_parameters_decide_happens_when_they_are_read()
    {
        var problem = new Switched { Profile = (Profile)9 };
        Assert.Equal("No such profile.", Assert.Throws<InvalidOperationException>(() => problem.Kernels()).Message);
    }

    [Fact]
    public void Parameters_are_read_once_and_kept()
    {
        var problem = new Switched();
        var kernels = problem.Kernels();
        problem.Table[0] = 100;
        Assert.Equal([6 * 2 + 3], Row(kernels.LevelSet, 1, 2, 0));
        Assert.Equal(1, problem.Reads);
        Assert.Equal(6 * 2 + 100, problem.Phi(2, 0));
    }

    private static void Check(IInterfaceProblem problem, string name, RoleTraits traits)
    {
        var method = problem.GetType().GetMethod(name)!;
        var conditions = problem.Description().Conditions;
        var (index, condition) = conditions.Index().Single(entry => entry.Item.Data.Member == name);
        Assert.Equal(traits, condition.Data.Traits);
        var kernels = problem.Kernels();
        Kernel kernel = (input, output) => kernels.BoundaryData(index, Side.Plus, input, output);
        double[][] points = [.. Values.SelectMany(x => Values.Select(y => new[] { x, y, 0, 0 }))];
        Assert.All(points.Zip(Rows(kernel, 2, points)), pair =>
        {
            double plain = Convert.ToDouble(method.Invoke(problem, [pair.First[0], pair.First[1]]), null);
            Assert.Equal((plain, plain), (Row(kernel, 2, pair.First)[0], pair.Second[0]));
        });
    }
}

[InterfaceProblem]
public partial class Switched
{
    public Profile Profile { get; init; }

    public double[] Table { get; } = [3];

    public int Reads { get; private set; }

    [Coefficient]
    private double Slope
    {
        get
        {
            Reads++;
            return 6;
        }
    }

    [LevelSet]
    private double Level(double x, double y) => Slope * x + Table[0] + Profile switch
    {
        Profile.Flat => 0,
        Profile.Steep => y,
        _ => throw new InvalidOperationException("No such profile."),
    };
}
