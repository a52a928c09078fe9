using Rule = DiFem.Runtime.ContactRule<DiFem.Runtime.CompiledRole>;

namespace DiFem.Runtime;

/// <summary>A role on an interface.</summary>
/// <param name="Data">The role.</param>
/// <param name="NormalSign">−1 if it was declared with the two materials the other way round, and otherwise 1.</param>
internal sealed record ContactTerm(CompiledRole Data, double NormalSign);

/// <summary>The roles between two materials.</summary>
/// <param name="IsReversed">Whether Minus is the material that usually is Plus.</param>
/// <param name="ValueJump">[u].</param>
/// <param name="FluxJump">[β ∂u/∂n].</param>
/// <param name="Resistances">The resistances, which add.</param>
internal sealed record ContactTerms(
    bool IsReversed, ContactTerm? ValueJump, ContactTerm? FluxJump, ContactTerm[] Resistances);

/// <summary>What holds between any two materials. A map may have thousands, so those with no roles are one.</summary>
internal sealed class ContactTable
{
    private readonly BoundMaterial[] materials;
    private readonly bool hasSides;
    private readonly ContactTerms?[,] terms;

    /// <summary>For each material, its row and column in <see cref="terms"/>: 0 unless a rule names it.</summary>
    private readonly int[] rows;

    public ContactTable(IReadOnlyList<Rule> rules, BoundMaterial[] materials, bool hasSides)
    {
        this.materials = materials;
        this.hasSides = hasSides;
        var named = rules.SelectMany(rule => new[] { rule.Minus, rule.Plus });
        List<string?> names = [.. named.Prepend(null).Distinct()];
        rows = [.. materials.Select(material => Math.Max(0, names.IndexOf(material.Medium.Name)))];
        terms = new ContactTerms?[names.Count, names.Count];
        for (int minus = 0; minus < names.Count; minus++)
        {
            for (int plus = 0; plus < names.Count; plus++)
            {
                terms[minus, plus] = Choose(rules, names[minus], names[plus]);
            }
        }
    }

    public ContactTerms? TermsOf(int a, int b)
    {
        (int minus, int plus) = UsualOrder(a, b);
        bool meetsHole = materials[a].Medium.IsHole || materials[b].Medium.IsHole;
        return meetsHole || a == b ? null : terms[rows[minus], rows[plus]];
    }

    public Contact? Between(int a, int b)
    {
        if (TermsOf(a, b) is not { } found)
        {
            return null;
        }

        (int minus, int plus) = UsualOrder(a, b);
        if (found.IsReversed)
        {
            (minus, plus) = (plus, minus);
        }

        Role? resistance = found.Resistances is [var first, ..] ? first.Data.Role : null;
        return new(minus, plus, found.ValueJump?.Data.Role, found.FluxJump?.Data.Role, resistance);
    }

    private static ContactTerms? Choose(IReadOnlyList<Rule> rules, string? usualMinus, string? usualPlus)
    {
        List<Rule> chosen = Rule.Between(rules, usualMinus, usualPlus);
        if (chosen.Count == 0)
        {
            return null;
        }

        bool isReversed = chosen[0].Reverses(usualMinus);
        var byKind = chosen.ToLookup(
            rule => rule.Kind, rule => new ContactTerm(rule.Data, rule.Reverses(usualMinus) == isReversed ? 1 : -1));
        ContactTerm? valueJump = byKind[ContactKind.ValueJump].FirstOrDefault();
        ContactTerm? fluxJump = byKind[ContactKind.FluxJump].FirstOrDefault();
        return new(isReversed, valueJump, fluxJump, [.. byKind[ContactKind.Resistance]]);
    }

    /// <summary>The later material is inside its own level set where they meet, which makes it Minus.</summary>
    private (int Minus, int Plus) UsualOrder(int a, int b) =>
        hasSides ? ((int)Side.Minus, (int)Side.Plus) : (Math.Max(a, b), Math.Min(a, b));
}
