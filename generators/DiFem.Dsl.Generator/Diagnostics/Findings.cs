using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Diagnostics;

/// <summary>The diagnostics of one problem, at most one of each kind in each place.</summary>
internal sealed class Findings
{
    private readonly List<Diagnostic> found = [];

    public IReadOnlyList<Diagnostic> All => found;

    public Diagnostic? FirstError => found.Find(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    public static string Figure(double value, int digits = 3) =>
        (value == 0 ? 0 : value).ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public void Add(DiagnosticDescriptor rule, Location place, params object[] arguments) =>
        Add(rule, place, rule.DefaultSeverity, null, arguments);

    public void Add(DiagnosticDescriptor rule, Location place, DiagnosticSeverity severity, string? remedy, object[] arguments)
    {
        var properties = ImmutableDictionary<string, string?>.Empty.Add(Rules.Remedy, remedy);
        if (!found.Exists(other => other.Id == rule.Id && other.Location == place && other.Properties[Rules.Remedy] == remedy))
        {
            found.Add(Diagnostic.Create(rule, place, severity, null, properties, arguments));
        }
    }
}
