using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Finds the code of members, in whichever file of the compilation they are.</summary>
internal sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly Dictionary<ISymbol, IOperation?> code = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    /// <summary>All the code that was asked for, which is all that the formulas are made of.</summary>
    public IEnumerable<IOperation> Visited => code.Values.OfType<IOperation>();

    /// <summary>The body of a method, or the initial value of a field, property or parameter.</summary>
    public IOperation? CodeOf(ISymbol member)
    {
        if (!code.TryGetValue(member, out var operation))
        {
            var implementation = (member as IMethodSymbol)?.PartialImplementationPart ?? member;
            operation = Declarations(implementation).FirstOrDefault() is { } syntax ? Bind(syntax) : null;
            code[member] = operation;
        }

        return operation;
    }

    /// <summary>The initializer, unless a constructor may replace its value.</summary>
    public IOperation? InitialValue(ISymbol member)
    {
        var constructors = member.ContainingType.Constructors.Where(made => made.IsStatic || !member.IsStatic);
        var tokens = constructors.SelectMany(Declarations).OfType<ConstructorDeclarationSyntax>()
            .SelectMany(constructor => constructor.DescendantTokens());
        return tokens.Any(token => token.ValueText == member.Name) ? null : CodeOf(member);
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "A helper may be in any file.")]
    public SemanticModel Model(SyntaxTree tree)
    {
        if (!models.TryGetValue(tree, out var model))
        {
            model = compilation.GetSemanticModel(tree);
            models[tree] = model;
        }

        return model;
    }

    private IEnumerable<SyntaxNode> Declarations(ISymbol member) => member.DeclaringSyntaxReferences
        .Where(reference => compilation.ContainsSyntaxTree(reference.SyntaxTree))
        .Select(reference => reference.GetSyntax(cancellation));

    private IOperation? Bind(SyntaxNode declaration)
    {
        var syntax = declaration switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            ParameterSyntax parameter => parameter.Default,
            _ => declaration,
        };
        return (syntax is null ? null : Model(syntax.SyntaxTree).GetOperation(syntax, cancellation)) switch
        {
            IMethodBodyBaseOperation method => method.BlockBody ?? method.ExpressionBody,
            ILocalFunctionOperation function => function.Body,
            ISymbolInitializerOperation initializer => initializer.Value,
            IBlockOperation arrow => arrow,
            _ => null,
        };
    }
}
