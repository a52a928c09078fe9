using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Model;

/// <summary>The formulas that hold in a material.</summary>
/// <param name="Space">What their arguments mean.</param>
/// <param name="Name">Its name; null stands for all the materials of run-time maps that no attribute names.</param>
/// <param name="Coefficient">β. It is null if a map gives it, or if this is a background that never shows.</param>
/// <param name="Source">f, or null where it is zero.</param>
/// <param name="Exact">The exact solution, if known.</param>
internal sealed record Material(Space Space, string? Name, Formula? Coefficient, Formula? Source, Formula? Exact)
{
    public const string Background = "Background";

    /// <summary>If only a run-time map can supply the material, the first member that names it.</summary>
    public string? NamedBy { get; init; }

    /// <summary>Whether the material exists only if a run-time map has it.</summary>
    public bool IsFromMap => Name is null || NamedBy is not null;

    /// <summary>β, or 1 if it is not known. The runtime then scales the kernels by a map's number.</summary>
    public Tensor Beta => Tensor.Of(Coefficient?.Value ?? Expr.One, Space.Dimension);

    public ExprVector ExactGradient() => Space.Gradient(Exact!.Value);

    /// <summary>β ∂u/∂n of the exact solution.</summary>
    public Expr NormalFlux() => Beta.IsIsotropic
        ? Beta.XX * ExactGradient().Dot(Space.Normal)
        : (Beta * ExactGradient()).Dot(Space.Normal);

    /// <summary>−∇·(β∇u) of the exact solution.</summary>
    public Expr ImpliedSource() => Beta.IsIsotropic && !Beta.XX.Varies
        ? -Beta.XX * Space.Divergence(ExactGradient())
        : -Space.Divergence(Beta * ExactGradient());
}
