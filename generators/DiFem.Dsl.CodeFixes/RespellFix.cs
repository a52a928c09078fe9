using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Puts the nearest known name in place of a misspelt material or boundary.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RespellFix() : SyntaxFix<AttributeSyntax>("DIFEM010", "DIFEM014")
{
    private protected override string? Title(string? remedy) =>
        remedy is null ? null : $"Change the name to \"{Names(remedy).Meant}\"";

    private protected override SyntaxNode Rewrite(Site site)
    {
        var (meant, written) = Names(site.Remedy);
        bool IsMisspelt(SyntaxNode node) =>
            node is ExpressionSyntax && written.Equals(site.Model.GetConstantValue(node).Value);

        var arguments = site.Node.ArgumentList!.Arguments.Where(argument => argument.NameEquals is null);
        var uses = arguments.SelectMany(argument => argument.DescendantNodes(node => !IsMisspelt(node)));
        var literal = LiteralExpression(SyntaxKind.StringLiteralExpression, Literal(meant));
        return site.Root.ReplaceNodes(uses.Where(IsMisspelt), (old, _) => literal.WithTriviaFrom(old));
    }

    /// <summary>The remedy has the name that was meant on its first line, and then the one written.</summary>
    private static (string Meant, string Written) Names(string remedy)
    {
        string[] lines = remedy.Split(['\n'], 2);
        return (lines[0], lines[1]);
    }
}
