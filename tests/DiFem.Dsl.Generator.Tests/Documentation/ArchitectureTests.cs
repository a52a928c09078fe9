using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>Holds the runtime to the layers that docs/architecture.md draws.</summary>
public class ArchitectureTests
{
    private static readonly string Source = Path.Combine(Manual.Root, "src", "DiFem.Dsl");

    private static readonly Lazy<(string From, string To, string Use)[]> Uses = new(FindUses);

    [Fact]
    public void Each_folder_uses_only_those_drawn_below_it()
    {
        string drawing = Regex.Match(Manual.Read("docs/architecture.md"), "(?s)```text\n(.*?)```").Groups[1].Value;
        Dictionary<string, int> depth = drawing.Split('\n')
            .SelectMany((line, row) => Regex.Matches(line, @"\w+(?=/)").Select(folder => (folder.Value, row)))
            .ToDictionary();
        Assert.All(Uses.Value, use => Assert.True(depth[use.To] > depth[use.From], use.Use));
    }

    [Fact]
    public void Linear_algebra_knows_no_geometry() => Assert.Empty(Uses.Value
        .Where(use => use.From == "LinearAlgebra" && use.To != "Execution")
        .Where(use => !use.Use.EndsWith("Exception", StringComparison.Ordinal))
        .Where(use => !use.Use.EndsWith("InvariantText", StringComparison.Ordinal))
        .Select(use => use.Use));

    private static string Folder(SyntaxTree file) => file.FilePath.Split(Path.DirectorySeparatorChar)[0];

    /// <summary>Every mention of a type, in code, from outside the folders that declare it.</summary>
    private static (string From, string To, string Use)[] FindUses()
    {
        SyntaxTree[] files =
        [
            .. Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
                .Select(path => (Path: Path.GetRelativePath(Source, path), Text: File.ReadAllText(path)))
                .Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))
                .Where(file => Folder(file) is not ("bin" or "obj")),
        ];
        SyntaxTree usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.Linq;");
        var compilation = CSharpCompilation.Create("Runtime", [.. files, usings], Net100.References.All);
        ILookup<string, string> declared = files
            .SelectMany(file => file.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .ToLookup(type => type.Identifier.Text, type => Folder(type.SyntaxTree));

        return [.. files.AsParallel().SelectMany(file =>
        {
            SemanticModel model = compilation.GetSemanticModel(file);
            return file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                .Where(name => declared[name.Identifier.Text].Any(folder => folder != Folder(file)))
                .DistinctBy(name => (name.Identifier.Text, name.Parent!.RawKind))
                .Select(name => model.GetSymbolInfo(name).Symbol)
                .OfType<INamedTypeSymbol>()
                .Select(type => (type.Name, Homes: Homes(type)))
                .Where(type => type.Homes.Length > 0 && !type.Homes.Contains(Folder(file)))
                .Select(type => (Folder(file), type.Homes[0], $"{file.FilePath} uses {type.Name}"));
        }).Distinct()];

        // A public type's entry points in Api, and the solves of a bound problem, are parts added from above.
        static string[] Homes(INamedTypeSymbol type) =>
        [
            .. type.DeclaringSyntaxReferences.Select(part => Folder(part.SyntaxTree)).OrderBy(home => home == "Api"),
        ];
    }
}
