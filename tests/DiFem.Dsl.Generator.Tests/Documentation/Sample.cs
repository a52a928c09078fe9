using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>A block of the manual, compiled as a file of a new console project with <c>using DiFem;</c>.</summary>
internal sealed class Sample
{
    // The rest of the SDK's implicit usings, and a writer for each statement whose output is checked.
    private const string Surroundings = """
        global using System.IO;
        global using System.Threading;
        global using System.Threading.Tasks;

        public static class SampleOutput
        {
            public static StringWriter[] Writers { get; set; } = [];
        }
        """;

    /// <summary>The framework, and the product's assemblies and their dependencies from beside the tests.</summary>
    private static readonly MetadataReference[] References =
    [
        .. Net100.References.All,
        .. Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            .Where(IsProduct)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public Sample(string code)
    {
        // Directives of a file-based program are for the SDK, which takes them out before it compiles.
        CompilationUnitSyntax file = SyntaxFactory.ParseCompilationUnit(Regex.Replace(code, "(?m)^#[:!].*", ""));
        bool isProgram = file.Members.Any(member => member is GlobalStatementSyntax);
        bool needsMore = Regex.IsMatch(code, @"(?m)^ *(using DiFem\.Petsc;|// Needs )");
        CanRun = isProgram && !needsMore;

        var statements = file.DescendantNodes().OfType<InvocationExpressionSyntax>().Where(StatesItsOutput).ToList();
        Comments = [.. statements.Select(CommentAfter)];
        file = file.ReplaceNodes(statements, (call, _) => ToOwnWriter(call, statements.IndexOf(call)));

        var kind = isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
        var options = Build.Options.WithAllowUnsafe(true).WithOutputKind(kind);
        Build = new(Build.Project(file.ToFullString(), Surroundings).WithReferences(References).WithOptions(options));
    }

    public Build Build { get; }

    /// <summary>Whether it is a program that uses no MPI and has no comment line starting <c>// Needs</c>.</summary>
    public bool CanRun { get; }

    /// <summary>The comments that state what is printed.</summary>
    public IReadOnlyList<string> Comments { get; }

    /// <summary>Runs it with no arguments in an empty folder. Returns what was printed beside each comment.</summary>
    public string[] Run()
    {
        StringWriter[] writers = [.. Comments.Select(_ => new StringWriter(CultureInfo.InvariantCulture))];
        Type output = Build.Type("SampleOutput");
        output.GetProperty("Writers")!.SetValue(null, writers);

        using var folder = new ScratchFolder();
        using var console = new StringWriter(CultureInfo.InvariantCulture);
        string previousFolder = Environment.CurrentDirectory;
        TextWriter previousOut = Console.Out, previousError = Console.Error;
        CultureInfo previousCulture = CultureInfo.CurrentCulture;
        try
        {
            Environment.CurrentDirectory = folder.Root;
            Console.SetOut(console);
            Console.SetError(console);
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            MethodInfo main = output.Assembly.EntryPoint!;
            object? exitCode = main.Invoke(null, [Array.Empty<string>()]);
            Assert.True(exitCode is null or 0, $"The program ended with {exitCode}:\n{console}");
        }
        finally
        {
            Environment.CurrentDirectory = previousFolder;
            Console.SetOut(previousOut);
            Console.SetError(previousError);
            CultureInfo.CurrentCulture = previousCulture;
        }

        return [.. writers.Select(writer => writer.ToString())];
    }

    private static bool IsProduct(string path)
    {
        const string Names = @"^(DiFem(?!.*(Generator|CodeFixes))|MathNet|System\.CommandLine|Spectre)";
        return Regex.IsMatch(Path.GetFileName(path), Names);
    }

    private static bool StatesItsOutput(InvocationExpressionSyntax call) =>
        call.Expression.ToString() == "Console.WriteLine" && StatedOutput.IsStatedBy(CommentAfter(call));

    private static string CommentAfter(InvocationExpressionSyntax call)
    {
        SyntaxTriviaList trivia = call.Parent!.GetTrailingTrivia();
        SyntaxTrivia comment = trivia.FirstOrDefault(piece => piece.IsKind(SyntaxKind.SingleLineCommentTrivia));
        return comment.ToString().TrimStart('/').Trim();
    }

    private static InvocationExpressionSyntax ToOwnWriter(InvocationExpressionSyntax call, int index)
    {
        ExpressionSyntax method = SyntaxFactory.ParseExpression($"SampleOutput.Writers[{index}].WriteLine");
        return call.WithExpression(method.WithTriviaFrom(call.Expression));
    }
}
