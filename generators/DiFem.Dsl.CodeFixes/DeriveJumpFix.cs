using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace DiFem.CodeFixes;

/// <summary>Puts <c>[ValueJump]</c> or <c>[FluxJump]</c> on the class, so that the jump is derived from the exact solution.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeriveJumpFix() : SyntaxFix<TypeDeclarationSyntax>("DIFEM022", "DIFEM023")
{
    private protected override string? Title(string? remedy) => remedy is null ? null : $"Derive the jump with [{remedy}]";

    private protected override SyntaxNode Rewrite(SyntaxNode root, TypeDeclarationSyntax node, string remedy, SemanticModel model)
    {
        var list = AttributeList(remedy);
        if (node.AttributeLists.LastOrDefault() is { } last)
        {
            return root.ReplaceNode(last, last.AddAttributes([.. list.Attributes]).WithAdditionalAnnotations(Simplifier.Annotation));
        }

        return root.ReplaceNode(node, node.WithoutLeadingTrivia().AddAttributeLists(list).WithLeadingTrivia(node.GetLeadingTrivia()));
    }
}
