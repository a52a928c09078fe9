using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Reading;

/// <summary>Translates each member that has a role once, and remembers why some must run as written.</summary>
internal sealed class FormulaReader(Translator translator, Sources sources, Findings findings)
{
    private readonly Dictionary<ISymbol, Formula> formulas = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, UntranslatableException> failures = new(SymbolEqualityComparer.Default);

    /// <summary>The members that have been read.</summary>
    public IEnumerable<ISymbol> Members => formulas.Keys;

    /// <summary>Whether a formula that had to be differentiated does not compile, as C# has reported.</summary>
    public bool MetCSharpError { get; private set; }

    public Formula Read(ISymbol member)
    {
        if (!formulas.TryGetValue(member, out var formula))
        {
            formula = formulas[member] = Translate(member);
        }

        return formula;
    }

    /// <summary>Reports a member that has been read, but runs as written.</summary>
    public bool IsDifferentiable(ISymbol member, string remedy)
    {
        if (!failures.TryGetValue(member, out var failure))
        {
            return true;
        }

        if (HasCSharpError(failure))
        {
            MetCSharpError = true;
        }
        else
        {
            findings.Add(Rules.NotDifferentiable, PlaceOf(failure, member), member.Name, failure.Message, remedy);
        }

        return false;
    }

    public void ReportThoseRunAsWritten()
    {
        foreach (var entry in failures.Where(entry => !HasCSharpError(entry.Value)))
        {
            findings.Add(Rules.OffVectorPath, PlaceOf(entry.Value, entry.Key), entry.Key.Name, entry.Value.Message);
        }
    }

    private static Location PlaceOf(UntranslatableException failure, ISymbol member) =>
        failure.Place?.GetLocation() ?? member.Locations[0];

    private Formula Translate(ISymbol member)
    {
        try
        {
            return new(member.Name, translator.Translate(member));
        }
        catch (UntranslatableException failure) when (member is IMethodSymbol method)
        {
            failures[member] = failure;
            return new(member.Name, translator.Opaque(method));
        }
    }

    private bool HasCSharpError(UntranslatableException failure)
    {
        if (failure.Place?.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not { } place)
        {
            return false;
        }

        var diagnostics = sources.Model(place.SyntaxTree).GetDiagnostics(place.Span, sources.Cancellation);
        return diagnostics.Any(found => found.DefaultSeverity == DiagnosticSeverity.Error);
    }
}
