using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Makes a type partial.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class MakePartialFix() : SyntaxFix<TypeDeclarationSyntax>("DIFEM001")
{
    private protected override string Title(string? remedy) => "Make partial";

    private protected override SyntaxNode Rewrite(Site site)
    {
        // The modifier must stand just before the keyword, and takes over any comment or indentation there.
        var keyword = site.Node.Keyword;
        var modifier = Token(keyword.LeadingTrivia, SyntaxKind.PartialKeyword, TriviaList(Space));
        return site.With(site.Node.WithKeyword(keyword.WithLeadingTrivia()).AddModifiers(modifier));
    }
}
