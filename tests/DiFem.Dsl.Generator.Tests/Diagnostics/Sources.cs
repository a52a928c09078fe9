using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Tests.Diagnostics;

/// <summary>Short ways to write a problem and to expect its one diagnostic.</summary>
internal static class Sources
{
    public const string Disc = "[LevelSet] double Phi(double x, double y) => x * x + y * y - 0.25;";
    public const string Unit = "[Coefficient] const double Beta = 1;";
    public const string Contrast =
        "[Coefficient(Side.Minus)] const double In = 10; [Coefficient(Side.Plus)] const double Out = 1;";
    public const string Square = "Domain(-1, 1, -1, 1)";

    /// <summary>A class P, and a caller of it. <c>(p)</c> stands for <c>(double x, double y)</c>.</summary>
    public static string Problem(string members, string attributes = Square) => $$"""
        using static System.Math;
        [InterfaceProblem, {{attributes}}]
        public partial class P
        {
            {{members.Replace("(p)", "(double x, double y)", StringComparison.Ordinal)}}
        }
        static class Caller
        {
            public static Solution Call(Mesh mesh) => new P().Solve(mesh);
            public static double Root = Sqrt(2);
        }
        """;

    public static Diagnostic AssertAlone(
        string source, string id, string underlined, string words,
        DiagnosticSeverity severity = DiagnosticSeverity.Error)
    {
        // Only a fault of shape changes what is generated, so only there can C# errors follow.
        bool isShape = string.CompareOrdinal(id, "DIFEM020") < 0;
        var found = Assert.Single(isShape ? new Build(source).Diagnostics : Build.Analyze(source));
        Assert.Equal((id, underlined, severity), (found.Id, Build.Underlined(found), found.Severity));
        Assert.Contains(words, Build.Message(found), StringComparison.Ordinal);
        return found;
    }
}
