using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using DiFem.Generator.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DiFem.Generator.Tests.Harness;

/// <summary>A user's project after the generator has run: its diagnostics, generated text and problems.</summary>
internal sealed class Build
{
    public static readonly MetadataReference[] References =
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Side).Assembly.Location)];

    public static readonly CSharpCompilationOptions Options = new(
        OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release,
        nullableContextOptions: NullableContextOptions.Enable,
        warningLevel: 9999);

    public static readonly CSharpParseOptions Language = new(LanguageVersion.Preview);

    public const string Usings =
        "global using System; global using System.Collections.Generic; global using System.Linq; global using DiFem;";

    private readonly Lazy<Assembly> assembly;
    private readonly Lazy<ImmutableArray<Diagnostic>> diagnostics;

    public Build(params string[] files)
        : this(Project(files))
    {
    }

    public Build(CSharpCompilation project)
    {
        var driver = Driver((CSharpParseOptions)project.SyntaxTrees[0].Options)
            .RunGeneratorsAndUpdateCompilation(project, out var output, out var failures);
        Assert.Empty(failures);
        Compilation = output;
        Generated = driver.GetRunResult().Results[0].GeneratedSources;
        assembly = new(() => new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Emit())));
        diagnostics = new(() => output.WithAnalyzers([new ProblemAnalyzer()]).GetAllDiagnosticsAsync().Result);
    }

    public Compilation Compilation { get; }

    public ImmutableArray<GeneratedSourceResult> Generated { get; }

    public string Text => string.Concat(Generated.Select(file => $"// {file.HintName}\n{file.SourceText}"));

    /// <summary>All that a user would see, from C# and from the analyzer.</summary>
    public IEnumerable<Diagnostic> Diagnostics =>
        diagnostics.Value.Where(found => found.Severity > DiagnosticSeverity.Hidden);

    public static CSharpCompilation Project(params string[] files)
    {
        SyntaxTree Parse(string text, int index) => CSharpSyntaxTree.ParseText(text, Language, $"File{index}.cs");
        return CSharpCompilation.Create("User", files.Append(Usings).Select(Parse), References, Options);
    }

    public static GeneratorDriver Driver(CSharpParseOptions? language = null) => CSharpGeneratorDriver.Create(
        [new ProblemGenerator().AsSourceGenerator()],
        parseOptions: language ?? Language,
        driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    /// <summary>The analyzer's diagnostics alone, which spares compiling the generated kernels.</summary>
    public static ImmutableArray<Diagnostic> Analyze(string source) =>
        Project(source).WithAnalyzers([new ProblemAnalyzer()]).GetAnalyzerDiagnosticsAsync().Result;

    public static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    public static string Underlined(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    /// <summary>Asserts that there are no diagnostics but these.</summary>
    public Build Clean(params string[] allowed)
    {
        var others = Diagnostics.Where(found => !allowed.Contains(found.Id)).ToList();
        Assert.True(others.Count == 0, string.Join('\n', others));
        return this;
    }

    public byte[] Emit()
    {
        using var image = new MemoryStream();
        var result = Compilation.Emit(image);
        Assert.True(result.Success,
            string.Join('\n', result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error).Take(5)));
        return image.ToArray();
    }

    public Type Type(string name) => assembly.Value.GetType(name, throwOnError: true)!;

    public IInterfaceProblem New(string name = "P", params object[] arguments) =>
        (IInterfaceProblem)Activator.CreateInstance(Type(name), arguments)!;
}
