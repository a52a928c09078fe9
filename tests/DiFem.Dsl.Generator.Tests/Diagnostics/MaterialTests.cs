using Microsoft.CodeAnalysis;
using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

/// <summary>The checks of classes that have materials and holes.</summary>
public class MaterialTests
{
    private const string Fixed = "[Dirichlet] const double G = 0;";
    private const string Core = "[Material(4)] Shape Core => Shape.Circle(0, 0, 0.25);";
    private const string Coat = "[Material(2)] Shape Coat => Shape.Circle(0, 0, 0.5);";
    private const string Pipe = "[Hole] Shape Pipe => Shape.Circle(0, 0, 0.5);";
    private const string Ell = "Shape.Polygon([(-0.5, -0.5), (0.5, -0.5), (0.5, 0), (0, 0), (0, 0.5), (-0.5, 0.5)])";

    /// <summary>u = r²/β + c in each ring has a continuous flux, and these c make it continuous too.</summary>
    private const string Outer = Unit + """
        [Exact] double U(p) => x * x + y * y;
        [Exact("Coat")] double V(p) => U(x, y) / 2 + 0.125;
        """;

    private const string RightCore = """[Exact("Core")] double W(p) => U(x, y) / 4 + 0.140625;""";

    [Theory]
    [InlineData(Unit + Coat + """[Source("Caot")] const double F = 0;""", "DIFEM014", "\"Coat\" is the nearest")]
    [InlineData(Unit + Coat + """[Source("Glass")] const double F = 0;""", "DIFEM014", "; its materials are")]
    [InlineData(Unit + Pipe + """[Dirichlet("pipes")] const double F = 0;""", "DIFEM010", "\"Pipe\" is the nearest")]
    [InlineData(Unit + """[Dirichlet("Up")] const double F = 0;""", "DIFEM010", "; its sides are")]
    public void An_unknown_name_is_given_the_nearest_if_one_is_close(string members, string id, string words)
    {
        var found = Assert.Single(Build.Analyze(Problem(members)));
        Assert.Equal(id, found.Id);
        Assert.Contains(words, Build.Message(found), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Coat, "DIFEM041", "P", "has no coefficient")]
    [InlineData("[Material(2)] Shape A => Shape.Rectangle(-1, 1, -1, 0);"
        + "[Material(3)] Shape B => Shape.Rectangle(-1, 1, 1e-4, 1);", "DIFEM041", "P", "E-05)")]
    [InlineData(Unit + Coat + """[Material] double A(p) => x - 0.2; [Coefficient("A")] double B(p) => x;""",
        "DIFEM020", "B", "in \"A\"")]
    [InlineData(Unit + Fixed + Coat + """[Source("Coat")] double F(p) => Sqrt(x);""", "DIFEM026", "F", "NaN")]
    [InlineData(Unit + Coat + Core + """[ContactResistance("Core")] double R(p) => x;""", "DIFEM028", "R", "negative")]
    [InlineData(Unit + Pipe + "[Source] const double F = 1;", "DIFEM027", "F", "∫f ≈ 3.")]
    [InlineData("[Coefficient] double B(p) => x;", "DIFEM020", "B", "in \"Background\"")]
    [InlineData(Coat + Core + Outer + """[Exact("Core")] double W(p) => U(x, y) / 4;""",
        "DIFEM022", "W", "from \"Core\" to \"Coat\", the exact solution jumps by 0.141")]
    [InlineData(Coat + Core + Outer + """[Exact("Core")] double W(p) => V(x, y);""",
        "DIFEM023", "W", "from \"Core\" to \"Coat\", the flux jumps by -0.5")]
    [InlineData(Coat + Core + Outer + RightCore + """[FluxJump("Coat", "Background")] const double J = 1;""",
        "DIFEM023", "J", "jumps by")]
    [InlineData(Coat + Core + Outer + RightCore + """[Source("Core")] const double F = 4;""",
        "DIFEM024", "F", "only the sign")]
    [InlineData(Unit + Pipe + """[Exact] double U(p) => x * x + y * y; [Neumann("Pipe")] const double G = 1;""",
        "DIFEM025", "G", "n points outward")]
    [InlineData(Unit + "[Material(2)] double Foil(p) => Abs(x - 0.3) - 1e-5; [Exact] double U(p) => x;",
        "DIFEM023", "U", "from \"Foil\"")]
    [InlineData(Unit + $"[Material(2)] Shape A => {Ell}; [Exact] double U(p) => x + y;", "DIFEM023", "U", "\"A\"")]
    [InlineData("[LevelSet] Shape A => Shape.Circle(0, 0, 0.5);" + Contrast + "[Exact] double U(p) => x;",
        "DIFEM023", "U", "the flux jumps")]
    [InlineData(Unit + "[Material(2)] readonly Shape A = Shape.Circle(0, 0, 0.5); [Exact] double U(p) => x;",
        "DIFEM023", "U", "the flux jumps")]
    public void A_certain_fault_is_an_error(string members, string id, string underlined, string words) =>
        AssertAlone(Problem(members), id, underlined, words);

