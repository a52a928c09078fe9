using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static DiFem.Generator.Tests.Output.SurroundingsTests;
using static Microsoft.CodeAnalysis.IncrementalStepRunReason;

namespace DiFem.Generator.Tests.Output;

public class CachingTests
{
    private const string Shapes = "static class Shapes { public static double Line(double t) => t - 1; }";

    private static readonly string[] Files =
    [
        Problem("A", "Shapes.Line(x) * R",
            "public double R = 2; [Exact, Dirichlet(\"Top\")] double U(double x, double y) => Math.Sin(x * y);"),
        Problem("B", "y").Replace("InterfaceProblem", "InterfaceProblem, PolygonDomain(0, -1, 1, 0, 0, 1)"),
        Shapes,
        "class Unrelated;",
    ];

    [Fact]
    public void An_unrelated_edit_writes_nothing_again() =>
        Assert.Equal([Cached, Cached], OutputsAfter(3, "class Unrelated { int n; }"));

    [Fact]
    public void Nor_does_an_edit_that_leaves_the_mathematics_alone() =>
        Assert.Equal([Cached, Cached], OutputsAfter(0, "// Moved down.\n" + Files[0].Replace("R = 2", "R = 3")));

    [Fact]
    public void An_edit_to_a_helper_rewrites_only_the_problem_that_calls_it() =>
        Assert.Equal([Modified, Cached], OutputsAfter(2, Shapes.Replace("- 1", "- 2")));

    private static IEnumerable<IncrementalStepRunReason> OutputsAfter(int file, string text)
    {
        var project = Build.Project(Files);
        var before = project.SyntaxTrees[file];
        var after = CSharpSyntaxTree.ParseText(text, Build.Language, before.FilePath);
        var driver = Build.Driver().RunGenerators(project).RunGenerators(project.ReplaceSyntaxTree(before, after));
        var result = driver.GetRunResult().Results[0];
        Assert.Equal(2, result.TrackedSteps[ProblemGenerator.ReadStep].Length);
        var steps = result.TrackedOutputSteps.SelectMany(named => named.Value);
        return steps.SelectMany(step => step.Outputs).Select(output => output.Reason);
    }
}
