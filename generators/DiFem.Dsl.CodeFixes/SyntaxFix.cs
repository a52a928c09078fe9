using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace DiFem.CodeFixes;

/// <summary>A fix that rewrites the nearest <typeparamref name="TNode"/> around a diagnostic.</summary>
public abstract class SyntaxFix<TNode>(params string[] ids) : CodeFixProvider
    where TNode : SyntaxNode
{
    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = [.. ids];

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var document = context.Document;
        var model = await document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);
        var root = await document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (model is null || root is null)
        {
            return;
        }

        foreach (var diagnostic in context.Diagnostics)
        {
            diagnostic.Properties.TryGetValue("Remedy", out string? remedy);
            var underlined = root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
            if (underlined.FirstAncestorOrSelf<TNode>() is { } node && Title(remedy) is { } title)
            {
                Task<Document> Apply(CancellationToken _) =>
                    Task.FromResult(document.WithSyntaxRoot(Rewrite(new(root, node, remedy ?? "", model))));
                context.RegisterCodeFix(CodeAction.Create(title, Apply, title), diagnostic);
            }
        }
    }

    /// <summary>Such as <c>[Coefficient(Side.Plus)]</c>, with full names that the editor shortens if it can.</summary>
    private protected static AttributeListSyntax AttributeList(string attribute)
    {
        string qualified = "global::DiFem." + attribute.Replace("(Side.", "(global::DiFem.Side.");
        var holder = SyntaxFactory.ParseMemberDeclaration($"[{qualified}] int _;")!;
        return holder.AttributeLists[0].WithAdditionalAnnotations(Simplifier.Annotation);
    }

    /// <summary>Null if there is nothing to offer for the remedy that the analyzer names.</summary>
    private protected abstract string? Title(string? remedy);

    /// <summary>Returns the new root.</summary>
    private protected abstract SyntaxNode Rewrite(Site site);

    /// <summary>The node to mend, and what the analyzer says of it.</summary>
    private protected sealed record Site(SyntaxNode Root, TNode Node, string Remedy, SemanticModel Model)
    {
        /// <summary>The root, with another node in place of this one.</summary>
        public SyntaxNode With(SyntaxNode replacement) => Root.ReplaceNode(Node, replacement);
    }
}
