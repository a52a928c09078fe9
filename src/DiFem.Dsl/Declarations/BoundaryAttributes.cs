namespace DiFem;

/// <summary>u = g on the boundary. On the class, g is the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class DirichletAttribute : Attribute
{
    /// <summary>Holds on the named boundaries, or with no name on the whole boundary.</summary>
    public DirichletAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one material.</summary>
    public Side Side { get; set; }
}

/// <summary>β ∂u/∂n = g on the boundary, with n outward. On the class, g is derived from the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, AllowMultiple = true, Inherited = false)]
public sealed class NeumannAttribute : Attribute
{
    /// <summary>Holds on the named boundaries, or with no name on the whole boundary.</summary>
    public NeumannAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one material.</summary>
    public Side Side { get; set; }
}

/// <summary>β ∂u/∂n = h (g − u) on the boundary, with n outward. The member gives g.</summary>
[AttributeUsage(RoleTargets.Member, AllowMultiple = true, Inherited = false)]
public sealed class RobinAttribute : Attribute
{
    /// <summary>Holds on the named boundaries, or with no name on the whole boundary.</summary>
    public RobinAttribute(params string[] names)
    {
    }

    /// <summary>If set, limits the condition to the boundary of one material.</summary>
    public Side Side { get; set; }

    /// <summary>h, if it is a constant.</summary>
    public double Transfer { get; set; }

    /// <summary>The name of the field, property or method that gives h, if it is not a constant.</summary>
    public string? TransferMember { get; set; }
}
