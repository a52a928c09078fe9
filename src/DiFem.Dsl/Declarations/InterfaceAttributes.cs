namespace DiFem;

/// <summary>[u] = u⁺ − u⁻. A method may take (x, y, nx, ny). On the class, it comes from the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class ValueJumpAttribute : Attribute
{
    /// <summary>Holds between the two sides of a level set; on the class, between any two materials.</summary>
    public ValueJumpAttribute()
    {
    }

    /// <summary>Holds between two materials.</summary>
    public ValueJumpAttribute(string minus, string plus)
    {
    }
}

/// <summary>
/// [β ∂u/∂n], with n from Minus to Plus. A method may take (x, y, nx, ny). On the class, it comes from the exact
/// solution.
/// </summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class FluxJumpAttribute : Attribute
{
    /// <summary>Holds between any two materials that have none of their own.</summary>
    public FluxJumpAttribute()
    {
    }

    /// <summary>Holds between two materials.</summary>
    public FluxJumpAttribute(string minus, string plus)
    {
    }
}

/// <summary>R ≥ 0 in [u] = R β⁻ ∂u⁻/∂n, which is added to any value jump.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class ContactResistanceAttribute : Attribute
{
    /// <summary>Holds between any two materials that have none of their own.</summary>
    public ContactResistanceAttribute()
    {
    }

    /// <summary>Holds all round one material.</summary>
    public ContactResistanceAttribute(string material)
    {
    }

    /// <summary>Holds between two materials.</summary>
    public ContactResistanceAttribute(string minus, string plus)
    {
    }
}
