using System.Diagnostics;
using Basic.Reference.Assemblies;
using DiFem;
using DiFem.Generator;
using DiFem.Generator.Analyzers;
using DiFem.Generator.Benchmarks.Problems;
using DiFem.Runtime;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

// Times the generator and the analyzer on a fresh compilation, warm, and then the element kernels that they produce.
MetadataReference[] references = [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Side).Assembly.Location)];
Console.WriteLine("| Problem | Generator, ms | Analyzer, ms | Lines | 2 million primal elements, ms | mixed, ms |");
Console.WriteLine("|---|---|---|---|---|---|");
foreach (var problem in new IInterfaceProblem[] { new Circle(), new Flower(), new Heater() })
{
    string name = problem.GetType().Name;
    using var file = new StreamReader(problem.GetType().Assembly.GetManifestResourceStream(name)!);
    string source = "using System;" + await file.ReadToEndAsync();
    CSharpCompilation Fresh() => CSharpCompilation.Create(name, [CSharpSyntaxTree.ParseText(source)], references, new(OutputKind.DynamicallyLinkedLibrary));
    GeneratorDriverRunResult Generate() => CSharpGeneratorDriver.Create(new ProblemGenerator()).RunGenerators(Fresh()).GetRunResult();

    double generator = Best(60, () => Generate());
    double analyzer = Best(60, () => Fresh().WithAnalyzers([new ProblemAnalyzer()]).GetAnalyzerDiagnosticsAsync().Wait());
    int lines = (await Generate().GeneratedTrees.Single().GetTextAsync()).Lines.Count;
    var kernels = problem.Bind().Kernels;
    double primal = Best(15, () => Sweep(kernels.PrimalElements)), mixed = Best(15, () => Sweep(kernels.MixedElements));
    Console.WriteLine(FormattableString.Invariant($"| {name} | {generator:F1} | {analyzer:F1} | {lines} | {primal:F1} | {mixed:F1} |"));
}

static double Best(int runs, Action action) => Enumerable.Range(0, runs).Min(_ =>
{
    long start = Stopwatch.GetTimestamp();
    action();
    return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
});

// The triangles of a 1024 × 1024 grid on the unit square, in batches that stay in the cache.
static void Sweep(Action<Side, Batch, Batch> kernel)
{
    const int Cells = 1024, Rows = 256, Stride = Rows + 8;
    const double H = 1.0 / Cells;
    Batch input = new(new double[6 * Stride], Rows, Stride), output = new(new double[8 * Stride], Rows, Stride);
    for (int row = 0; row < Rows; row++)
    {
        (input[0][row], input[2][row], input[4][row], input[5][row]) = (row * (1.0 / Rows), H, H, H);
    }

    for (int batch = 0; batch < 2 * Cells * Cells / Rows; batch++)
    {
        input[1].Fill(batch % Cells * H);
        kernel(Side.Plus, input, output);
    }
}
