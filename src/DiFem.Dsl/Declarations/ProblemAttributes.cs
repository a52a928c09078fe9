namespace DiFem;

/// <summary>Marks a partial class as the problem −∇·(β∇u) = f in its materials, and generates its solver.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class InterfaceProblemAttribute : Attribute;

/// <summary>The rectangle or the box that the problem is posed on. A box makes it three-dimensional.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Field | AttributeTargets.Property, Inherited = false)]
public sealed class DomainAttribute : Attribute
{
    /// <summary>On a <see cref="Box"/> or <see cref="Box3D"/> field or property: one chosen at run time.</summary>
    public DomainAttribute()
    {
    }

    /// <summary>On the class: a fixed rectangle.</summary>
    public DomainAttribute(double xMin, double xMax, double yMin, double yMax)
    {
    }

    /// <summary>On the class: a fixed box.</summary>
    public DomainAttribute(double xMin, double xMax, double yMin, double yMax, double zMin, double zMax)
    {
    }
}

/// <summary>
/// The simple polygon that the problem is posed on. Side "0" runs from the first corner to the second, and so on.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PolygonDomainAttribute : Attribute
{
    /// <summary>Takes the corners in order, as x0, y0, x1, y1, …</summary>
    public PolygonDomainAttribute(params double[] coordinates)
    {
    }
}

/// <summary>
/// The domain is the section of a body of revolution, and x is the radius. Measures, fluxes and energy are for the
/// whole revolution.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AxisymmetricAttribute : Attribute;

internal static class RoleTargets
{
    public const AttributeTargets Member = AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Method;

    public const AttributeTargets MemberOrClass = Member | AttributeTargets.Class;
}
