namespace DiFem.Runtime;

// The generator compiles this file too, so that its checks choose the rules that a solve will.

internal enum ContactKind
{
    ValueJump,
    FluxJump,
    Resistance,
}

/// <summary>One attribute on interfaces: between two materials, all round one, or with no name on all.</summary>
internal sealed record ContactRule<TData>(ContactKind Kind, string? Minus, string? Plus, TData Data)
{
    private int NameCount => (Minus is null ? 0 : 1) + (Plus is null ? 0 : 1);

    /// <summary>
    /// The rules between two materials: of each kind, those with the most names. Two resistances that are each all
    /// round a material both hold, in series. The first rule says which material is Minus.
    /// </summary>
    /// <remarks>A material that no attribute names may be given as null.</remarks>
    public static List<ContactRule<TData>> Between(IEnumerable<ContactRule<TData>> rules, string? a, string? b)
    {
        bool Fits(string? name) => name is null || name == a || name == b;
        var fitting = rules.Where(rule => Fits(rule.Minus) && Fits(rule.Plus)).OrderBy(rule => rule.Kind).ToList();
        return fitting.FindAll(rule => !fitting.Exists(rule.GivesWayTo));
    }

    /// <summary>Whether the normal of this rule points into the material that is Minus when no rule says.</summary>
    public bool Reverses(string? usualMinus) => Minus is not null && Minus != usualMinus;

    private bool GivesWayTo(ContactRule<TData> other) => other.Kind == Kind && other.NameCount > NameCount;
}
