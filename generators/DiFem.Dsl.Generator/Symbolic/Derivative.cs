using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Symbolic;

/// <summary>Symbolic differentiation. At a kink or a step, it follows the branch that gives the value.</summary>
internal static class Derivative
{
    public static Expr By(this Expr formula, Expr variable)
    {
        var slopes = new Dictionary<Expr, Expr> { [variable] = One };
        Expr Slope(Expr node) => slopes.TryGetValue(node, out var known) ? known : Zero;

        foreach (var node in Graph.Order([formula], node => node.Varies))
        {
            if (node is { Varies: true, Sort: Sort.Number, Op: not Op.Variable })
            {
                slopes[node] = Rule(node, Slope);
            }
        }

        return Slope(formula);
    }

    private static Expr Rule(Expr f, Func<Expr, Expr> slope)
    {
        Expr a = f[0], b = f[Math.Min(1, f.Operands.Count - 1)];
        Expr da = slope(a), db = slope(b);
        return f.Op switch
        {
            Op.Add => da + db,
            Op.Subtract => da - db,
            Op.Negate => -da,
            Op.Multiply when a.Op == Op.Sqrt && a.Equals(b) => slope(a[0]),
            Op.Multiply => da * b + a * db,
            Op.Divide => (da - f * db) / b,
            Op.Remainder => da - Apply(Op.Round, (a - f) / b) * db,
            Op.FusedMultiplyAdd => da * b + a * db + slope(f[2]),
            Op.Chain => Chain(da, b) + Chain(a, db),
            Op.Select => Select(a, db, slope(f[2])),
            Op.ToSingle => da,
            Op.Abs => Select(Apply(Op.Less, a, 0), -da, da),
            Op.Min => Select(Apply(Op.Less, b, a), db, da),
            Op.Max => Select(Apply(Op.Less, a, b), db, da),
            Op.CopySign => Apply(Op.CopySign, 1, a) * Apply(Op.CopySign, 1, b) * da,
            Op.Floor or Op.Ceiling or Op.Truncate or Op.Round => Zero,
            Op.Sqrt => Chain(da, 0.5 / f),
            Op.Cbrt => Chain(da, 1 / (3 * f * f)),
            Op.Hypot => da * Chain(a, 1 / f) + db * Chain(b, 1 / f),
            Op.Pow => OfBase(a, b, slope) + Chain(db, Chain(f, Apply(Op.Log, a))),
            Op.Exp => da * f,
            Op.Log => da / a,
            Op.Log2 => 1.4426950408889634 * da / a,
            Op.Log10 => 0.4342944819032518 * da / a,
            Op.Sin => da * Apply(Op.Cos, a),
            Op.Cos => -(da * Apply(Op.Sin, a)),
            Op.SinPi => Math.PI * da * Apply(Op.CosPi, a),
            Op.CosPi => -Math.PI * da * Apply(Op.SinPi, a),
            Op.Tan => da * (1 + f * f),
            Op.Asin => Chain(da, 1 / Apply(Op.Sqrt, (1 - a) * (1 + a))),
            Op.Acos => -Chain(da, 1 / Apply(Op.Sqrt, (1 - a) * (1 + a))),
            Op.Atan => da / (1 + a * a),
            Op.Atan2 => Chain(b * da - a * db, 1 / (a * a + b * b)),
            Op.Sinh => da * Apply(Op.Cosh, a),
            Op.Cosh => da * Apply(Op.Sinh, a),
            Op.Tanh => da * ((1 - f) * (1 + f)),
            Op.Asinh => da / Apply(Op.Hypot, a, 1),
            Op.Acosh => Chain(da, 1 / Apply(Op.Sqrt, (a - 1) * (a + 1))),
            Op.Atanh => da / ((1 - a) * (1 + a)),
            _ => throw new InvalidOperationException($"{f.Op} has no derivative."),
        };
    }

    /// <summary>The part of (aᵇ)′ that comes from a. It takes no logarithm, so a may be negative.</summary>
    private static Expr OfBase(Expr a, Expr b, Func<Expr, Expr> slope)
    {
        // Powers of r = √(x² + y²) are smoother at the origin than r is.
        if (a.Op == Op.Sqrt)
        {
            a = a[0];
            b = 0.5 * b;
        }

        var power = Apply(Op.Pow, a, b - 1);
        return b.IsConstant && b.Value >= 1 ? b * power * slope(a) : Chain(b * slope(a), power);
    }
}
