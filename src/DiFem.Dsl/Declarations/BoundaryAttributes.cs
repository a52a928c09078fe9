namespace DiFem;

/// <summary>u = g on the boundary. On the class, g is the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class DirichletAttribute : Attribute
{
    /// <summary>Holds on the named boundaries and holes, or with no name on the walls that no other names.</summary>
    public DirichletAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one side of a level set.</summary>
    public Side Side { get; set; }
}

/// <summary>β ∂u/∂n = g on the boundary, with n outward. On the class, g is derived from the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class NeumannAttribute : Attribute
{
    /// <summary>Holds on the named boundaries and holes, or with no name on the walls that no other names.</summary>
    public NeumannAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one side of a level set.</summary>
    public Side Side { get; set; }
}

/// <summary>β ∂u/∂n = h (g − u) on the boundary, with n outward. The member gives g.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class RobinAttribute : Attribute
{
    /// <summary>Holds on the named boundaries and holes, or with no name on the walls that no other names.</summary>
    public RobinAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one side of a level set.</summary>
    public Side Side { get; set; }

    /// <summary>h, if it is a constant.</summary>
    public double Transfer { get; set; }

    /// <summary>The name of the field, property or method that gives h, if it is not a constant.</summary>
    public string? TransferMember { get; set; }
}

/// <summary>
/// Makes a hole a perfect conductor: u is one unknown constant on its outline, and the member is the total flux that
/// it gives off.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class FloatingAttribute : Attribute
{
    /// <summary>Holds on the named holes. Each has its own constant, and each gives off the member's flux.</summary>
    public FloatingAttribute(params string[] names)
    {
    }
}
