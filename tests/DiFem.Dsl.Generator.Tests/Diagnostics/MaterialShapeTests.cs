using static DiFem.Generator.Tests.Diagnostics.Sources;

namespace DiFem.Generator.Tests.Diagnostics;

public class MaterialShapeTests
{
    private const string Rod = "[Material(2)] double Rod(p) => x;";
    private const string Bore = "[Hole] double Bore(p) => y;";
    private const string Map = "[Materials] public MaterialMap? Map { get; init; }";
    private const string Sound = Unit + Rod + Bore;

    /// <summary>The attribute goes on a constant, after the other members.</summary>
    [Theory]
    [InlineData(Sound, "Coefficient(\"Rod\")", "DIFEM004", "[Coefficient] in \"Rod\" is already given by 'Rod'")]
    [InlineData(Sound, "Coefficient", "DIFEM004", "'Beta'")]
    [InlineData(
        Sound + "[FluxJump(\"Rod\", \"Background\")] const double Q = 1;",
        "FluxJump(\"Background\", \"Rod\")", "DIFEM004", "'Q'")]
    [InlineData(Sound, "Dirichlet(\"Rod\")", "DIFEM010", "only a [Hole]")]
    [InlineData(Sound, "Dirichlet(\"bore\")", "DIFEM010", "its holes are \"Bore\"")]
    [InlineData(Sound, "Floating(\"Top\")", "DIFEM010", "only a [Hole] can float")]
    [InlineData(Unit + Rod, "Floating", "DIFEM012", "no hole")]
    [InlineData(Sound, "ContactResistance(\"Rod\", \"Rod\")", "DIFEM012", "twice")]
    [InlineData(Sound + "[Material(3)] double Pin(p) => x - y;", "ValueJump", "DIFEM012", "which way")]
    [InlineData(Sound, "Source(\"rod\")", "DIFEM014", "its materials are \"Background\", \"Rod\"")]
    [InlineData(Sound + Map, "Source(\"Bore\")", "DIFEM014", "it is a hole")]
    [InlineData(Disc + Unit, "Source(\"Background\")", "DIFEM014", "\"Minus\", \"Plus\"")]
    [InlineData(Sound, "Source(Side.Minus)", "DIFEM015", "name one of")]
    [InlineData(Sound, "Dirichlet(Side = Side.Plus)", "DIFEM015", "remove it")]
    public void A_faulty_attribute_gets_one_diagnostic(string members, string attribute, string id, string words) =>
        AssertAlone(Problem($"{members} [{attribute}] const double G = 1;"), id, attribute, words);

    [Theory]
    [InlineData("[Material] double Rod(p) => x;", "DIFEM003", "P", "[Coefficient(\"Rod\")]")]
    [InlineData(Bore, "DIFEM003", "P", "[Coefficient]")]
    [InlineData(Sound + "[Exact(\"Rod\")] const double U = 0;", "DIFEM003", "P", "[Exact(\"Background\")]")]
    [InlineData(Unit + "[Material, Hole] double Rod(p) => x;", "DIFEM004", "Hole", "The name \"Rod\"")]
    [InlineData(Unit + "[Material] const double Steel = 50;", "DIFEM005", "Steel", "Shape")]
    [InlineData(Unit + "[Materials] public Shape? Map => null;", "DIFEM005", "Map", "MaterialMap")]
    [InlineData(Unit + "[Material(0)] double Air(p) => x;", "DIFEM012", "Material(0)", "use [Hole]")]
    [InlineData(Unit + "[Hole] double Background(p) => x;", "DIFEM012", "Hole", "rename")]
    [InlineData(Unit + "[Hole] double Top(p) => x;", "DIFEM012", "Hole", "the name of a wall")]
    [InlineData(Unit + Disc + Rod, "DIFEM015", "Material(2)", "[LevelSet]")]
    public void A_faulty_material_gets_one_diagnostic(string members, string id, string underlined, string words) =>
        AssertAlone(Problem(members), id, underlined, words);

    [Fact]
    public void Files_do_not_give_an_order_of_painting()
    {
        var build = new Build(Problem(Unit + Rod), "partial class P { [Hole] double Bore(double x, double y) => y; }");
        Assert.Equal("DIFEM016", Assert.Single(build.Diagnostics).Id);
    }

    [Theory]
    [InlineData(Unit)]
    [InlineData(Rod + "[Material(3)] double Rest(p) => -x; [Exact(\"Rod\", \"Rest\")] const double U = 0;")]
    [InlineData(Map + "[Source(\"7\", \"a b\")] const double F = 1; [Dirichlet(\"0\")] const double G = 0;")]
    [InlineData(Disc + Unit + "[Coefficient(\"Minus\")] const double In = 2;")]
    [InlineData(Sound + "[Dirichlet, Floating] const double A = 0; [Neumann(\"Top\")] const double B = 1;")]
    [InlineData(Unit + "[LevelSet] static readonly Shape Ring = Shape.Circle(0, 0, 1) - Shape.Circle(0, 0, 0.5);")]
    public void Sound_shapes_are_clean(string members) => new Build(Problem(members)).Clean();
}
