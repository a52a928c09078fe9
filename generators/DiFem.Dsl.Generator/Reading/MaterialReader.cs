using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading;

/// <summary>Gives each material its coefficient, source and exact solution.</summary>
internal sealed class MaterialReader(Declaration declaration, FormulaReader formulas, IReadOnlyList<Layer> layers)
{
    private const string ExactRemedy = "write it with the formulas that docs/language.md lists";
    private const string CoefficientRemedy = "simplify it, or give a [Source] so that none is derived";

    private readonly bool hasMap = declaration.Has(Role.Materials);

    /// <summary>Null if a formula that must be differentiated cannot be.</summary>
    public Sequence<Material>? Read()
    {
        List<Material?> materials = [.. declaration.Materials.Select(name => Read(name, isFromMap: false))];
        if (hasMap)
        {
            var uses = declaration.Marks.SelectMany(mark => mark.MaterialNames, (mark, name) => (name, mark.Target));
            foreach (var use in uses.GroupBy(use => use.name).Where(use => !declaration.Materials.Contains(use.Key)))
            {
                var material = Read(use.Key, isFromMap: true);
                materials.Add(material is null ? null : material with { NamedBy = use.First().Target.Name });
            }

            materials.Add(Read(null, isFromMap: true));
        }

        return materials.Contains(null) ? null : [.. materials.OfType<Material>()];
    }

    private Material? Read(string? name, bool isFromMap)
    {
        var source = Own(Role.Source) ?? declaration.Default(Role.Source);
        var exact = Own(Role.Exact) ?? declaration.Default(Role.Exact);

        // A map's number is the material's own coefficient, so the one with no name does not apply.
        var coefficient = Own(Role.Coefficient) ?? (isFromMap ? null : declaration.Default(Role.Coefficient));
        var material = new Material(
            declaration.Space, name, FormulaIn(name, coefficient), FormulaIn(name, source), FormulaIn(name, exact));
        if (exact is null)
        {
            return material;
        }

        if (!formulas.IsDifferentiable(exact.Target, ExactRemedy))
        {
            return null;
        }

        if (source is not null)
        {
            return material;
        }

        if (coefficient?.Role == Role.Coefficient && !formulas.IsDifferentiable(coefficient.Target, CoefficientRemedy))
        {
            return null;
        }

        var implied = material.ImpliedSource();
        return implied.Is(0) ? material : material with { Source = new(exact.Target.Name, implied, IsDerived: true) };

        Mark? Own(Role role) => name is null ? null : declaration.Own(role, name);
    }

    private Formula? FormulaIn(string? material, Mark? mark)
    {
        if (mark is null)
        {
            return null;
        }

        if (mark.OwnCoefficient is { } number)
        {
            return new(mark.Target.Name, number);
        }

        // A map may paint a material of the same name anywhere, so then no level set's sign is certain.
        var formula = formulas.Read(mark.Target);
        return hasMap || !formula.Value.Varies ? formula : formula with { Value = Restricted(formula.Value, material) };
    }

    /// <summary>A material is inside its own level set, and outside each one that is painted after it.</summary>
    private Expr Restricted(Expr formula, string? material)
    {
        foreach (var layer in layers.Reverse())
        {
            bool isOwn = layer.Name == material;
            formula = OneSided.Restrict(formula, layer.LevelSet.Value, negative: isOwn);
            if (isOwn)
            {
                break;
            }
        }

        return formula;
    }
}
