using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Turns small whole powers into products, which vectors have.</summary>
internal static class Powers
{
    /// <summary>Up to this power the product stays within a few ulps.</summary>
    private const int MaxExponent = 8;

    public static Expr Expand(Expr formula) => Graph.Rewrite(formula, (_, node) => AsProduct(node) ?? node);

    public static Output[] Expand(IReadOnlyList<Output> outputs)
    {
        var expanded = Expand(Expr.Tuple(outputs.Select(output => output.Value)));
        return [.. outputs.Select((output, index) => output with { Value = expanded[index] })];
    }

    private static Expr? AsProduct(Expr node)
    {
        if (node is not { Op: Op.Pow, Operands: [var a, { IsConstant: true, Value: var exponent }] })
        {
            return null;
        }

        if (Math.Abs(exponent) > MaxExponent || exponent != Math.Floor(exponent))
        {
            return null;
        }

        return Product(exponent > 0 ? a : Expr.Apply(Op.Divide, 1, a), (int)Math.Abs(exponent));
    }

    private static Expr Product(Expr a, int count) => count switch
    {
        1 => a,
        _ when count % 2 == 1 => Expr.Apply(Op.Multiply, Product(a, count - 1), a),
        _ => Expr.Apply(Op.Multiply, Product(a, count / 2), Product(a, count / 2)),
    };
}
