using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Model;

internal enum Side
{
    Minus,
    Plus,
}

internal enum ConditionKind
{
    Dirichlet,
    Neumann,
    Robin,
}

/// <summary>A formula in x, y and perhaps nx, ny, and the member that it was read or derived from. A tensor is a tuple.</summary>
internal sealed record Formula(string Member, Expr Value, bool IsDerived = false);

internal sealed record Material(Formula Coefficient, Formula? Source, Formula? Exact)
{
    public Tensor Beta => Tensor.Of(Coefficient.Value);

    /// <summary>β ∂u/∂n of the exact solution.</summary>
    public Expr NormalFlux() => Beta.IsIsotropic
        ? Beta.XX * Exact!.Value.Gradient().Dot(Planar.Normal)
        : (Beta * Exact!.Value.Gradient()).Dot(Planar.Normal);

    /// <summary>−∇·(β∇u) of the exact solution.</summary>
    public Expr ImpliedSource() => Beta.IsIsotropic && !Beta.XX.Varies
        ? -Beta.XX * Exact!.Value.Gradient().Divergence()
        : -(Beta * Exact!.Value.Gradient()).Divergence();
}

/// <summary>A boundary condition. Its data differ between the sides when they are derived.</summary>
internal sealed record Condition(ConditionKind Kind, Sequence<string> Names, Side? Side, Formula Minus, Formula Plus, Formula? Transfer)
{
    public Formula this[Side side] => side == Model.Side.Minus ? Minus : Plus;
}

/// <summary>A rectangle as the tuple xMin, xMax, yMin, yMax with the member that gives it, if any; or a polygon; or neither.</summary>
internal sealed record Domain(Expr? Box = null, string? Member = null, Sequence<(double X, double Y)>? Polygon = null)
{
    /// <summary>Counter-clockwise from the corner (xMin, yMin).</summary>
    public static readonly IReadOnlyList<string> RectangleSides = ["Bottom", "Right", "Top", "Left"];

    public static string PolygonSide(int index) => index.ToString(System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>The mathematics of a well-formed problem, free of symbols and syntax.</summary>
internal sealed record Problem(Domain Domain, Formula LevelSet, Material Minus, Material Plus)
{
    /// <summary>The object whose parameters the formulas read.</summary>
    public static readonly Expr Instance = Expr.Written(Sort.Object, "problem", "problem");

    public Sequence<Condition> Conditions { get; init; } = [];

    public Formula? ValueJump { get; init; }

    public Formula? FluxJump { get; init; }

    public Formula? ContactResistance { get; init; }

    /// <summary>Expressions of the parameters that are evaluated only because they may throw.</summary>
    public Sequence<Expr> Checks { get; init; } = [];

    /// <summary>Whether the level set is a field of data, which the runtime evaluates itself.</summary>
    public bool HasField => LevelSet.Value.Sort == Sort.Object;

    public Material this[Side side] => side == Side.Minus ? Minus : Plus;

    /// <summary>[u] − R β⁻ ∂u⁻/∂n of the exact solution.</summary>
    public Expr ImpliedValueJump() => Plus.Exact!.Value - Minus.Exact!.Value - (ContactResistance?.Value ?? 0) * Minus.NormalFlux();

    /// <summary>[β ∂u/∂n] of the exact solution.</summary>
    public Expr ImpliedFluxJump() => Plus.NormalFlux() - Minus.NormalFlux();
}
