using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Model;

internal enum Side
{
    Minus,
    Plus,
}

internal enum ConditionKind
{
    Dirichlet,
    Neumann,
    Robin,
    Floating,
}

internal enum LayerKind
{
    Material,
    Hole,
    Map,
}

/// <summary>A formula, and the member that it was read or derived from. A tensor is a tuple.</summary>
/// <remarks>Data derived on a boundary or an interface have the value 0 here: the runtime works them out.</remarks>
internal sealed record Formula(string Member, Expr Value, bool IsDerived = false);

/// <summary>One coat of paint: a material or a hole where a level set is negative, or a run-time map.</summary>
internal sealed record Layer(LayerKind Kind, string Name, Formula LevelSet)
{
    /// <summary>Whether it is a field or a map, which the runtime evaluates itself.</summary>
    public bool IsData => LevelSet.Value.Sort == Sort.Object;
}

/// <summary>A condition on the named walls and holes, or with no name on the walls that no other names.</summary>
internal sealed record Condition(
    ConditionKind Kind, Sequence<string> Names, Side? Side, Formula Data, Formula? Transfer);

/// <summary>The conditions between two materials, with the normal from Minus to Plus.</summary>
internal sealed record Contact(
    Material Minus, Material Plus, Formula? ValueJump, Formula? FluxJump, Formula? Resistance);

/// <summary>The mathematics of a well-formed problem, free of symbols and syntax.</summary>
internal sealed record Problem
{
    /// <summary>The object whose parameters the formulas read.</summary>
    public static readonly Expr Instance = Expr.Written(Sort.Object, "problem", "problem");

    public required Space Space { get; init; }

    public required Domain Domain { get; init; }

    /// <summary>Whether the class has a [LevelSet]. Its one layer is then Minus, over the background Plus.</summary>
    public required bool HasSides { get; init; }

    /// <summary>
    /// Minus and Plus; or else the background, the class's own in the order of painting, and then those of maps.
    /// </summary>
    public required Sequence<Material> Materials { get; init; }

    /// <summary>Each is painted over those before it.</summary>
    public required Sequence<Layer> Layers { get; init; }

    public required Sequence<Condition> Conditions { get; init; }

    public required Sequence<ContactRule<Formula>> ContactRules { get; init; }

    /// <summary>Expressions of the parameters that are evaluated only because they may throw.</summary>
    public required Sequence<Expr> Checks { get; init; }

    public Material Background => Materials[HasSides ? (int)Side.Plus : 0];

    /// <summary>The declared condition where a material meets a wall or a hole, if there is one.</summary>
    public Condition? ConditionOn(string boundary, Material material)
    {
        bool isHole = Layers.Any(layer => layer.Kind == LayerKind.Hole && layer.Name == boundary);
        var held = Conditions.Where(condition => condition.Side is null || $"{condition.Side}" == material.Name);
        var suited = held.Where(condition => isHole == (condition.Kind == ConditionKind.Floating));
        return held.FirstOrDefault(condition => condition.Names.Contains(boundary))
            ?? suited.FirstOrDefault(condition => condition.Names.Count == 0);
    }

    /// <summary>What holds between two different materials, given by their indices in either order.</summary>
    public Contact Between(int a, int b)
    {
        var minus = Materials[HasSides ? (int)Side.Minus : Math.Max(a, b)];
        var plus = Materials[HasSides ? (int)Side.Plus : Math.Min(a, b)];
        var rules = ContactRule<Formula>.Between(ContactRules, minus.Name, plus.Name);
        bool isReversed = rules.Count > 0 && rules[0].Reverses(minus.Name);
        return new(
            isReversed ? plus : minus,
            isReversed ? minus : plus,
            Total(ContactKind.ValueJump),
            Total(ContactKind.FluxJump),
            Total(ContactKind.Resistance));

        Formula? Total(ContactKind kind)
        {
            var terms = rules.FindAll(rule => rule.Kind == kind);
            return terms.Count == 0 ? null : terms[0].Data with { Value = Expr.Sum(terms.Select(Oriented)) };
        }

        Expr Oriented(ContactRule<Formula> rule) =>
            rule.Reverses(minus.Name) == isReversed ? rule.Data.Value : Space.Reversed(rule.Data.Value);
    }
}
