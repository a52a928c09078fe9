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

    /// <summary>A number for a message, where −0 is 0.</summary>
    public static string Figure(double value, int digits = 3) =>
        (value == 0 ? 0 : value).ToString(FormattableString.Invariant($"G{digits}"), CultureInfo.InvariantCulture);

    public void Add(DiagnosticDescriptor rule, Location place, params object[] arguments) =>
        Add(rule, place, rule.DefaultSeverity, null, arguments);

    public void Add(
        DiagnosticDescriptor rule, Location place, DiagnosticSeverity severity, string? remedy, object[] arguments)
    {
        bool IsSame(Diagnostic other) =>
            other.Id == rule.Id && other.Location == place && other.Properties[Rules.Remedy] == remedy;
        if (!found.Exists(IsSame))
        {
            var properties = ImmutableDictionary<string, string?>.Empty.Add(Rules.Remedy, remedy);
            found.Add(Diagnostic.Create(rule, place, severity, null, properties, arguments));
        }
    }

    /// <summary>Reports an unknown name, with the likeliest one for its code fix to put in its place.</summary>
    /// <param name="rule">Its message ends with the advice.</param>
    /// <param name="place">The attribute that has the name.</param>
    /// <param name="name">The name as it is written.</param>
    /// <param name="known">The names that would do.</param>
    /// <param name="arguments">Those of the message, the last being the advice.</param>
    public void AddUnknownName(
        DiagnosticDescriptor rule, Location place, string name, IEnumerable<string> known, params object[] arguments)
    {
        if (Spellings.Nearest(name, known) is not { } meant)
        {
            Add(rule, place, arguments);
            return;
        }

        arguments[^1] = $"\"{meant}\" is the nearest, and {arguments[^1]}";
        Add(rule, place, rule.DefaultSeverity, $"{meant}\n{name}", arguments);
    }
}
