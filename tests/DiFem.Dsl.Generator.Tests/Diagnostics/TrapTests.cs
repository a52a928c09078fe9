using DiFem.Generator.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

public class TrapTests
{
    private const string Sound = Disc + Unit + "[Dirichlet] const double G = 0;";

    [Theory]
    [InlineData("[Source] double F(p) => 1 / 2 * x;", "DIFEM030", "1 / 2", "it is 0")]
    [InlineData("[Source] double F(p) => Pow(x * x, 3 / 2);", "DIFEM030", "3 / 2", "it is 1")]
    [InlineData(
        "const double K = 4 / 3 * 2; double H(double t) => K * t; [Source] double F(p) => H(x);",
        "DIFEM030", "4 / 3", "it is 1")]
    [InlineData("[Source] public double F { get; init; } = 2 / 3;", "DIFEM030", "2 / 3", "it is 0")]
    [InlineData("public int N = 3; [Source] double F(p) => 1 / N * x;", "DIFEM030", "1 / N", "fraction is lost")]
    [InlineData("[Source] double F(p) => x * (10 ^ 3);", "DIFEM031", "^", "Math.Pow")]
    public void A_trap_is_a_warning(string members, string id, string underlined, string words) =>
        AssertAlone(Problem(Sound + members), id, underlined, words, DiagnosticSeverity.Warning);

    [Theory]
    [InlineData("[Source] double F(p) => 4 / 2 * x + 1.0 / 2 + (int)(7 / 2);")]
    [InlineData("[Source] double F(p) { for (int i = 0; i < 4; i++) x += i / 2 * 0.5 + i % 2 * y; return x; }")]
    [InlineData("[Source] double F(p) => x > 0 ^ y > 0 ? 1 : 0; public double Unrelated => 1 / 2;")]
    public void Deliberate_integer_arithmetic_is_clean(string members) => new Build(Problem(Sound + members)).Clean();

    [Theory, InlineData("x ^ 2"), InlineData("x + (R ^ 2)")]
    public void A_caret_on_doubles_explains_the_compilers_error(string formula)
    {
        var build = new Build(Problem($"{Sound} public double R = 1; [Source] double F(p) => {formula};"));
        Assert.Equal(["CS0019", "DIFEM031"], build.Diagnostics.Select(found => found.Id).Order());
    }

    [Theory]
    [InlineData("double[] t = [1]; [Source] double F(p) => t[(int)x];", "t[(int)x]", "depends on the point")]
    [InlineData("[Source] public virtual double F(p) => x;", "F", "can be overridden")]
    [InlineData(
        "[Source] double F(p) => IEEERemainder(x, 2);",
        "IEEERemainder(x, 2)", "'Math.IEEERemainder' has no source")]
    [InlineData(
        "public int N = 2; [Source] double F(p) { while (N > 3) x++; return x; }",
        "while (N > 3) x++;", "bound is not a constant")]
    public void Leaving_the_vector_path_is_explained(string members, string underlined, string words) =>
        AssertAlone(Problem(Sound + members), "DIFEM032", underlined, words, DiagnosticSeverity.Info);

    [Fact]
    public async Task Only_members_with_roles_are_excused_for_seeming_unused()
    {
        var build = new Build(Problem("[Coefficient] double role = 1; double idle = 1;"));
        var diagnostics = await build.Compilation.WithAnalyzers([new RoleSuppressor()]).GetAllDiagnosticsAsync();
        var unused = diagnostics.Where(found => found is { Id: "CS0414", IsSuppressed: false });
        Assert.Equal(["idle"], unused.Select(Build.Underlined));
    }
}
