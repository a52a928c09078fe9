using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Output;

/// <summary>The generated code is right whatever the culture, names, nesting and settings around it.</summary>
public class SurroundingsTests
{
    private const string Beta = "[Coefficient] const double Beta = 1;";

    [Theory, InlineData("de-DE"), InlineData("sv-SE"), InlineData("fi-FI"), InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        string[] files =
        [
            Problem("Inclusion", "Math.Max(x, 0.5) - 1.25",
                "public double inner = 1, Index = 2;"
                + " [Exact] double U(double x, double y) => inner * Math.Sin(Index * x);"),
            Problem("Tiny", "-2.5e-7 * x + Math.Pow(y, -3) + Math.Abs(-4L * n)", "readonly long n = 0;"),
        ];
        var build = Under(CultureInfo.GetCultureInfo(culture), () => new Build(files));
        Assert.Equal(Under(CultureInfo.InvariantCulture, () => new Build(files)).Text, build.Text);
        var code = build.Text.Split('\n').Where(line => !line.Contains("///", StringComparison.Ordinal));
        Assert.DoesNotContain(code, line => line.Contains('\u2212'));
        Assert.Equal(-0.75, build.New("Inclusion").Phi(0, 0));
        Assert.Equal([-2.5e-7, -3], Row(build.New("Tiny").Kernels().LevelSetGradient, 2, 1, 1));
    }

    [Fact]
    public void Literals_keep_their_meaning()
    {
        var build = new Build(
            Problem("A", "Local(x)", "double Local(double x) { const double k = 1.0 / 4.0; return k * x + 7 / 2; }"),
            Problem("B", "x * 0.1f"), Problem("C", "n / 2 * x", "int n = 3;")).Clean("DIFEM030");
        Assert.Equal(4, build.New("A").Phi(4, 0));
        Assert.Equal(0.10000000149011612, build.New("B").Phi(1, 0));
        Assert.Equal(5, build.New("C").Phi(5, 0));
    }

    [Fact]
    public void A_static_field_is_read_at_each_solve()
    {
        var build = new Build(
            Problem("P", "H.B * x + H.Shift"),
            "public static class H { const double A = 0.5; public static readonly double B = Math.Sqrt(A);"
                + " public static double Shift; }");
        Assert.Equal(Math.Sqrt(0.5), build.New().Phi(1, 0));
        build.Type("H").GetField("Shift")!.SetValue(null, 3);
        Assert.Equal(3, build.New().Phi(0, 0));
    }

    [Fact]
    public void The_users_names_capture_nothing()
    {
        const string Members = """
            public double System = 1, DiFem = 0, Side = 0, Interval = 0, Unsafe = 0;
            public double count = 0, row = 0, problem = 0, x0 = 0, sin = 0, t1 = 0;
            [Source] double F(double x, double y) =>
                double.Tan(x) * (DiFem + Side + Interval + Unsafe + count + row + problem + x0 + sin + t1);
            """;
        var build = new Build($$"""
            namespace Lab.System;
            class Vector; class Vector<T>; class Batch; class Span<T>;
            class Solution; class MethodImplAttribute; class Mesh;
            static class Math { public static double Sin(double t) => 2 * t; }
            {{Problem("P", "System * Math.Sin(x)", Members)}}
            """).Clean();
        Assert.Equal(6, build.New("Lab.System.P").Phi(3, 0));
        Assert.Equal([2, 0], Row(build.New("Lab.System.P").Kernels().LevelSetGradient, 2, 3, 0));
    }

    [Fact]
    public void Types_of_one_short_name_stay_apart()
    {
        var build = new Build(
            $"namespace A {{ {Problem("Disc", "1")} {Problem("disc", "2")} {Problem("Outer_Disc", "3")}"
                + $" partial class Outer {{ {Problem("Disc", "4")} }} }}",
            $"namespace B {{ {Problem("Disc", "5")} }}").Clean("CS8981");
        Assert.Equal([1, 2, 3, 4, 5],
            "A.Disc A.disc A.Outer_Disc A.Outer+Disc B.Disc".Split(' ').Select(name => build.New(name).Phi(0, 0)));
    }

    [Fact]
    public void A_problem_can_be_declared_anywhere()
    {
        var project = Build.Project($$"""
            Console.WriteLine();
            {{Problem("P", "1")}}
            public partial record R { {{Problem("P", "2")}} }
            public partial struct S { {{Problem("P", "3")}} }
            public partial interface I { {{Problem("P", "4")}} }
            public partial class G<T> where T : struct
            {
                {{Problem("P", "Marshal", "double Marshal => typeof(T).Name.Length;")}}
            }
            {{Problem("Child : P", "6").Replace("Phi", "Psi").Replace("Beta", "Gamma")}}
            """);
        var build = new Build(project.WithOptions(Build.Options.WithOutputKind(OutputKind.ConsoleApplication))).Clean();
        Assert.Equal([1, 2, 3, 4, 6], "P R+P S+P I+P Child".Split(' ').Select(name => build.New(name).Phi(0, 0)));
        var closed = build.Type("G`1+P").MakeGenericType(typeof(int));
        Assert.Equal(5, ((IInterfaceProblem)Activator.CreateInstance(closed)!).Phi(0, 0));
    }

