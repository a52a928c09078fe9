using System.Collections.Immutable;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DiFem.Generator.Analyzers;

/// <summary>Silences advice that does not apply to a member with a role: the generator uses it, and fixes its parameters.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RoleSuppressor : DiagnosticSuppressor
{
    private static readonly string[] Advice = ["CS0414", "CA1822", "CA1823", "IDE0051", "IDE0052", "IDE0060"];

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        [.. Advice.Select(id => new SuppressionDescriptor("DIFEM" + id, id, "The member has a role in an interface problem."))];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is { } tree)
            {
                var node = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan);
                var symbol = context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken);
                if ((symbol is IParameterSymbol ? symbol.ContainingSymbol : symbol) is { } member and not ITypeSymbol
                    && Mark.On(member).Any())
                {
                    context.ReportSuppression(Suppression.Create(SupportedSuppressions[Array.IndexOf(Advice, diagnostic.Id)], diagnostic));
                }
            }
        }
    }
}