    [Theory]
    [InlineData(Core + Coat, "'Coat', paint over")]
    [InlineData(Core + "[Hole] double Gap(p) => x * x + y * y - 0.1;", "'Gap', paint over")]
    [InlineData(Core + "[Material(3)] Shape Film => Shape.Circle(0, 0, 0.25 + 1e-6);", "'Film', paint over")]
    [InlineData(Core + "[Material(3)] Shape Pair => Shape.Circle(0.4, 0, 0.25) | Core;", "'Pair', paint over")]
    [InlineData(Core + """
        [Material(3)] Shape Row { get { var row = Core; row |= Shape.Circle(0.4, 0, 0.25); return row; } }
        """, "'Row', paint over")]
    [InlineData("[Material(4)] Shape Core => Shape.Rectangle(-1, 0.3, 0, 0.1);"
        + "[Material(2)] Shape A => Shape.Rectangle(-1, 0.1, 0, 1);"
        + "[Material(3)] Shape B => Shape.Rectangle(0.1, 0.3, -1, 0.1);", "paint over")]
    [InlineData("[Material(4)] Shape Core => Wire(0.1) | Wire(-0.1);"
        + "static Shape Wire(double x) => Shape.Circle(x, 0, 0.1);"
        + "[Material(2)] Shape A => ~Shape.Polygon([(0.5, 0), (1, 0), (1, 1)]);", "'A', paint over")]
    [InlineData("[Material(4)] public Shape Core { get; init; } = Shape.Circle(0, 0, 0.1);" + Coat, "initial values")]
    [InlineData("[Material(4)] Shape Core => Shape.Circle(250, 0, 25);", "no part of the domain")]
    public void A_material_that_shows_nowhere_is_a_warning(string members, string words) =>
        AssertAlone(Problem(Unit + members), "DIFEM040", "Core", words, DiagnosticSeverity.Warning);

    [Theory, InlineData("Domain(-1, 1, 0, 1)"), InlineData("PolygonDomain(-1, 0, 1, 0, 0, 1)")]
    public void A_radius_cannot_be_negative(string domain) =>
        AssertAlone(Problem(Unit, domain + ", Axisymmetric"), "DIFEM042", domain, "x = -1");

    [Theory]
    [InlineData("[Coefficient] double B(p) => Abs(x - 0.6) < 0.001 ? 1e-3 : 1;", Square)]
    [InlineData("[Coefficient] double B(p) => Abs(x - 0.6) < 0.001 ? 1e-3 : 1;", "Serializable")]
    [InlineData("[Coefficient] double B(p) => x > 0.3 && x < 0.31 && y > 0.7 && y < 0.71 ? 9 : 1 + x * x;", Square)]
    [InlineData(Disc + "[Coefficient] double B(p) => 5 + Floor(3 * y);", Square)]
    [InlineData(Coat + "[Coefficient] SymmetricTensor B(p) => new(1, 0, 2 + Sign(y));", Square)]
    public void A_step_in_the_coefficient_gets_a_hint(string members, string attributes) =>
        AssertAlone(Problem(members, attributes), "DIFEM033", "B", "[Material]", DiagnosticSeverity.Info);

