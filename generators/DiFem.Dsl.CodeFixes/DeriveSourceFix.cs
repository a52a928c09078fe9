using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Removes a <c>[Source]</c>, and its member too if nothing else needs it, so that the source is derived.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeriveSourceFix() : SyntaxFix<MemberDeclarationSyntax>("DIFEM024")
{
    private protected override string Title(string? remedy) => "Derive the source from [Exact]";

    private protected override SyntaxNode Rewrite(SyntaxNode root, MemberDeclarationSyntax node, string remedy, SemanticModel model)
    {
        var attributes = node.AttributeLists.SelectMany(list => list.Attributes).ToList();
        var sources = attributes.FindAll(attribute => model.GetTypeInfo(attribute).Type?.ToDisplayString() == "DiFem.SourceAttribute");
        if (sources.Count == attributes.Count && IsUnused(node, model))
        {
            return root.RemoveNode(node, SyntaxRemoveOptions.KeepUnbalancedDirectives)!;
        }

        var kept = node.AttributeLists.Select(list => list.WithAttributes(SeparatedList(list.Attributes.Except(sources))))
            .Where(list => list.Attributes.Any());
        return root.ReplaceNode(node, node.WithAttributeLists(List(kept)).WithLeadingTrivia(node.GetLeadingTrivia()));
    }

    /// <summary>Whether the member is private, and its name occurs nowhere else in the user's parts of its class.</summary>
    private static bool IsUnused(MemberDeclarationSyntax node, SemanticModel model) =>
        model.GetDeclaredSymbol(node is FieldDeclarationSyntax { Declaration.Variables: [var only] } ? only : (SyntaxNode)node)
            is { DeclaredAccessibility: Accessibility.Private } member and not ITypeSymbol
        && member.ContainingType.DeclaringSyntaxReferences.Where(
            part => !part.SyntaxTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal))
            .Sum(part => part.GetSyntax().DescendantTokens().Count(token => token.ValueText == member.Name)) == 1;
}
