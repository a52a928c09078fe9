namespace DiFem.Embedding.Tests.Installing;

/// <summary>
/// The problem that the consumers declare: two layers in series, across which 1 / (0.3 / β + 0.7) flows.
/// </summary>
internal static class Slab
{
    public static string Source(string access, string name, int beta) => $$"""
        /// <summary>Two layers in series.</summary>
        [DiFem.InterfaceProblem, DiFem.Domain(0, 1, 0, 1)]
        {{access}} partial class {{name}}
        {
            [DiFem.LevelSet] static double Phi(double x, double y) => x - 0.3;
            [DiFem.Coefficient(DiFem.Side.Minus)] const double First = {{beta}};
            [DiFem.Coefficient(DiFem.Side.Plus)] const double Second = 1;
            [DiFem.Dirichlet(DiFem.Boundary.Left)] const double Hot = 1;
            [DiFem.Dirichlet(DiFem.Boundary.Right)] const double Cold = 0;
        }
        """;

    /// <summary>A statement that solves it and prints the flow.</summary>
    public static string Print(string name) => $$"""
        System.Console.WriteLine(System.FormattableString.Invariant(
            $"{{name}} {new {{name}}().Solve(8).BoundaryFlux(DiFem.Boundary.Right)}"));
        """;

    public static void AssertSolved(string output, string name, int beta) =>
        Assert.Equal(1 / (0.3 / beta + 0.7), Printed.After(name, output)[0], 1e-9);

    public static void AssertNoRoslynIn(string folder)
    {
        string[] paths = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        string[] files = [.. paths.Select(path => Path.GetFileName(path))];
        string[] forbidden = ["CodeAnalysis", "Generator", "CodeFixes"];
        Assert.Contains("DiFem.Dsl.dll", files);
        Assert.DoesNotContain(files, name => forbidden.Any(name.Contains));
    }
}
