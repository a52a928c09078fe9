namespace DiFem.Generator.Symbolic.Branches;

/// <summary>The signs that a value may have. True is positive, and false is zero.</summary>
[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NotPositive = Negative | Zero,
    NotNegative = Zero | Positive,
    Any = Negative | Zero | Positive,
}

/// <summary>The rules of signs.</summary>
internal static class SignRules
{
    private static readonly int[] Units = [-1, 0, 1];

    public static bool AreWithin(this Signs signs, Signs allowed) => (signs & ~allowed) == Signs.None;

    public static Signs Negated(this Signs signs) => Combine(signs, Signs.Negative, Product);

    /// <summary>The signs of a node, from those of its operands.</summary>
    public static Signs Of(Expr node, Func<Expr, Signs> signsOf)
    {
        if (node.IsConstant)
        {
            return double.IsNaN(node.Value) ? Signs.Any : OfUnit(Math.Sign(node.Value));
        }

        if (node.Op <= Op.Tuple)
        {
            return Signs.Any;
        }

        var a = signsOf(node[0]);
        var b = signsOf(node.Operands[^1]);
        return node.Op switch
        {
            Op.Negate => a.Negated(),
            Op.Add => Combine(a, b, Sum),
            Op.Subtract => Combine(a, b.Negated(), Sum),
            _ when node.Op == Op.Abs || node.SquareRoot() is not null => Magnitude(a),
            Op.Multiply => Combine(a, b, Product),
            Op.Divide when !b.HasFlag(Signs.Zero) => Combine(a, b, Product),
            Op.Min => Combine(a, b, (s, t) => OfUnit(Math.Min(s, t))),
            Op.Max => Combine(a, b, (s, t) => OfUnit(Math.Max(s, t))),
            Op.Select => signsOf(node[1]) | b,
            Op.Sqrt when a.AreWithin(Signs.NotNegative) => a,
            Op.Pow when a.AreWithin(Signs.NotNegative) => a | Signs.Positive,
            Op.Pow when node[1].IsConstant && node[1].Value % 2 == 0 => Signs.NotNegative,
            Op.Hypot => Signs.NotNegative,
            Op.Exp or Op.Cosh => Signs.Positive,
            _ => Signs.Any,
        };
    }

    /// <summary>The a of a × a or of a².</summary>
    public static Expr? SquareRoot(this Expr node) =>
        (node.Op == Op.Multiply && node[0].Equals(node[1])) || (node.Op == Op.Pow && node[1].Is(2)) ? node[0] : null;

    private static Signs Magnitude(Signs signs) => (signs | signs.Negated()) & Signs.NotNegative;

    private static Signs OfUnit(int unit) => (Signs)(1 << (unit + 1));

    private static Signs Sum(int s, int t) => s * t < 0 ? Signs.Any : OfUnit(Math.Sign(s + t));

    private static Signs Product(int s, int t) => OfUnit(s * t);

    private static Signs Combine(Signs a, Signs b, Func<int, int, Signs> rule)
    {
        var result = Signs.None;
        foreach (int s in Units)
        {
            foreach (int t in Units)
            {
                bool isPossible = (a & OfUnit(s)) != Signs.None && (b & OfUnit(t)) != Signs.None;
                result |= isPossible ? rule(s, t) : Signs.None;
            }
        }

        return result;
    }
}
