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
var runtime = MetadataReference.CreateFromFile(typeof(Side).Assembly.Location);
MetadataReference[] references = [.. Net100.References.All, runtime];
CSharpCompilationOptions options = new(OutputKind.DynamicallyLinkedLibrary);
Console.WriteLine("| Problem | Generator, ms | Analyzer, ms | Lines | 2 million primal elements, ms | mixed, ms |");
Console.WriteLine("|---|---|---|---|---|---|");
foreach (var problem in new IInterfaceProblem[] { new Circle(), new Flower(), new Heater() })
{
    string name = problem.GetType().Name;
    using var file = new StreamReader(problem.GetType().Assembly.GetManifestResourceStream(name)!);
    string source = "using System;" + await file.ReadToEndAsync();
    CSharpCompilation Fresh() =>
        CSharpCompilation.Create(name, [CSharpSyntaxTree.ParseText(source)], references, options);
    GeneratorDriverRunResult Generate() =>
        CSharpGeneratorDriver.Create(new ProblemGenerator()).RunGenerators(Fresh()).GetRunResult();
    void Analyze() => Fresh().WithAnalyzers([new ProblemAnalyzer()]).GetAnalyzerDiagnosticsAsync().Wait();

    double generator = Best(200, () => Generate());
    double analyzer = Best(200, Analyze);
    int lines = (await Generate().GeneratedTrees.Single().GetTextAsync()).Lines.Count;
    var kernels = problem.Bind().Kernels;
    double primal = Sweep(kernels.PrimalElements);
    double mixed = Sweep(kernels.MixedElements);
    FormattableString row = $"| {name} | {generator:F1} | {analyzer:F1} | {lines} | {primal:F1} | {mixed:F1} |";
    Console.WriteLine(FormattableString.Invariant(row));
}

static double Best(int runs, Action action) => Enumerable.Range(0, runs).Min(_ =>
{
    long start = Stopwatch.GetTimestamp();
    action();
    return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
});

// The triangles of a 1024 × 1024 grid, in batches that stay in the cache. Each strip counts with its best time,
// since a strip is short enough to run uninterrupted on a busy machine.
static double Sweep(Action<int, Batch, Batch> kernel)
{
    const int Cells = 1024, Strips = 64, Rows = 256, Stride = Rows + 8, Batches = 2 * Cells * Cells / Rows / Strips;
    const double H = 1.0 / Cells;
    double[] elements = new double[6 * Stride];
    double[] integrals = new double[8 * Stride];
    var columns = new Batch(elements, Rows, Stride);
    for (int row = 0; row < Rows; row++)
    {
        columns[0][row] = (double)row / Rows;
    }

    // The offsets a = (h, 0) and b = (h, h).
    columns[2].Fill(H);
    columns[4].Fill(H);
    columns[5].Fill(H);

    return Enumerable.Range(0, Strips).Sum(strip => Best(10, () =>
    {
        Batch input = new(elements, Rows, Stride), output = new(integrals, Rows, Stride);
        for (int batch = 0; batch < Batches; batch++)
        {
            input[1].Fill((strip + (double)batch / Batches) / Strips);
            kernel((int)Side.Plus, input, output);
        }
    }));
}
