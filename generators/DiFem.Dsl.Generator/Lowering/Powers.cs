using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Turns small whole powers into products, which vectors have. Up to the eighth they stay within a few ulps.</summary>
internal static class Powers
{
    public static Expr Expand(Expr formula) => Graph.Rewrite(formula, (_, node) =>
        node is { Op: Op.Pow, Operands: [var a, { IsConstant: true, Value: >= -8 and <= 8 and var n }] } && n == Math.Floor(n)
            ? Product(n > 0 ? a : Expr.Apply(Op.Divide, 1, a), (int)Math.Abs(n))
            : node);

    private static Expr Product(Expr a, int n) =>
        n == 1 ? a : n % 2 == 1
            ? Expr.Apply(Op.Multiply, Product(a, n - 1), a)
            : Expr.Apply(Op.Multiply, Product(a, n / 2), Product(a, n / 2));
}
