namespace DiFem.Generator.Symbolic;

/// <summary>The sizes of symbolic vectors.</summary>
internal static class Norms
{
    /// <summary>By Hypot, which neither overflows nor underflows.</summary>
    public static Expr Length(this ExprVector vector) =>
        vector.Components.Aggregate((a, b) => Expr.Apply(Op.Hypot, a, b));
}
