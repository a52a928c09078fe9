using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace DiFem.CodeFixes;

/// <summary>Adds a member for a missing role, with a placeholder for its formula.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddRoleFix() : SyntaxFix<TypeDeclarationSyntax>("DIFEM003")
{
    private protected override string? Title(string? remedy) => remedy is null ? null : $"Add [{remedy}]";

    private protected override SyntaxNode Rewrite(SyntaxNode root, TypeDeclarationSyntax node, string remedy, SemanticModel model)
    {
        string side = remedy.Contains("Minus") ? "Minus" : remedy.Contains("Plus") ? "Plus" : "";
        var (stem, rest) = remedy.Split('(')[0] switch
        {
            "LevelSet" => ("Phi", "(double x, double y) => x * x + y * y - 0.25;"),
            "Coefficient" => ("Beta" + side, " { get; init; } = 1;"),
            _ => ("U" + side, "(double x, double y) => 0;"),
        };
        var type = model.GetDeclaredSymbol(node)!;
        string name = stem;
        for (int number = 2; name == type.Name || !type.GetMembers(name).IsEmpty; number++)
        {
            name = FormattableString.Invariant($"{stem}{number}");
        }

        var member = ParseMemberDeclaration($"{(rest[0] == ' ' ? "public" : "private")} double {name}{rest}")!
            .AddAttributeLists(AttributeList(remedy)).WithTrailingTrivia(ElasticLineFeed);
        var opened = node.OpenBraceToken.IsKind(SyntaxKind.None)
            ? node.WithSemicolonToken(default).WithOpenBraceToken(Token(SyntaxKind.OpenBraceToken))
                .WithCloseBraceToken(Token(SyntaxKind.CloseBraceToken))
            : node;
        return root.ReplaceNode(node, opened.AddMembers(member.WithAdditionalAnnotations(Formatter.Annotation)));
    }
}
