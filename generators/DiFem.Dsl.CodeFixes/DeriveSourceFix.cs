using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Removes a <c>[Source]</c>, and its member too if nothing else needs it, so that it is derived.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeriveSourceFix() : SyntaxFix<MemberDeclarationSyntax>("DIFEM024")
{
    private protected override string Title(string? remedy) => "Derive the source from [Exact]";

    private protected override SyntaxNode Rewrite(Site site)
    {
        var member = site.Node;
        var attributes = member.AttributeLists.SelectMany(list => list.Attributes).ToList();
        var sources = attributes.FindAll(
            attribute => site.Model.GetTypeInfo(attribute).Type?.ToDisplayString() == "DiFem.SourceAttribute");
        if (sources.Count == attributes.Count && IsUnused(member, site.Model))
        {
            return site.Root.RemoveNode(member, SyntaxRemoveOptions.KeepUnbalancedDirectives)!;
        }

        var kept = member.AttributeLists
            .Select(list => list.WithAttributes(SeparatedList(list.Attributes.Except(sources))))
            .Where(list => list.Attributes.Any());
        return site.With(member.WithAttributeLists(List(kept)).WithLeadingTrivia(member.GetLeadingTrivia()));
    }

    /// <summary>Whether the member is private, and its name is nowhere else in the user's parts of its class.</summary>
    private static bool IsUnused(MemberDeclarationSyntax node, SemanticModel model)
    {
        SyntaxNode declaration = node is FieldDeclarationSyntax { Declaration.Variables: [var only] } ? only : node;
        var member = model.GetDeclaredSymbol(declaration);
        if (member is ITypeSymbol or not { DeclaredAccessibility: Accessibility.Private })
        {
            return false;
        }

        var tokens = member.ContainingType.DeclaringSyntaxReferences
            .Where(part => !part.SyntaxTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal))
            .SelectMany(part => part.GetSyntax().DescendantTokens());
        return tokens.Count(token => token.ValueText == member.Name) == 1;
    }
}
