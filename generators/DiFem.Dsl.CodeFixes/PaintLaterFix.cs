using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.CodeFixes;

/// <summary>Moves a material to just after the member that paints over it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class PaintLaterFix() : SyntaxFix<MemberDeclarationSyntax>("DIFEM040")
{
    private protected override string? Title(string? remedy) => remedy is null ? null : $"Move it after '{remedy}'";

    private protected override SyntaxNode Rewrite(Site site)
    {
        // All of a class's materials and holes are in one file, though perhaps in several of its parts.
        var type = site.Model.GetDeclaredSymbol(site.Node.Parent!) as INamedTypeSymbol;
        var cover = type?.GetMembers(site.Remedy)
            .SelectMany(member => member.DeclaringSyntaxReferences)
            .Where(reference => reference.SyntaxTree == site.Root.SyntaxTree)
            .Select(reference => reference.GetSyntax().FirstAncestorOrSelf<MemberDeclarationSyntax>())
            .LastOrDefault();
        if (cover is null || cover == site.Node)
        {
            return site.Root;
        }

        var root = site.Root.TrackNodes(site.Node, cover);
        root = root.InsertNodesAfter(root.GetCurrentNode(cover)!, [site.Node]);
        return root.RemoveNode(root.GetCurrentNode(site.Node)!, SyntaxRemoveOptions.KeepUnbalancedDirectives)!;
    }
}
