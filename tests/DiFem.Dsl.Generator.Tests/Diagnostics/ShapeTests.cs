using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

public class ShapeTests
{
    private const string Sound = Disc + Unit;
    private const string Table = "static double[] T = [1, 2];";

    [Theory]
    [InlineData(Contrast, "DIFEM003", "P", "no level set")]
    [InlineData(Disc, "DIFEM003", "P", "[Coefficient]")]
    [InlineData(Disc + "[Coefficient(Side.Minus)] const double B = 1;", "DIFEM003", "P", "[Coefficient(Side.Plus)]")]
    [InlineData(Sound + "[Exact(Side.Plus)] double U(p) => x;", "DIFEM003", "P", "[Exact(Side.Minus)]")]
    [InlineData(Sound + "[LevelSet] double Psi(p) => x;", "DIFEM004", "LevelSet", "'Phi'")]
    [InlineData(Disc + Contrast + "[Coefficient(\"Plus\")] const double B = 1;", "DIFEM004", "Coefficient(\"Plus\")",
        "on Side.Plus")]
    [InlineData(
        Disc + "[Coefficient(Side.Plus)] const double A = 1; [Coefficient(Side.Plus)] const double B = 1;",
        "DIFEM004", "Coefficient(Side.Plus)", "'A'")]
    [InlineData(Sound + "[Domain] public Box Size { get; init; }", "DIFEM004", "Domain", "[Domain]")]
    [InlineData(Unit + "[LevelSet] double Phi(double x) => x;", "DIFEM005", "Phi", "(double x, double y)")]
    [InlineData(Unit + "[LevelSet] double Phi(double y, double x) => x;", "DIFEM005", "Phi", "(double x, double y)")]
    [InlineData(Unit + "[LevelSet] double Phi(float x, float y) => x;", "DIFEM005", "Phi", "[LevelSet]")]
    [InlineData(Unit + "[LevelSet] double Phi<T>(p) => x;", "DIFEM005", "Phi", "[LevelSet]")]
    [InlineData(
        Sound + "[Source] double F(double x, double y, double nx, double ny) => x;",
        "DIFEM005", "F", "[Source]")]
    [InlineData(Sound + "[Source] public SymmetricTensor F => default;", "DIFEM005", "F", "a double")]
    [InlineData(Disc + "[Coefficient] public string B => \"1\";", "DIFEM005", "B", "SymmetricTensor")]
    [InlineData(Disc + "[Coefficient] public double B { set { } }", "DIFEM005", "B", "SymmetricTensor")]
    [InlineData(Sound + "class Inner { [Source] const double F = 1; }", "DIFEM006", "Source", "'Inner'")]
    [InlineData(Sound + "[Dirichlet] const double A = 0; [Neumann(Side = Side.Plus)] const double B = 0;", "DIFEM009",
        "Neumann(Side = Side.Plus)", "'A'")]
    [InlineData(
        Sound + "[Dirichlet(\"Top\", \"Left\"), Neumann(\"Left\")] const double A = 0;",
        "DIFEM009", "Neumann(\"Left\")", "\"Left\"")]
    [InlineData(
        Sound + "[Dirichlet(\"top\")] const double A = 0;",
        "DIFEM010", "Dirichlet(\"top\")", "\"Top\", \"Left\"")]
    [InlineData(Sound + "[Robin] const double A = 0;", "DIFEM012", "Robin", "set Transfer")]
    [InlineData(
        Sound + "[Robin(Transfer = -1)] const double A = 0;",
        "DIFEM012", "Robin(Transfer = -1)", "not negative")]
    [InlineData(
        Sound + "[Robin(TransferMember = \"H\")] const double A = 0;",
        "DIFEM012", "Robin(TransferMember = \"H\")", "'H'")]
    [InlineData(Sound + "[Robin(Transfer = 1, TransferMember = \"A\")] const double A = 0;", "DIFEM012",
        "Robin(Transfer = 1, TransferMember = \"A\")", "not both")]
    [InlineData(Sound + "[Source((Side)7)] const double F = 0;", "DIFEM012", "Source((Side)7)", "no such side")]
    [InlineData(
        Sound + Table + "[Exact] double U(p) => 1 + T[(int)x];",
        "DIFEM013", "T[(int)x]", "'U' must be differentiated")]
    [InlineData(
        Disc + Table + "[Coefficient] double B(p) => T[(int)x]; [Exact] double U(p) => x;",
        "DIFEM013", "T[(int)x]", "give a [Source]")]
    [InlineData(Sound + "public int Study => 1;", "DIFEM002", "Study", "rename 'Study'")]
    public void A_faulty_member_gets_one_diagnostic(string members, string id, string underlined, string words) =>
        AssertAlone(Problem(members), id, underlined, words);

