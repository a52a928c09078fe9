namespace DiFem.Generator.Symbolic;

// Algebra for the expressions that the compiler derives. It treats numbers as reals (0 × a is 0), so it never touches
// a user's own.
internal sealed partial class Expr
{
    public static Expr operator -(Expr a) => a switch
    {
        _ when a.Is(0) => Zero,
        { Op: Op.Multiply, Operands: [{ IsConstant: true } factor, var rest] } => -factor.Value * rest,
        _ => Apply(Op.Negate, a),
    };

    public static Expr operator +(Expr a, Expr b) => (a, b) switch
    {
        _ when a.Is(0) => b,
        _ when b.Is(0) => a,
        (_, { IsNegative: true }) => a - -b,
        ({ IsNegative: true }, _) => b - -a,
        _ when a.Equals(b) => 2 * a,
        _ => Collected(a, b, 1) ?? Apply(Op.Add, a, b),
    };

    public static Expr operator -(Expr a, Expr b) => (a, b) switch
    {
        _ when b.Is(0) => a,
        _ when a.Is(0) => -b,
        _ when a.Equals(b) => Zero,
        (_, { IsNegative: true }) => a + -b,
        _ => Collected(a, b, -1) ?? Apply(Op.Subtract, a, b),
    };

    public static Expr operator *(Expr a, Expr b) => (a, b) switch
    {
        _ when a.Is(0) || b.Is(0) => Zero,
        _ when a.Rank > b.Rank => b * a,
        _ when a.Is(-1) => -b,
        ({ Op: Op.Negate }, _) => -(a[0] * b),
        (_, { Op: Op.Negate }) => -(a * b[0]),
        ({ IsModest: true }, { HasModestFactor: true }) => a.Value * b[0].Value * b[1],
        ({ IsConstant: false }, { HasModestFactor: true }) => b[0] * (a * b[1]),
        ({ HasModestFactor: true }, _) => a[0] * (a[1] * b),
        _ => Apply(Op.Multiply, a, b),
    };

    /// <summary>A divisor that does not vary becomes a factor, whose reciprocal is taken once.</summary>
    public static Expr operator /(Expr a, Expr b) => (a, b) switch
    {
        _ when a.Is(0) => Zero,
        ({ Varies: true }, { Varies: false }) => Apply(Op.Divide, One, b) * a,
        _ => Apply(Op.Divide, a, b),
    };

    public static Expr Chain(Expr slope, Expr factor) =>
        slope.IsConstant || factor.IsConstant ? slope * factor : Apply(Op.Chain, slope, factor);

    public static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    /// <summary>Orders factors: constants, then parameters, then what varies.</summary>
    private int Rank => this switch
    {
        { IsConstant: true } => 0,
        { Varies: false } => 1,
        _ => 2,
    };

    private bool IsNegative => this is { Op: Op.Negate } or { IsConstant: true, Value: < 0 }
        or { Op: Op.Multiply, Operands: [{ IsConstant: true, Value: < 0 }, _] };

    /// <summary>Only such constants are regrouped: an extreme one may be there to offset another factor.</summary>
    private bool IsModest => IsConstant && Math.Abs(Value) is > 1e-9 and < 1e9;

    private bool HasModestFactor => Op == Op.Multiply && this[0].IsModest;

    /// <summary>Takes out a shared factor that does not vary, or adds the multiples of one term.</summary>
    private static Expr? Collected(Expr a, Expr b, int sign)
    {
        var (p, s) = a.Factored();
        var (q, t) = b.Factored();
        if (!s.Varies || !t.Varies)
        {
            return null;
        }

        if (s.Equals(t))
        {
            return (p + sign * q) * s;
        }

        return p.Equals(q) && !p.Is(1) ? p * Apply(sign > 0 ? Op.Add : Op.Subtract, s, t) : null;
    }

    private (Expr Factor, Expr Term) Factored() =>
        Op == Op.Multiply && !this[0].Varies ? (this[0], this[1]) : (One, this);
}
