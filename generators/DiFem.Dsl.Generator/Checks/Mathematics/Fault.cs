using DiFem.Generator.Checks.Sampling;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>A fault in the mathematics, to report on a member, or with none on the class.</summary>
internal sealed record Fault(DiagnosticDescriptor Rule, string? Member, params object[] Arguments)
{
    /// <summary>The formulas that show it, any of which may rest on initial values.</summary>
    public IReadOnlyList<FormulaEvaluator?> Evidence { get; init; } = [];

    /// <summary>The points that show it. Unless it holds anywhere, it rests on the domain and the outlines.</summary>
    public SampleSet Points { get; init; } = SampleSet.Empty;

    /// <summary>What a code fix needs to know.</summary>
    public string? Remedy { get; init; }

    /// <summary>Where to report it, if not on the member's name.</summary>
    public Location? Place { get; init; }
}
