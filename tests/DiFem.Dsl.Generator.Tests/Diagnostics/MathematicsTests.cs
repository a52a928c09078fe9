using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

public class MathematicsTests
{
    private const string Bowl = Disc + Unit + "[Exact] double U(p) => x * x + y * y;";
    private const string Fixed = "[Dirichlet] const double G = 0;";
    private const string Ring = Disc + Unit
        + "[Exact(Side.Minus)] const double A = 1; [Exact(Side.Plus)] double B(p) => 1 + Log(2 * Sqrt(x * x + y * y));";

    [Theory]
    [InlineData(Disc + "[Coefficient] const double B = 0;", "DIFEM020", "B", "at every point 'B' is 0")]
    [InlineData(Disc + "[Coefficient] double B(p) => x + 0.7;", "DIFEM020", "B", "Side.Plus")]
    [InlineData(Disc + "[Coefficient] SymmetricTensor B => new(1, 2, 1);", "DIFEM020", "B", "(1, 2, 1)")]
    [InlineData(Disc + "[Coefficient] SymmetricTensor B(p) => new(1, 2 * x, 1);", "DIFEM020", "B", "Side.Plus")]
    [InlineData(
        Disc + Unit + "[Exact(Side.Minus)] const double A = 1; [Exact(Side.Plus)] const double B = 3;",
        "DIFEM022", "A", "jumps by 2, not 0")]
    [InlineData(Bowl + "[ContactResistance] const double R = 3;", "DIFEM022", "U", "jumps by 0, not 3")]
    [InlineData(
        Disc + Contrast + "[Exact] double U(p) => x * x + y * y;",
        "DIFEM023", "U", "the flux jumps by -9, not 0")]
    [InlineData(Ring + "[FluxJump] const double J = -2;", "DIFEM023", "J", "only the sign is wrong")]
    [InlineData(Ring + "[FluxJump] const double J = 2.001;", "DIFEM023", "J", "jumps by 2, not 2.001")]
    [InlineData(
        Bowl + "[Source] const double F = 4;",
        "DIFEM024", "F", "is 4, but −∇·(β∇u) is -4; only the sign is wrong")]
    [InlineData(Bowl + "[Source(Side.Minus)] double F(p) => x > 0.2 ? 0 : -4;", "DIFEM024", "F", "remove [Source]")]
    [InlineData(Bowl + "[Dirichlet(\"Top\")] double G(p) => x * x;", "DIFEM025", "G", ", 1) 'G'")]
    [InlineData(Bowl + "[Neumann(\"Left\")] const double G = -2;", "DIFEM025", "G", "n points outward")]
    [InlineData(Bowl + "[Robin(Transfer = 2)] double G(p) => U(x, y) - 1;", "DIFEM025", "G", "needs")]
    [InlineData(Disc + Unit + Fixed + "[Source(Side.Minus)] double F(p) => Sqrt(Phi(x, y));", "DIFEM026", "F", "NaN")]
    [InlineData(Unit + "[LevelSet] double Phi(p) => Sqrt(x) - 0.5;", "DIFEM026", "Phi", "NaN")]
    [InlineData(Disc + Unit + "[Dirichlet] double G(p) => Log(x);", "DIFEM026", "G", "NaN")]
    [InlineData(Disc + "[Coefficient] const double B = double.PositiveInfinity;", "DIFEM026", "B", "infinite")]
    [InlineData(Disc + Unit + "[Source] const double F = 1;", "DIFEM027", "F", "∫f ≈ 4 and ∮g ≈ 0")]
    [InlineData(Disc + Unit + "[Source(Side.Minus)] const double F = 1;", "DIFEM027", "F", "no solution")]
    [InlineData(Disc + Unit + "[Neumann(\"Left\", \"Right\")] const double G = 1;", "DIFEM027", "G", "∮g ≈ 4")]
    [InlineData(Disc + Unit + "[ContactResistance] double R(p) => x;", "DIFEM028", "R", "contact resistance")]
    [InlineData(
        Disc + Unit + "double H(p) => y; [Robin(TransferMember = nameof(H))] const double G = 0;",
        "DIFEM028", "H", "transfer coefficient")]
    public void A_certain_fault_is_an_error(string members, string id, string underlined, string words) =>
        AssertAlone(Problem(members), id, underlined, words);