    [Theory]
    [InlineData("=> T[Min((int)(y * T.Length), T.Length - 1)];", true)]
    [InlineData("{ foreach (double t in T) if (y < t) return t; return 1; }", true)]
    [InlineData("=> T[(int)y] + y % 1 * (T[(int)y + 1] - T[(int)y]);", false)]
    [InlineData("{ double sum = 0; foreach (double t in T) sum += t * y * y; return sum; }", false)]
    public void A_table_of_strata_gets_the_hint_unless_it_is_interpolated(string body, bool steps)
    {
        var found = Build.Analyze(Problem($"public double[] T = [1, 2]; [Coefficient] double B(p) {body}"));
        Assert.Equal(steps ? ["DIFEM032", "DIFEM033"] : ["DIFEM032"], found.Select(one => one.Id).Order());
    }

    [Theory]
    // Exact solutions that fit: in rings, with a jump either way round, and on a hole.
    [InlineData(Coat + Core + Outer + RightCore + "[Source] const double F = -4;", Square)]
    [InlineData(Coat + Core + Outer + """
        [Exact("Core")] double W(p) => U(x, y) / 4; [ValueJump("Coat", "Core")] const double J = -0.140625;
        """, Square)]
    [InlineData(Coat + Core + Unit + "[Exact] double U(p) => x;", Square + ", FluxJump")]
    [InlineData(
        Unit + Pipe + """[Exact] double U(p) => x * x + y * y; [Neumann("Pipe")] const double G = -1;""",
        Square)]
    // Pairs that never meet: for a foil, a slit, or a gap of rounding alone.
    [InlineData(Unit + """
        [Material(1)] double Foil(p) => x - 1e-8; [Material(1)] double Left(p) => x;
        [Exact] const double U = 0; [Exact("Foil")] double V(p) => 0; [Exact("Left")] const double W = 1;
        [ValueJump("Foil", "Left")] const double J = 1;
        """, Square)]
    [InlineData(Unit + """
        [Material(1)] double Low(p) => y; [Hole] Shape Slit => Shape.Rectangle(-1, 1, 0, 0);
        [Exact] const double U = 0; [Exact("Low")] const double V = 1;
        """, Square)]
    [InlineData("""
        [Material(2)] Shape A => Shape.Rectangle(-1, 0.3, -1, 1);
        [Material(3)] Shape B => Shape.Rectangle(0.1 + 0.2, 1, -1, 1); [Exact] double U(p) => y;
        """, Square)]
    [InlineData("[Material(2)] double A(p) => x + y; [Material(3)] double B(p) => -x - y;", Square)]
    // Materials that show only a little, or perhaps.
    [InlineData(Unit + Coat + "[Material(4)] Shape Core => Shape.Circle(0, 0, 0.5 - 1e-7);", Square)]
    [InlineData(Unit + "[Material(2)] Shape A => Shape.Circle(0.3, 0.1, 1e-8);", Square)]
    [InlineData(Unit + "[Material(2)] Shape A => Shape.Rectangle(-1, 1, 0.3, 0.3 + 1e-9);", Square)]
    [InlineData(
        Unit + $"[Material(4)] Shape A => Shape.Circle(0.2, 0.2, 0.1); [Material(2)] Shape B => {Ell};",
        Square)]
    [InlineData(Core + "[Material(2)] public Shape? Rest { get; init; }", Square)]
    [InlineData(
        Core + """[Materials] public MaterialMap? Map { get; init; } [Source("7")] double F(p) => Log(x);""",
        Square)]
    [InlineData("[LevelSet] public LevelSetField? Phi { get; init; }" + Contrast + """
        [Exact(Side.Minus)] const double A = 7; [Exact(Side.Plus), Dirichlet] double U(p) => x;
        """, Square)]
    // Formulas that fail only where they are painted over.
    [InlineData(Pipe + Fixed + "[Coefficient] double B(p) => x * x + y * y - 0.2;", Square)]
    [InlineData(Unit + "[Material(2)] double A(p) => Sqrt(x) - 0.5; [Material(3)] double B(p) => x - 0.1;", Square)]
    // Sources that balance: through a hole, and round an axis.
    [InlineData(Unit + Pipe + """[Source] const double F = 1; [Dirichlet("Pipe")] const double G = 0;""", Square)]
    [InlineData(Unit + Pipe + "[Source] const double F = 1; [Neumann] const double G = (PI / 4 - 4) / 8;", Square)]
    [InlineData(Unit + """[Source] const double F = 2; [Neumann("Right")] const double G = -1;""",
        "Domain(0, 1, 0, 1), Axisymmetric")]
    [InlineData(
        Unit + "[Exact] double U(p) => x * x; [Source] const double F = -4;",
        "Domain(0, 1, -1, 1), Axisymmetric")]
    // Coefficients that only bend, or step just where their material ends.
    [InlineData("[Coefficient] double B(p) => x < 0 ? 1 : 1 + x + Clamp(y, 0, 0.5) * x;", Square)]
    [InlineData(Disc + "[Coefficient] double B(p) => double.Hypot(x, y) < 0.5 ? 10 : 1;", Square)]
    // ISO 10211, case 2.
    [InlineData("""
        [Coefficient] const double Insulation = 0.029;
        [Material(1.15)] Shape Concrete => Shape.Rectangle(0, 0.5, 0.0415, 0.0475);
        [Material(0.12)] Shape Wood => Shape.Rectangle(0, 0.015, 0.0365, 0.0415);
        [Material(230)] Shape Aluminium => Shape.Rectangle(0, 0.5, 0, 0.0015)
            | Shape.Rectangle(0, 0.0015, 0, 0.0365) | Shape.Rectangle(0, 0.015, 0.035, 0.0365);
        [Robin(Boundary.Top, Transfer = 1 / 0.06)] const double Outside = 0;
        [Robin(Boundary.Bottom, Transfer = 1 / 0.11)] const double Inside = 20;
        """, "Domain(0, 0.5, 0, 0.0475)")]
    public void A_sound_problem_raises_no_alarm(string members, string attributes) =>
        Assert.Empty(Build.Analyze(Problem(members, attributes)));

