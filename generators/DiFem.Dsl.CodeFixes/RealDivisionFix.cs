using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Turns <c>1 / 2</c> into <c>1.0 / 2</c>, and <c>n / 2</c> into <c>n / 2.0</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RealDivisionFix() : SyntaxFix<BinaryExpressionSyntax>("DIFEM030")
{
    private protected override string Title(string? remedy) => "Divide as doubles";

    private protected override SyntaxNode Rewrite(Site site)
    {
        var operand = IsPlainNumber(site.Node.Left) ? site.Node.Left : site.Node.Right;
        var real = IsPlainNumber(operand)
            ? ParseExpression(operand + ".0")
            : CastExpression(PredefinedType(Token(SyntaxKind.DoubleKeyword)), operand.WithoutTrivia());
        return site.Root.ReplaceNode(operand, real.WithTriviaFrom(operand));
    }

    private static bool IsPlainNumber(ExpressionSyntax operand) =>
        operand is LiteralExpressionSyntax literal && literal.Token.Text.All(char.IsDigit);
}
