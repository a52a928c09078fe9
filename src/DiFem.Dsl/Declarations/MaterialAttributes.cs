namespace DiFem;

/// <summary>φ, negative on <see cref="Side.Minus"/>: a formula, or a <see cref="LevelSetField"/>.</summary>
[AttributeUsage(RoleTargets.Member, Inherited = false)]
public sealed class LevelSetAttribute : Attribute;

/// <summary>
/// A material, which has the member's name and lies where the member is negative: a formula, or a
/// <see cref="LevelSetField"/>. Later members are painted over earlier ones.
/// </summary>
[AttributeUsage(RoleTargets.Member, Inherited = false)]
public sealed class MaterialAttribute : Attribute
{
    /// <summary>Takes its β from a <see cref="CoefficientAttribute"/>.</summary>
    public MaterialAttribute()
    {
    }

    /// <summary>Has a constant β.</summary>
    public MaterialAttribute(double coefficient)
    {
    }
}

/// <summary>
/// No material, where the member is negative. The outline is a boundary with the member's name, and is insulated
/// unless a condition names it. Holes and materials are painted in the order of their members.
/// </summary>
[AttributeUsage(RoleTargets.Member, Inherited = false)]
public sealed class HoleAttribute : Attribute;

/// <summary>On a <see cref="MaterialMap"/> field or property: materials and holes chosen at run time.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, Inherited = false)]
public sealed class MaterialsAttribute : Attribute;

/// <summary>β: a positive number or a positive definite <see cref="SymmetricTensor"/>.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class CoefficientAttribute : Attribute
{
    /// <summary>Holds in every material that has none of its own.</summary>
    public CoefficientAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public CoefficientAttribute(Side side)
    {
    }

    /// <summary>Holds in the named materials.</summary>
    public CoefficientAttribute(params string[] names)
    {
    }
}

/// <summary>f. A material without one derives it from the exact solution, or else has none.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class SourceAttribute : Attribute
{
    /// <summary>Holds in every material that has none of its own.</summary>
    public SourceAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public SourceAttribute(Side side)
    {
    }

    /// <summary>Holds in the named materials.</summary>
    public SourceAttribute(params string[] names)
    {
    }
}

/// <summary>The exact solution, which errors are measured against and missing data are derived from.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class ExactAttribute : Attribute
{
    /// <summary>Holds in every material that has none of its own.</summary>
    public ExactAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public ExactAttribute(Side side)
    {
    }

    /// <summary>Holds in the named materials.</summary>
    public ExactAttribute(params string[] names)
    {
    }
}