    [Theory]
    [InlineData(Disc + "[Coefficient] public double B { get; init; } = -2;", "DIFEM020", "B", "initial values")]
    [InlineData(Disc + "[Coefficient] public SymmetricTensor B = new(1, 0, -1);", "DIFEM020", "B", "(1, 0, -1)")]
    [InlineData(
        Bowl + "static double K = 2; public double L = 2 * K; [Source] double F => L;",
        "DIFEM024", "F", "initial values")]
    [InlineData(Unit + "[LevelSet] double Phi(p) => x + 5;", "DIFEM021", "Phi", "no Side.Minus")]
    [InlineData(Unit + "[LevelSet] double Phi(p) => x * x + y * y - x * y - 3.5;", "DIFEM021", "Phi", "no Side.Plus")]
    [InlineData(
        Unit + "[LevelSet] double Phi(p) => 2 * x - 1; [Exact] double U(p) => Abs(x - 0.5);",
        "DIFEM029", "U", "(0.5, ")]
    public void A_doubtful_fault_is_a_warning_that_can_be_suppressed_and_still_gets_its_solver(
        string members, string id, string underlined, string words)
    {
        AssertAlone(Problem(members), id, underlined, words, DiagnosticSeverity.Warning);
        var build = new Build($"#pragma warning disable {id}\n{Problem(members)}");
        Assert.Equal("P", build.Clean().New().Description().Name);
    }

    [Fact]
    public void The_witness_lies_on_the_interface_and_has_the_stated_jump()
    {
        var found = AssertAlone(Problem(Disc + Contrast + "[Exact] double U(p) => x;"), "DIFEM023", "U", "");
        double[] figures = [.. Regex.Matches(Build.Message(found), @"-?\d[\d.E-]*")
            .Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];
        Assert.Equal(0.5, double.Hypot(figures[0], figures[1]), 1e-3);
        Assert.Equal(-9 * figures[0] / 0.5, figures[2], 0.02);
    }

    [Theory]
    [InlineData("1e-9", "0")]
    [InlineData("1e9", "0")]
    [InlineData("1", "1e5")]
    public void Faults_are_found_at_any_scale_and_offset(string scale, string offset)
    {
        string Source(string inside) => Problem(
            $"const double L = {scale}, C = {offset}; {Contrast}"
            + "[LevelSet] double Phi(p) => 1e-20 * (double.Hypot(x - C, y - C) - L / 2);"
            + $"[Exact(Side.Minus)] double A(p) => Phi(x, y) / {inside}; [Exact(Side.Plus)] double B(p) => Phi(x, y);",
            "Domain(C - L, C + L, C - L, C + L)");
        Assert.Empty(Build.Analyze(Source("In")));
        AssertAlone(Source("9"), "DIFEM023", "A", "flux");
    }