    [Fact]
    public void Keywords_can_be_names()
    {
        var build = new Build("""
            namespace @fixed;
            [InterfaceProblem] public partial class @class(double @this)
            {
                [Coefficient] public double @in = 2;
                public double Double = 1;
                [LevelSet] double @out(double @base, double y)
                {
                    double @double = @base * @in;
                    return @double + y * Double + @this;
                }
            }
            """).Clean("CS8981");
        var problem = build.New("fixed.class", 5.0);
        Assert.Equal(12, problem.Phi(3, 1));
        Assert.Equal("out", problem.Description().Layers[0].Role.Member);
    }

    [Fact]
    public void Parts_in_other_files_keep_their_own_usings()
    {
        var build = new Build(
            $"[InterfaceProblem] public partial class P {{ {Beta} private partial double Half(double t); }}",
            "partial class P { [LevelSet] double Phi(double x, double y) => Half(x); }",
            "using static System.Math; using M = System.Math;"
                + " partial class P { private partial double Half(double t) => Sqrt(t) / M.ScaleB(1, 1); }").Clean();
        Assert.Single(build.Generated);
        Assert.Equal(1.5, build.New().Phi(9, 0));
    }

    [Fact]
    public void Primary_constructors_give_parameters()
    {
        string record = Problem("Disc2(double R)", "x - R").Replace("class", "record");
        var build = new Build(Problem("Disc(double r)", "x - r"), record).Clean();
        Assert.All(["Disc", "Disc2"], name =>
        {
            Assert.Equal(-0.2, build.New(name, 0.2).Phi(0, 0));
            Assert.Equal(-0.3, build.New(name, 0.3).Phi(0, 0));
        });
    }

    [Fact]
    public void Text_in_a_name_stays_text()
    {
        const string Condition = """[Dirichlet("a\"\n</summary>{0}\\\0\u2028")] const double G = 0;""";
        var build = new Build(Problem("P", "x", Condition)).Clean();
        Assert.Equal("a\"\n</summary>{0}\\\0\u2028", build.New().Description().Conditions[0].Names[0]);
    }

    [Fact]
    public void The_strictest_build_has_no_warning()
    {
        var language = new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.Diagnose);
        string problem = Problem("P", "x < y && y > 0 ? x : y", "[Coefficient] double b = 2;").Replace(Beta, "");
        string source = $"/// <summary>A problem.</summary>\n{problem}";
        var options = Build.Options.WithOverflowChecks(true).WithOptimizationLevel(OptimizationLevel.Debug);
        var trees = new[] { source, Build.Usings }.Select(text => CSharpSyntaxTree.ParseText(text, language));
        var build = new Build(CSharpCompilation.Create("User", trees, Build.References, options));
        Assert.False(build.Clean().New().Description().Optimized);
    }

    [Fact]
    public void What_the_user_has_suppressed_stays_suppressed()
    {
        const string Members = """
            [System.Diagnostics.CodeAnalysis.Experimental("LAB001")] public double Trial { get; init; } = 2;
            [Obsolete("Gone soon.", DiagnosticId = "LAB002")] public double Old { get; init; } = 3;
            """;
        var build = new Build("#pragma warning disable LAB001, LAB002\n" + Problem("P", "Trial * x + Old", Members));
        Assert.Equal(5, build.Clean().New().Phi(1, 0));
    }

    [Fact]
    public void Projects_that_share_their_internals_do_not_clash()
    {
        const string Friend = "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"User\")]";
        var library = new Build(Build.Project(Friend + Problem("A", "x")).WithAssemblyName("Library"));
        new Build(Build.Project(Problem("B : A", "y").Replace("Phi", "Psi").Replace("Beta", "Gamma"))
            .AddReferences(MetadataReference.CreateFromImage(library.Emit()))).Clean();
    }

    [Fact]
    public void The_compiler_extensions_load_in_Roslyn_4_14()
    {
        Type[] extensions = [typeof(ProblemGenerator), typeof(CodeFixes.MakePartialFix)];
        var versions =
            from reference in extensions.SelectMany(type => type.Assembly.GetReferencedAssemblies())
            where reference.Name!.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal)
            select reference.Version;
        Assert.Equal([new Version(4, 14, 0, 0)], versions.Distinct());
    }

    internal static string Problem(string name, string phi, string members = "") =>
        $"[InterfaceProblem] public partial class {name} {{ {Beta}"
        + $" [LevelSet] double Phi(double x, double y) => {phi}; {members} }}";

    private static Build Under(CultureInfo culture, Func<Build> build)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            return build();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