    [Theory]
    [InlineData("Domain(1, 0, 0, 1)", "DIFEM007", "x runs from 1 to 0")]
    [InlineData("Domain(0, 1, 2, 2)", "DIFEM007", "y runs from 2 to 2")]
    [InlineData("Domain(0, double.PositiveInfinity, 0, 1)", "DIFEM007", "finite")]
    [InlineData("Domain(0, double.NaN, 0, 1)", "DIFEM007", "NaN")]
    [InlineData("Domain", "DIFEM007", "on the class")]
    [InlineData("PolygonDomain(0, 0, 1, 1, 1, 0, 0, 1)", "DIFEM008", "side 0 meets side 2")]
    [InlineData("PolygonDomain(0, 0, 2, 0, 2, 2, 1, 0, 0, 2)", "DIFEM008", "side 0 meets")]
    [InlineData("PolygonDomain(0, 0, 1, 0, 2, 0)", "DIFEM008", "runs back")]
    [InlineData("PolygonDomain(0, 0, 1, 0, 1, 0, 0, 1)", "DIFEM008", "side 1 has no length")]
    [InlineData("PolygonDomain(0, 0, 1, 0, 1)", "DIFEM008", "odd number")]
    [InlineData("PolygonDomain(0, 0, 1, 0)", "DIFEM008", "fewer than three")]
    [InlineData("FluxJump", "DIFEM011", "[FluxJump]")]
    [InlineData("Neumann(\"Top\")", "DIFEM011", "[Neumann]")]
    public void A_faulty_class_attribute_gets_one_diagnostic(string attribute, string id, string words) =>
        AssertAlone(Problem(Sound, attribute), id, attribute, words);

    [Fact]
    public void A_polygon_has_only_its_numbered_sides() => AssertAlone(
        Problem(Sound + "[Dirichlet(\"3\")] const double G = 0;", "PolygonDomain(0, 0, 1, 0, 0, 1)"),
        "DIFEM010", "Dirichlet(\"3\")", "\"0\", \"1\", \"2\"");

    [Theory]
    [InlineData("[InterfaceProblem] class P { # } class C { object o = new P().Solve(8); }", "DIFEM001", "P")]
    [InlineData(
        "class Outer { [InterfaceProblem] public partial class P { # } object o = new P().Study(8, 16); }",
        "DIFEM001", "Outer")]
    [InlineData("[InterfaceProblem] file partial class P { # }", "DIFEM002", "P")]
    [InlineData(
        "[InterfaceProblem] static partial class P { [LevelSet, Coefficient] const double A = 1; }",
        "DIFEM002", "P")]
    public void A_class_that_cannot_be_added_to_is_refused_without_breaking_its_callers(
        string source, string id, string underlined) =>
        AssertAlone(source.Replace("#", Sound, StringComparison.Ordinal), id, underlined, "");

    [Theory]
    [InlineData(Sound + "[Exact] double U(p) => x + Missing(y);")]
    [InlineData(Sound + "[Exact] double U(p) { if (x > 0) return 1; }")]
    [InlineData(Sound + "[Source] double F(p) => \"text\";")]
    [InlineData(Sound + "[Source] Missing F(p) => x;")]
    [InlineData(Sound + "[Source(Missing)] double F(p) => x;")]
    [InlineData(Sound + "[Source] double F(p) => Sin(;")]
    [InlineData(Sound + "[Source] double F(p) { double t; return t * x; }")]
    [InlineData(Sound + "public double R = 1; [Source] double F(p) => x * R.Missing;")]
    [InlineData(Sound + "[Source] double F(p) { return; }")]
    public void Code_that_does_not_compile_is_left_to_the_compiler(string members)
    {
        var diagnostics = new Build(Problem(members)).Diagnostics.Where(
            found => found.Severity > Microsoft.CodeAnalysis.DiagnosticSeverity.Info).ToList();
        Assert.NotEmpty(diagnostics);
        Assert.All(diagnostics, found => Assert.StartsWith("CS", found.Id, StringComparison.Ordinal));
        Assert.All(diagnostics, found => Assert.Equal("File0.cs", found.Location.SourceTree!.FilePath));
    }

    [Fact]
    public void A_faulty_problem_throws_its_diagnostic_and_spares_its_neighbour()
    {
        var build = new Build(Problem(Disc), $"[InterfaceProblem] public partial class Q {{ {Sound} }}");
        var error = Assert.Throws<InvalidProblemException>(build.New().Bind);
        Assert.Contains("DIFEM003", error.Message, StringComparison.Ordinal);
        Assert.Equal(0.75, build.New("Q").Phi(1, 0));
    }

    [Theory]
    [InlineData(
        "[Dirichlet(Side = Side.Minus)] const double A = 0; [Neumann(Side = Side.Plus)] const double B = 0;",
        Square)]
    [InlineData("[Dirichlet(\"hot side\")] const int A = 1; [Source(Side.Minus)] const float F = 2;", "Serializable")]
    [InlineData(
        "[Robin(\"5\", Transfer = 2)] const double A = 1;",
        "PolygonDomain(0, 0, 0.5, 0, 1, 0, 1, 1, 0.5, 0.2, 0, 1)")]
    [InlineData("public void Solve() { } public class GeneratedKernels;", Square)]
    public void Sound_shapes_are_clean(string members, string attributes) =>
        new Build(Problem(Sound + members, attributes)).Clean();
}
