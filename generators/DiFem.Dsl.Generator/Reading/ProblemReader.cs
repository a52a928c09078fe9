using System.Globalization;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Reading;

/// <summary>Reads one class into a model, for the generator, and into diagnostics of its shape, for the analyzer.</summary>
internal sealed partial class ProblemReader
{
    private readonly INamedTypeSymbol type;
    private readonly List<Mark> marks;
    private readonly Dictionary<ISymbol, Formula> formulas = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, UntranslatableException> opaque = new(SymbolEqualityComparer.Default);
    private bool hasCSharpError;

    public ProblemReader(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        (this.type, marks, Sources) = (type, Mark.In(type), new(compilation, cancellation));
        Translator = new(type, Sources);
        var host = HostReader.Read(type, Sources, Findings);
        var problem = HasRightShape() ? Read() : null;
        string? fault = Findings.FirstError is { } error ? $"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}."
            : hasCSharpError ? "A formula uses code that does not compile, or that another source generator writes."
            : null;
        host = host with
        {
            RoleMembers = [.. formulas.Keys.Select(Types.Identifier)],
            Captures = [.. Translator.Captures],
        };
        Result = new(host, fault is null ? problem : null, fault);
    }

    public ProblemClass Result { get; }

    public Findings Findings { get; } = new();

    public Sources Sources { get; }

    public Translator Translator { get; }

    /// <summary>The members that have roles.</summary>
    public IEnumerable<ISymbol> Members => formulas.Keys;

    /// <summary>Where to report on a formula: its member's name, or else the class's.</summary>
    public Location PlaceOf(string? member) =>
        (formulas.Keys.FirstOrDefault(symbol => symbol.Name == member && symbol.Locations[0].IsInSource) ?? type).Locations[0];

    private IEnumerable<Mark> All(Role role) => marks.Where(mark => mark.Role == role);

    private Mark? Find(Role role, Side side = Side.Minus) => All(role).FirstOrDefault(mark => mark.HoldsOn(side));

    private Problem? Read()
    {
        var levelSet = FormulaOf(Find(Role.LevelSet)!.Target);
        Material? minus = MaterialOf(Side.Minus, levelSet), plus = MaterialOf(Side.Plus, levelSet);
        if (minus is null || plus is null)
        {
            return null;
        }

        var problem = new Problem(DomainOf(), levelSet, minus, plus)
        {
            ContactResistance = Find(Role.ContactResistance) is { } resistance ? FormulaOf(resistance.Target) : null,
        };
        problem = problem with
        {
            Conditions = [.. Conditions.Select(mark => ConditionOf(mark, problem))],
            ValueJump = Jump(Role.ValueJump, problem.ImpliedValueJump),
            FluxJump = Jump(Role.FluxJump, problem.ImpliedFluxJump),
        };
        foreach (var entry in opaque.Where(entry => !HasErrors(entry.Value)))
        {
            Findings.Add(Rules.OffVectorPath, PlaceOf(entry.Value, entry.Key), entry.Key.Name, entry.Value.Message);
        }

        return problem with { Checks = [.. Translator.Checks] };

        Formula? Jump(Role role, Func<Expr> implied) =>
            Find(role) is not { } mark ? null : mark.IsOnClass ? new(plus.Exact!.Member, implied(), true) : FormulaOf(mark.Target);
    }

    private Material? MaterialOf(Side side, Formula levelSet)
    {
        Mark coefficient = Find(Role.Coefficient, side)!;
        Mark? source = Find(Role.Source, side), exact = Find(Role.Exact, side);
        var material = new Material(OnSide(coefficient)!, OnSide(source), OnSide(exact));
        if (exact is null)
        {
            return material;
        }

        if (!IsDifferentiable(exact.Target, "write it with the formulas that docs/language.md lists")
            || (source is null && !IsDifferentiable(coefficient.Target, "simplify it, or give a [Source] so that none is derived")))
        {
            return null;
        }

        return source is null && material.ImpliedSource() is var implied && !implied.Is(0)
            ? material with { Source = new(material.Exact!.Member, implied, true) }
            : material;

        Formula? OnSide(Mark? mark) => mark is not null && FormulaOf(mark.Target) is var formula
            ? formula with { Value = OneSided.Restrict(formula.Value, levelSet.Value, side == Side.Minus) }
            : null;
    }

    private Formula FormulaOf(ISymbol member)
    {
        if (formulas.TryGetValue(member, out var formula))
        {
            return formula;
        }

        try
        {
            return formulas[member] = new(member.Name, Translator.Translate(member));
        }
        catch (UntranslatableException failure) when (member is IMethodSymbol method)
        {
            opaque[member] = failure;
            return formulas[member] = new(member.Name, Translator.Opaque(method));
        }
    }

    private bool IsDifferentiable(ISymbol member, string remedy)
    {
        if (!opaque.TryGetValue(member, out var failure))
        {
            return true;
        }

        hasCSharpError |= HasErrors(failure);
        if (!HasErrors(failure))
        {
            Findings.Add(Rules.NotDifferentiable, PlaceOf(failure, member), member.Name, failure.Message, remedy);
        }

        return false;
    }

    private bool HasErrors(UntranslatableException failure) => failure.Place?.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } place
        && Sources.Model(place.SyntaxTree).GetDiagnostics(place.Span, Sources.Cancellation)
            .Any(found => found.DefaultSeverity == DiagnosticSeverity.Error);

    private static Location PlaceOf(UntranslatableException failure, ISymbol member) => failure.Place?.GetLocation() ?? member.Locations[0];
}
