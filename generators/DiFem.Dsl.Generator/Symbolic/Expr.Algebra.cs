namespace DiFem.Generator.Symbolic;

// Algebra for the expressions that the compiler derives. It treats numbers as reals (0 × a is 0), so it never touches a user's own.
internal sealed partial class Expr
{
    public static Expr operator -(Expr a) =>
        a.Is(0) ? Zero
        : a.Op == Op.Multiply && a[0].IsConstant ? -a[0].Value * a[1]
        : Apply(Op.Negate, a);

    public static Expr operator +(Expr a, Expr b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : b.IsNegative ? a - -b
        : a.IsNegative ? b - -a
        : a.Equals(b) ? 2 * a
        : Collected(a, b, 1) ?? Apply(Op.Add, a, b);

    public static Expr operator -(Expr a, Expr b) =>
        b.Is(0) ? a
        : a.Is(0) ? -b
        : a.Equals(b) ? Zero
        : b.IsNegative ? a + -b
        : Collected(a, b, -1) ?? Apply(Op.Subtract, a, b);

    public static Expr operator *(Expr a, Expr b) =>
        a.Is(0) || b.Is(0) ? Zero
        : a.Rank > b.Rank ? b * a
        : a.Is(-1) ? -b
        : a.Op == Op.Negate ? -(a[0] * b)
        : b.Op == Op.Negate ? -(a * b[0])
        : a.IsModest && b.HasModestFactor ? a.Value * b[0].Value * b[1]
        : !a.IsConstant && b.HasModestFactor ? b[0] * (a * b[1])
        : a.HasModestFactor ? a[0] * (a[1] * b)
        : Apply(Op.Multiply, a, b);

    /// <summary>A divisor that does not vary becomes a factor, whose reciprocal is taken once.</summary>
    public static Expr operator /(Expr a, Expr b) =>
        a.Is(0) ? Zero : a.Varies && !b.Varies ? Apply(Op.Divide, One, b) * a : Apply(Op.Divide, a, b);

    public static Expr Chain(Expr slope, Expr factor) =>
        slope.IsConstant || factor.IsConstant ? slope * factor : Apply(Op.Chain, slope, factor);

    public static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    /// <summary>Orders factors: constants, then parameters, then what varies.</summary>
    private int Rank => IsConstant ? 0 : Varies ? 2 : 1;

    private bool IsNegative =>
        Op == Op.Negate || (IsConstant && Value < 0) || (Op == Op.Multiply && this[0].IsConstant && this[0].Value < 0);

    /// <summary>Only such constants are regrouped: an extreme one may be there to offset another extreme factor.</summary>
    private bool IsModest => IsConstant && Math.Abs(Value) is > 1e-9 and < 1e9;

    private bool HasModestFactor => Op == Op.Multiply && this[0].IsModest;

    /// <summary>Takes out a shared factor that does not vary, or adds the multiples of one term.</summary>
    private static Expr? Collected(Expr a, Expr b, int sign)
    {
        var (p, s) = a.Op == Op.Multiply && !a[0].Varies ? (a[0], a[1]) : (One, a);
        var (q, t) = b.Op == Op.Multiply && !b[0].Varies ? (b[0], b[1]) : (One, b);
        return !s.Varies || !t.Varies ? null
            : s.Equals(t) ? (p + sign * q) * s
            : p.Equals(q) && !p.Is(1) ? p * Apply(sign > 0 ? Op.Add : Op.Subtract, s, t)
            : null;
    }
}
