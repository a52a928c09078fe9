using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Formulas;

/// <summary>Arguments that are passed by reference, or have side effects, against the plain C#.</summary>
public class ArgumentTests
{
    private const int PerClass = 16, Points = 12;

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Random_calls_agree_with_the_code(int seed)
    {
        var writer = new RandomProgram(seed);
        string helpers = string.Join('\n', Enumerable.Range(0, 4).Select(_ => writer.Helper()));
        string[] bodies = [.. Enumerable.Range(0, PerClass).Select(_ => writer.Body())];
        var methods = bodies.Select((body, k) => $"[Dirichlet(\"{k}\")] public double M{k}(double x, double y) {body}");
        var build = new Build($$"""
            [InterfaceProblem]
            public partial class P
            {
                [LevelSet, Coefficient] const double One = 1;
                {{helpers}}
                {{string.Join('\n', methods)}}
            }
            """);

        var problem = build.New();
        var kernels = problem.Kernels();
        var random = new Random(seed);
        foreach (var (index, condition) in problem.Description().Conditions.Index())
        {
            Assert.Equal(RoleTraits.None, condition.Data.Traits & RoleTraits.Opaque);
            var method = build.Type("P").GetMethod(condition.Data.Member)!;
            var plain = method.CreateDelegate<Func<double, double, double>>(problem);
            Kernel kernel = (input, output) => kernels.BoundaryData(index, Side.Plus, input, output);
            for (int point = 0; point < Points; point++)
            {
                double x = 8 * random.NextDouble() - 4;
                double y = 8 * random.NextDouble() - 4;
                bool agrees = BothPaths(kernel, 2, x, y, 0, 0).All(row => row[0] == plain(x, y));
                Assert.True(agrees, $"At ({x}, {y}): {bodies[index]}\n{helpers}");
            }
        }
    }
}
