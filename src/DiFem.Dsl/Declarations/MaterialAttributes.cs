namespace DiFem;

/// <summary>φ, negative on <see cref="Side.Minus"/>: a formula, or a <see cref="LevelSetField"/>.</summary>
[AttributeUsage(RoleTargets.Member, Inherited = false)]
public sealed class LevelSetAttribute : Attribute;

/// <summary>β: a positive number or a positive definite <see cref="SymmetricTensor"/>.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class CoefficientAttribute : Attribute
{
    /// <summary>Holds on both sides.</summary>
    public CoefficientAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public CoefficientAttribute(Side side)
    {
    }
}

/// <summary>f. A side without one derives it from the exact solution, or else has none.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class SourceAttribute : Attribute
{
    /// <summary>Holds on both sides.</summary>
    public SourceAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public SourceAttribute(Side side)
    {
    }
}

/// <summary>The exact solution, which errors are measured against and missing data are derived from.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class ExactAttribute : Attribute
{
    /// <summary>Holds on both sides.</summary>
    public ExactAttribute()
    {
    }

    /// <summary>Holds on one side.</summary>
    public ExactAttribute(Side side)
    {
    }
}
