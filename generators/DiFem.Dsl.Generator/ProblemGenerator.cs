using DiFem.Generator.Emit;
using DiFem.Generator.Model;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator;

/// <summary>Generates the solver of each class marked <c>[InterfaceProblem]</c>. The analyzer reports faults.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ProblemGenerator : IIncrementalGenerator
{
    /// <summary>The step that reads a class into a model. Nothing after it runs while the model stays equal.</summary>
    public const string ReadStep = "Read";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var classes = context.SyntaxProvider.ForAttributeWithMetadataName(
            "DiFem." + Mark.ProblemAttribute, static (node, _) => node is TypeDeclarationSyntax, Read);
        context.RegisterSourceOutput(
            classes.Where(static problem => problem is not null).WithTrackingName(ReadStep),
            static (output, problem) => output.AddSource(problem!.Host.FileName, new ProblemWriter(problem).Write()));
    }

    private static ProblemClass? Read(GeneratorAttributeSyntaxContext found, CancellationToken cancellation)
    {
        if (found.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return null;
        }

        // A class that is marked on two of its parts is an error in C#, and must not stop the other problems as well.
        var first = type.GetAttributes().First(attribute => attribute.AttributeClass?.Name == Mark.ProblemAttribute);
        return found.Attributes.Contains(first)
            ? new ProblemReader(type, found.SemanticModel.Compilation, cancellation).Result
            : null;
    }
}
