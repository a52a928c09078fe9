using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>What the generator knows about a formula.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum RoleTraits
{
    /// <summary>A translated formula that may vary in space.</summary>
    None = 0,

    /// <summary>The same at every point.</summary>
    Uniform = 1,

    /// <summary>A <see cref="SymmetricTensor"/> rather than a number.</summary>
    Tensor = 2,

    /// <summary>Calls the user's code, so it has no derivative or bounds and may change after the solve.</summary>
    Opaque = 4,

    /// <summary>Derived from the exact solution.</summary>
    Derived = 8,
}

/// <summary>A formula of the problem.</summary>
/// <param name="Member">The user's member that gives it, or that it is derived from, for messages.</param>
/// <param name="Traits">What is known about it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Role(string Member, RoleTraits Traits)
{
    internal bool Is(RoleTraits trait) => (Traits & trait) != 0;
}

/// <summary>The roles that one material has.</summary>
/// <param name="Coefficient">β.</param>
/// <param name="Source">f, or null where it is zero.</param>
/// <param name="Exact">The exact solution, if known.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Material(Role Coefficient, Role? Source, Role? Exact);

/// <summary>The kinds of boundary condition.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ConditionKind
{
    /// <summary>u = g.</summary>
    Dirichlet,

    /// <summary>β ∂u/∂n = g.</summary>
    Neumann,

    /// <summary>β ∂u/∂n = h (g − u).</summary>
    Robin,

    /// <summary>u is one unknown constant on a hole, which gives off the total flux g.</summary>
    Floating,
}

/// <summary>A declared boundary condition. The runtime supplies the default for boundary that none covers.</summary>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Names">The boundaries it holds on; none means all.</param>
/// <param name="Side">The material it is limited to, if any.</param>
/// <param name="Data">g.</param>
/// <param name="Transfer">h, for a Robin condition.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record BoundaryCondition(
    ConditionKind Kind, IReadOnlyList<string> Names, Side? Side, Role Data, Role? Transfer);

/// <summary>Everything about a problem other than the values of its formulas.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ProblemDescription
{
    /// <summary>The name of the user's class.</summary>
    public required string Name { get; init; }

    /// <summary>The domain, if it is a rectangle.</summary>
    public Box? Box { get; init; }

    /// <summary>The member that gives <see cref="Box"/>, if it is chosen at run time.</summary>
    public string? BoxMember { get; init; }

    /// <summary>The corners of the domain, if it is a polygon.</summary>
    public IReadOnlyList<(double X, double Y)>? Polygon { get; init; }

    /// <summary>φ.</summary>
    public required Role LevelSet { get; init; }

    /// <summary>The field that stands in for the level set kernels, if the user's member is one.</summary>
    public LevelSetField? Field { get; init; }

    /// <summary>The material where φ is negative.</summary>
    public required Material Minus { get; init; }

    /// <summary>The other material.</summary>
    public required Material Plus { get; init; }

    /// <summary>The declared boundary conditions.</summary>
    public IReadOnlyList<BoundaryCondition> Conditions { get; init; } = [];

    /// <summary>[u], if declared.</summary>
    public Role? ValueJump { get; init; }

    /// <summary>[β ∂u/∂n], if declared.</summary>
    public Role? FluxJump { get; init; }

    /// <summary>R, if declared.</summary>
    public Role? ContactResistance { get; init; }

    /// <summary>Whether the kernels were compiled with optimisation.</summary>
    public bool Optimized { get; init; }
}
