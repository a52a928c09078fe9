using DiFem.Generator.Emit;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator;

/// <summary>Generates the solver of each class marked <c>[InterfaceProblem]</c>. Diagnostics are left to the analyzer.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ProblemGenerator : IIncrementalGenerator
{
    /// <summary>The name of the step that reads a class into a model. Nothing after it runs while the model stays equal.</summary>
    public const string ReadStep = "Read";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var problems = context.SyntaxProvider.ForAttributeWithMetadataName(
            "DiFem." + Mark.ProblemAttribute,
            static (node, _) => node is TypeDeclarationSyntax,
            static (found, cancellation) => IsFirstMark(found)
                ? new ProblemReader((INamedTypeSymbol)found.TargetSymbol, found.SemanticModel.Compilation, cancellation).Result
                : null)
            .Where(static problem => problem is not null)
            .WithTrackingName(ReadStep);
        context.RegisterSourceOutput(
            problems, static (output, problem) => output.AddSource(problem!.Host.FileName, new ProblemWriter(problem).Write()));
    }

    /// <summary>A class that is marked on two of its parts is an error in C#, and must not stop the other problems as well.</summary>
    private static bool IsFirstMark(GeneratorAttributeSyntaxContext found) =>
        found.TargetSymbol is INamedTypeSymbol { TypeKind: TypeKind.Class } type
        && found.Attributes.Contains(type.GetAttributes().First(attribute => attribute.AttributeClass?.Name == Mark.ProblemAttribute));
}
