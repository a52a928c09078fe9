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
public sealed class AddRoleFix() : SyntaxFix<TypeDeclarationSyntax>("DIFEM003", "DIFEM041")
{
    private protected override string? Title(string? remedy) => remedy is null ? null : $"Add [{remedy}]";

    private protected override SyntaxNode Rewrite(Site site)
    {
        // The remedy is an attribute, such as Exact, Exact(Side.Plus) or Exact("Steel").
        string[] words = site.Remedy.Split(['(', '.', '"', ')'], StringSplitOptions.RemoveEmptyEntries);
        string material = words.Length > 1 ? words[^1] : "";
        var type = site.Model.GetDeclaredSymbol(site.Node)!;
        string text = words[0] switch
        {
            "LevelSet" => $"private double {Unused("Phi", type)}(double x, double y) => x * x + y * y - 0.25;",
            "Coefficient" => $"public double {Unused("Beta" + material, type)} {{ get; init; }} = 1;",
            _ => $"private double {Unused("U" + material, type)}(double x, double y) => 0;",
        };
        var member = ParseMemberDeclaration(text)!
            .AddAttributeLists(AttributeList(site.Remedy))
            .WithTrailingTrivia(ElasticLineFeed)
            .WithAdditionalAnnotations(Formatter.Annotation);
        return site.With(WithBody(site.Node).AddMembers(member));
    }

    private static string Unused(string stem, INamedTypeSymbol type)
    {
        string name = stem;
        for (int number = 2; name == type.Name || !type.GetMembers(name).IsEmpty; number++)
        {
            name = FormattableString.Invariant($"{stem}{number}");
        }

        return name;
    }

    private static TypeDeclarationSyntax WithBody(TypeDeclarationSyntax type) =>
        type.OpenBraceToken.IsKind(SyntaxKind.None)
            ? type.WithSemicolonToken(default)
                .WithOpenBraceToken(Token(SyntaxKind.OpenBraceToken))
                .WithCloseBraceToken(Token(SyntaxKind.CloseBraceToken))
            : type;
}
