using System.Globalization;
using DiFem.Generator.Checks.Shape;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

/// <summary>Reads one class into a model, for the generator, and into diagnostics, for the analyzer.</summary>
internal sealed class ProblemReader
{
    private readonly Declaration declaration;
    private readonly FormulaReader formulas;

    public ProblemReader(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        declaration = new(type, compilation);
        Sources = new(compilation, cancellation);
        Translator = new(type, Sources) { Space = declaration.Space };
        formulas = new(Translator, Sources, Findings);
        var host = HostReader.Read(type, Sources, Findings);
        if (!declaration.HasCSharpError)
        {
            new ShapeCheck(declaration, Findings).Run();
        }

        var problem = Fault() is null ? Read() : null;
        host = host with
        {
            RoleMembers = [.. Members.Select(Types.Identifier)],
            Captures = [.. Translator.Captures],
        };
        string? fault = Fault();
        Result = new(host, declaration.Space, fault is null ? problem : null, fault);
    }

    public ProblemClass Result { get; }

    public Findings Findings { get; } = new();

    public Sources Sources { get; }

    public Translator Translator { get; }

    /// <summary>The members that have roles.</summary>
    public IEnumerable<ISymbol> Members => formulas.Members;

    /// <summary>Where to report on a formula: its member's name, or else the class's.</summary>
    public Location PlaceOf(string? member)
    {
        var symbol = Members.FirstOrDefault(symbol => symbol.Name == member && symbol.Locations[0].IsInSource);
        return (symbol ?? declaration.Type).Locations[0];
    }

    private string? Fault()
    {
        if (Findings.FirstError is { } error)
        {
            return $"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}.";
        }

        return declaration.HasCSharpError || formulas.MetCSharpError
            ? "A formula uses code that does not compile, or that another source generator writes."
            : null;
    }

    private Problem? Read()
    {
        Sequence<Layer> layers = [.. declaration.Layers.Select(LayerOf)];
        if (new MaterialReader(declaration, formulas, layers).Read() is not { } materials)
        {
            return null;
        }

        var problem = new Problem
        {
            Space = declaration.Space,
            Domain = DomainReader.Read(declaration.Domain, formulas, Findings),
            HasSides = declaration.HasSides,
            Materials = materials,
            Layers = layers,
            Conditions = [.. declaration.Marks.Where(mark => mark.IsCondition).Select(ConditionOf)],
            ContactRules = [.. declaration.Marks.Where(mark => mark.IsContact).Select(RuleOf)],

            // Last, since reading the others adds to them.
            Checks = [.. Translator.Checks],
        };
        formulas.ReportThoseRunAsWritten();
        return problem;
    }

    private Layer LayerOf(Mark mark)
    {
        var kind = mark.Role switch
        {
            Role.Hole => LayerKind.Hole,
            Role.Materials => LayerKind.Map,
            _ => LayerKind.Material,
        };
        string name = mark.Role == Role.LevelSet ? nameof(Side.Minus) : mark.Target.Name;
        return new(kind, name, formulas.Read(mark.Target));
    }

    private Condition ConditionOf(Mark mark)
    {
        var kind = mark.Role switch
        {
            Role.Dirichlet => ConditionKind.Dirichlet,
            Role.Neumann => ConditionKind.Neumann,
            Role.Robin => ConditionKind.Robin,
            _ => ConditionKind.Floating,
        };
        return new(kind, [.. mark.Names.Distinct()], mark.Side, DataOf(mark), TransferOf(mark));
    }

    private Formula? TransferOf(Mark mark)
    {
        if (mark.Named("Transfer") is double transfer)
        {
            return new(mark.Target.Name, transfer);
        }

        return mark.Named("TransferMember") is string name ? formulas.Read(declaration.TransferMember(name)!) : null;
    }

    private ContactRule<Formula> RuleOf(Mark mark)
    {
        var kind = mark.Role switch
        {
            Role.ValueJump => ContactKind.ValueJump,
            Role.FluxJump => ContactKind.FluxJump,
            _ => ContactKind.Resistance,
        };
        return new(kind, mark.Names.ElementAtOrDefault(0), mark.Names.ElementAtOrDefault(1), DataOf(mark));
    }

    /// <summary>Derived data may come from several exact solutions. Messages name the one most likely meant.</summary>
    private Formula DataOf(Mark mark)
    {
        if (!mark.IsOnClass)
        {
            return formulas.Read(mark.Target);
        }

        string material = declaration.HasSides ? $"{mark.Side ?? Side.Plus}" : Material.Background;
        var exact = declaration.Find(Role.Exact, material) ?? declaration.Marks.First(any => any.Role == Role.Exact);
        return new(exact.Target.Name, Expr.Zero, IsDerived: true);
    }
}
