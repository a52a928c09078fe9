using DiFem.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

/// <summary>Each fix is applied as the editor would, and the result must compile with no diagnostic at all.</summary>
public class CodeFixTests
{
    private const string Bowl = Disc + Unit + "[Exact] double U(p) => x * x + y * y;";
    private const string Rod = "[Material(2)] Shape Rod => Shape.Circle(0, 0, 0.5);";

    private static readonly CodeFixProvider[] Fixes =
    [
        new MakePartialFix(), new AddRoleFix(), new RealDivisionFix(), new DeriveJumpFix(), new DeriveSourceFix(),
        new RespellFix(), new PaintLaterFix(), new StartOnAxisFix(),
    ];

    [Theory]
    [InlineData("[InterfaceProblem] public sealed class P { # }", "public sealed partial class P")]
    [InlineData("// Note\nrecord class Outer { [InterfaceProblem] record P { # } }",
        "// Note\npartial record class Outer { [InterfaceProblem] partial record P")]
    [InlineData("[InterfaceProblem] partial class P;", "[Coefficient]")]
    public async Task Classes_are_mended(string source, string expected)
    {
        string mended = await Mend(source.Replace("#", Disc + Unit, StringComparison.Ordinal));
        Assert.Contains(expected, mended, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Contrast + "public double Phi => 1;", "double Phi2(double x, double y)")]
    [InlineData(Disc + "[Coefficient(Side.Minus)] const double B = 2;", "[Coefficient(Side.Plus)]")]
    [InlineData(Disc + Unit + "[Exact(Side.Minus)] const double A = 0;", "double UPlus(double x, double y)")]
    [InlineData(Disc + "[Coefficient] const double B = 1 / 2;", "= 1.0 / 2;")]
    [InlineData(Disc + "public int N = 1; [Coefficient] double B => N / 2;", "=> N / 2.0;")]
    [InlineData(Disc + "public int N = 1, M = 2; [Coefficient] double B => N / M;", "=> N / (double)M;")]
    [InlineData(Disc + Contrast + "[Exact] double U(p) => x;", "Domain(-1, 1, -1, 1), FluxJump]")]
    [InlineData(
        Disc + Unit + "[Exact(Side.Minus)] double A(p) => x; [Exact(Side.Plus)] const double B = 0;",
        "ValueJump, FluxJump]")]
    [InlineData(Bowl + "[Source] const double F = 4; public double Twice => 2 * F;", "const double F = 4; public")]
    public async Task Members_are_mended(string members, string expected) =>
        Assert.Contains(expected, await Mend(Problem(members)), StringComparison.Ordinal);

    [Theory]
    [InlineData(Unit + Rod + """[Source("Background", "Rdo")] const double F = 0;""", """("Background", "Rod")""")]
    [InlineData(Unit + """[Robin("top", Transfer = 2)] const double G = 0;""", """Robin("Top", Transfer = 2)""")]
    [InlineData(Unit + """[Dirichlet(["Left", "Rihgt"])] const double G = 0;""", """["Left", "Right"]""")]
    [InlineData(Rod, "public double BetaBackground")]
    [InlineData(Rod + "[Material] double Wire(p) => x; [Coefficient(\"Background\")] const int B = 1;", "BetaWire")]
    [InlineData(Unit + Rod + "[Material(3)] Shape Big => Shape.Circle(0, 0, 0.9);", "0.9);\n" + Rod)]
    [InlineData(Unit + Rod + "[Exact] double U(p) => x;", "FluxJump]")]
    public async Task Materials_are_mended(string members, string expected)
    {
        static string Dense(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        Assert.Contains(Dense(expected), Dense(await Mend(Problem(members))), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_axisymmetric_domain_is_cut_at_the_axis()
    {
        string mended = await Mend(Problem(Unit, Square + ", Axisymmetric"));
        Assert.Contains("Domain(0, 1, -1, 1)", mended, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_source_gives_way_to_the_derived_one()
    {
        string mended = await Mend(Problem(Bowl + "[Source] double Wrong(p) => 4;"));
        Assert.DoesNotContain("Wrong", mended, StringComparison.Ordinal);
        Assert.Equal([-4], Table.Row(Table.On(new Build(mended).New().Kernels().Source, Side.Plus), 1, 0.3, 0.9));
    }

    private static async Task<string> Mend(string source)
    {
        Assert.NotEmpty(Build.Analyze(source));
        for (int round = 0; round < 3 && Build.Analyze(source) is [var diagnostic, ..]; round++)
        {
            using var workspace = new AdhocWorkspace();
            var document = workspace.AddProject("User", LanguageNames.CSharp).WithCompilationOptions(Build.Options)
                .WithParseOptions(Build.Language)
                .WithMetadataReferences(Build.References)
                .AddDocument("Usings.cs", Build.Usings).Project
                .AddDocument("File0.cs", source);
            var actions = new List<CodeAction>();
            await Fixes.Single(fix => fix.FixableDiagnosticIds.Contains(diagnostic.Id))
                .RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), default));
            var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
            source = (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();
        }

        new Build(source).Clean();
        return source;
    }
}
