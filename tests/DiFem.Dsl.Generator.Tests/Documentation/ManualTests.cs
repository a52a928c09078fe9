using System.Reflection;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using DiFem.Generator.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>
/// Every C# block of every Markdown file compiles, as a file of a new console project with <c>using DiFem;</c>. A block may have
/// only the diagnostic that the heading above it names, and then it must have it.
/// </summary>
public partial class ManualTests
{
    private const string ImplicitUsings = "global using System.IO; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string Root = typeof(ManualTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(entry => entry.Key == "RepositoryRoot").Value!;

    /// <summary>The product's assemblies and what they depend on, as copied beside the tests.</summary>
    private static readonly MetadataReference[] References =
    [
        .. Net100.References.All,
        .. Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            .Where(path =>
                Regex.IsMatch(Path.GetFileName(path), @"^(DiFem(?!.*(Generator|CodeFixes))|MathNet|System\.CommandLine|Spectre)"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Blocks
    {
        get
        {
            var blocks = new TheoryData<string, int>();
            foreach (string page in Pages(Root).Select(path => Path.GetRelativePath(Root, path)))
            {
                Enumerable.Range(0, Fence().Count(Read(page))).ToList().ForEach(index => blocks.Add(page, index));
            }

            return blocks;
        }
    }

    [Theory, MemberData(nameof(Blocks))]
    public void A_block_compiles(string page, int index)
    {
        string text = Read(page);
        var block = Fence().Matches(text)[index];
        string heading = text[..block.Index].Split('\n').LastOrDefault(line => line.StartsWith("##", StringComparison.Ordinal), "");

        // Directives of a file-based program are for the SDK, which takes them out before it compiles.
        var project = Build.Project(Regex.Replace(block.Groups[1].Value, "(?m)^#[:!].*", ""), ImplicitUsings).WithReferences(References);
        bool isProgram = project.SyntaxTrees[0].GetCompilationUnitRoot().Members.Any(member => member is GlobalStatementSyntax);
        var options = Build.Options.WithAllowUnsafe(true)
            .WithOutputKind(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary);
        var build = new Build(project.WithOptions(options));
        string[] expected = [.. Regex.Matches(heading, @"DIFEM\d{3}").Select(id => id.Value)];
        build.Clean([.. expected, "DIFEM032", "CS1701", "CS1702"]);
        Assert.All(expected, id => Assert.Contains(build.Diagnostics, found => found.Id == id));
    }

    [Fact]
    public void Every_diagnostic_links_to_its_own_entry()
    {
        var rules = new ProblemAnalyzer().SupportedDiagnostics;
        var entries = Regex.Matches(Read("docs/diagnostics.md"), @"(?m)^### (DIFEM\d+)$").Select(entry => entry.Groups[1].Value);
        Assert.Equal(entries, rules.Select(rule => rule.Id));
        Assert.All(rules, rule => Assert.Equal("docs/diagnostics.md#" + rule.Id.ToLowerInvariant(), rule.HelpLinkUri));
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Pages(string folder) => Directory.GetFiles(folder, "*.md").Concat(
        Directory.GetDirectories(folder).Where(inner => Path.GetFileName(inner) is not (['.', ..] or "bin" or "obj" or "artifacts"))
            .SelectMany(Pages));

    [GeneratedRegex(@"^ *```(?:csharp|cs)\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
