using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace DiFem.CodeFixes;

/// <summary>Puts <c>[ValueJump]</c> or <c>[FluxJump]</c> on the class, so that the jump is derived.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DeriveJumpFix() : SyntaxFix<TypeDeclarationSyntax>("DIFEM022", "DIFEM023")
{
    private protected override string? Title(string? remedy) =>
        remedy is null ? null : $"Derive the jump with [{remedy}]";

    private protected override SyntaxNode Rewrite(Site site)
    {
        var type = site.Node;
        var list = AttributeList(site.Remedy);
        if (type.AttributeLists.LastOrDefault() is { } last)
        {
            var longer = last.AddAttributes([.. list.Attributes]).WithAdditionalAnnotations(Simplifier.Annotation);
            return site.Root.ReplaceNode(last, longer);
        }

        var marked = type.WithoutLeadingTrivia().AddAttributeLists(list);
        return site.With(marked.WithLeadingTrivia(type.GetLeadingTrivia()));
    }
}
