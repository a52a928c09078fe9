using System.Collections.Immutable;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DiFem.Generator.Analyzers;

/// <summary>
/// Silences advice that does not apply to a member with a role: the generator uses it, and fixes its parameters.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RoleSuppressor : DiagnosticSuppressor
{
    private const string Reason = "The member has a role in an interface problem.";

    private static readonly string[] Advice = ["CS0414", "CA1822", "CA1823", "IDE0051", "IDE0052", "IDE0060"];

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        [.. Advice.Select(id => new SuppressionDescriptor("DIFEM" + id, id, Reason))];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics.Where(found => IsOnRole(found.Location, context)))
        {
            var descriptor = SupportedSuppressions[Array.IndexOf(Advice, diagnostic.Id)];
            context.ReportSuppression(Suppression.Create(descriptor, diagnostic));
        }
    }

    private static bool IsOnRole(Location place, SuppressionAnalysisContext context)
    {
        if (place.SourceTree is not { } tree)
        {
            return false;
        }

        var node = tree.GetRoot(context.CancellationToken).FindNode(place.SourceSpan);
        var symbol = context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken);
        var member = symbol is IParameterSymbol ? symbol.ContainingSymbol : symbol;
        return member is not (null or ITypeSymbol) && Mark.On(member).Any();
    }
}