    [Theory]
    // The paper's four examples.
    [InlineData(Contrast + """
        [LevelSet] double Phi(p) => 0.5 + 0.2 * Sin(PI * x) - y;
        [Exact(Side.Minus)] double A(p) => Cos(PI * x) * Cos(PI * y) * Phi(x, y);
        [Exact(Side.Plus)] double B(p) => In * A(x, y);
        """, "Domain(0, 1, 0, 1), Neumann(Boundary.Top)")]
    [InlineData(Contrast + """
        [LevelSet] double Phi(p) => x * x + y * y - 1.21; [Source(Side.Plus)] const double F = -4 * In;
        [Exact(Side.Minus)] double A(p) => Exp(Phi(x, y)) + In * 1.21 - 1;
        [Exact(Side.Plus)] double B(p) => In * (x * x + y * y);
        """, "Domain(-2, 2, -2, 2)")]
    [InlineData(Contrast + """
        double Ball(double x, double y, double c) => Pow(x - c, 2) + Pow(y - 0.5, 2) - 0.19 * 0.19;
        [LevelSet] double Phi(p) => Ball(x, y, 0.3) * Ball(x, y, 0.7);
        [Exact(Side.Minus)] double A(p) => Phi(x, y) / In; [Exact(Side.Plus)] double B(p) => Phi(x, y) / Out;
        """, "Domain(0, 1, 0, 1)")]
    [InlineData(Contrast + """
        [LevelSet] double Phi(p) => Sqrt(x * x + y * y) - 0.5 + Pow(2, Sin(5 * Atan2(y, x)) - 3);
        [Exact(Side.Minus)] double A(p) => (x * x + y * y) * Phi(x, y) / In;
        [Exact(Side.Plus)] double B(p) => (x * x + y * y) * Phi(x, y) / Out;
        """, Square)]
    // The ring source, the curved patch test and the invisible inclusion.
    [InlineData(Ring + "[FluxJump] const double J = 2; [Source] const double F = 0;", Square)]
    [InlineData("""
        [LevelSet] double Phi(p) => x * x + y * y - 0.49;
        [Coefficient(Side.Minus)] const double A = 4; [Coefficient(Side.Plus)] const double B = 3;
        [Exact] double U(p) => x - y / 2;
        """, Square + ", FluxJump")]
    [InlineData(Disc + Contrast + """
        [ContactResistance] const double R = 0.5 * (1 / Out - 1 / In);
        [Exact(Side.Minus)] double A(p) => x * Out / In; [Exact(Side.Plus)] double B(p) => x;
        """, Square)]
    // Poles and roots that belong to the other side, or are single points.
    [InlineData(Disc + Contrast + """
        [Exact(Side.Minus)] double A(p) => 2 * x / 11;
        [Exact(Side.Plus)] double B(p) => x - 9.0 / 11 * 0.25 * x / (x * x + y * y); [Source] const int F = 0;
        """, Square)]
    [InlineData(
        Disc + Fixed + "[Coefficient] double B(p) => x * x + y * y; [Source] double F(p) => 1 / Sqrt(x * x + y * y);",
        Square)]
    [InlineData(
        Disc + Fixed
        + "[Coefficient(Side.Minus)] double A(p) => -Phi(x, y);"
        + "[Coefficient(Side.Plus)] double B(p) => Sqrt(Phi(x, y));",
        Square)]
    [InlineData(Disc + Unit + Fixed + "[FluxJump, ContactResistance] double J(p) => Sqrt(Phi(x, y));", Square)]
    [InlineData(Disc + "[Coefficient] double B(p) => 1 - x - y; [Dirichlet] double G(p) => Sqrt(1 - x - y);",
        "PolygonDomain(0, 0, 0, 1, 1, 0)")]
    // Corners, a tangency, a level set that steps or is zero along a side, and an inclusion too small for the samples.
    [InlineData(Contrast + """
        [LevelSet] double Phi(p) => Max(Abs(x), Abs(y)) - 0.5; double W(p) => Pow((x * x - 0.25) * (y * y - 0.25), 2);
        [Exact(Side.Minus)] double A(p) => W(x, y); [Exact(Side.Plus)] double B(p) => 3 * W(x, y);
        """, Square)]
    [InlineData(Unit + "[LevelSet] double Phi(p) => x * x + y * y - 1; [Exact, Dirichlet] double U(p) => x;", Square)]
    [InlineData(Contrast + "[LevelSet] double Phi(p) => x < 0 ? -2 + y : 2 + y; [Exact] double U(p) => y;", Square)]
    [InlineData(
        Contrast
        + "[LevelSet] double Phi(p) => x + 1; [Exact(Side.Minus)] const double A = 7;"
        + "[Exact(Side.Plus), Dirichlet] double U(p) => x;",
        Square)]
    [InlineData(Unit + "[LevelSet] double Phi(p) => x - 1;", Square)]
    [InlineData(Unit + "[LevelSet] double Phi(p) => double.Hypot(x - 0.3, y - 0.1) - 1e-7;", Square)]
    // Branches on the level set itself, rounded constants, and balanced Neumann data.
    [InlineData(
        Unit
        + "[LevelSet] double Phi(p) => 0.5 - x; [Exact] double U(p) => Abs(x - 0.5); [FluxJump] const double J = 2;",
        Square)]
    [InlineData(
        Disc + Unit + "[Exact] double U(p) => Sin(PI * x); [Source] double F(p) => 9.8696 * Sin(3.141593 * x);",
        Square)]
    [InlineData(Disc + Unit + "[Source] const double F = 2; [Neumann] const double G = -1;", Square)]
    [InlineData(Disc + Unit + "[Source(Side.Minus)] const double F = 1; [Neumann] const double G = -PI / 32;", Square)]
    [InlineData(Disc + Unit + "[Source] double F(p) => 4e6 / PI * Exp(-1e6 * (x * x + y * y)) - 1;", Square)]
    [InlineData(Disc + Unit + "[Source] const double F = 1; [FluxJump] const double J = 4 / PI;", Square)]
    [InlineData(
        Disc + Unit + "[Source] const double F = 2; [Neumann(\"0\")] const double G = -1;",
        "PolygonDomain(0, 0, 1, 0, 0, 1)")]
    // Parameters with no initial value to go by.
    [InlineData(Disc + "[Coefficient] public double B { get; init; }", Square)]
    [InlineData(Disc + "public P() => B = 1; [Coefficient] public double B { get; } = -1;", Square)]
    [InlineData(
        "[LevelSet] public LevelSetField? Phi { get; init; }"
        + "[Coefficient(Side.Minus)] double A(p) => x; [Coefficient(Side.Plus)] const int B = 1;", Square)]
    public void Sound_mathematics_raises_no_alarm(string members, string attributes) =>
        Assert.Empty(Build.Analyze(Problem(members, attributes)));
}