    /// <summary>With β = 1 everywhere, any smooth u fits, whichever shapes happen to meet.</summary>
    [Fact]
    public void Random_overlapping_shapes_raise_no_error()
    {
        var random = new Random(1);
        double Line() => random.Next(-5, 5) / 5.0;
        string Shape()
        {
            double x = Line();
            double y = Line();
            return random.Next(3) == 0
                ? FormattableString.Invariant($"Shape.Circle({x}, {y}, {random.Next(1, 4) / 5.0})")
                : FormattableString.Invariant($"Shape.Rectangle({x}, {x} + 0.6, {y}, {y} + {random.Next(1, 6) / 5.0})");
        }

        for (int scene = 0; scene < 10; scene++)
        {
            var members = Enumerable.Range(0, 5)
                .Select(k => $"[{(k == 2 ? "Hole" : "Material")}] Shape S{k} => {Shape()};");
            string source = Problem(Unit + string.Concat(members) + """
                [Exact] double U(p) => Sin(3 * x) * Exp(y); [Source] double F(p) => 8 * U(x, y);
                [Neumann("S2")] double G(double x, double y, double nx, double ny) =>
                    3 * Cos(3 * x) * Exp(y) * nx + U(x, y) * ny;
                """);
            Assert.All(Build.Analyze(source), found => Assert.Equal("DIFEM040", found.Id));
        }
    }
}
