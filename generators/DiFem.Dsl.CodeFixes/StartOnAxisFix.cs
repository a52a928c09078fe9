using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Makes an axisymmetric rectangle start on the axis.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class StartOnAxisFix() : SyntaxFix<AttributeSyntax>("DIFEM042")
{
    private protected override string? Title(string? remedy) => remedy is null ? null : "Start the domain at x = 0";

    private protected override SyntaxNode Rewrite(Site site)
    {
        var arguments = site.Node.ArgumentList!.Arguments;
        var named = arguments.FirstOrDefault(argument => argument.NameColon?.Name.Identifier.ValueText == "xMin");
        var least = (named ?? arguments[0]).Expression;
        return site.Root.ReplaceNode(least, ParseExpression(site.Remedy).WithTriviaFrom(least));
    }
}
