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
        var model = await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            diagnostic.Properties.TryGetValue("Remedy", out string? remedy);
            if (root?.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true).FirstAncestorOrSelf<TNode>() is { } node
                && Title(remedy) is { } title)
            {
                Task<Document> Apply(CancellationToken _) =>
                    Task.FromResult(context.Document.WithSyntaxRoot(Rewrite(root, node, remedy ?? "", model!)));
                context.RegisterCodeFix(CodeAction.Create(title, Apply, title), diagnostic);
            }
        }
    }

    /// <summary>An attribute list such as <c>[Coefficient(Side.Plus)]</c>, with full names that the editor shortens where it can.</summary>
    private protected static AttributeListSyntax AttributeList(string attribute) =>
        SyntaxFactory.ParseMemberDeclaration($"[global::DiFem.{attribute.Replace("(Side.", "(global::DiFem.Side.")}] int _;")!
            .AttributeLists[0].WithAdditionalAnnotations(Simplifier.Annotation);

    /// <summary>Null if there is nothing to offer for the remedy that the analyzer names.</summary>
    private protected abstract string? Title(string? remedy);

    /// <summary>Returns the new root.</summary>
    private protected abstract SyntaxNode Rewrite(SyntaxNode root, TNode node, string remedy, SemanticModel model);
}
