namespace DiFem.Generator.Symbolic.Branches;

/// <summary>A formula as a sum of weighted terms, plus an offset. Only the terms vary.</summary>
internal sealed record LinearForm(IReadOnlyList<LinearForm.Term> Terms, Expr Offset)
{
    /// <summary>The one term that is the whole formula, if there is such.</summary>
    public Term? LoneTerm => Terms.Count == 1 && Offset.Is(0) ? Terms[0] : null;

    /// <summary>Takes apart the sums and multiples that <paramref name="opens"/> accepts.</summary>
    public static LinearForm Of(Expr formula, Func<Expr, bool> opens)
    {
        bool IsOpened(Expr node) => node.Varies && IsLinear(node) && opens(node);

        var weights = new Dictionary<Expr, Expr> { [formula] = Expr.One };
        var terms = new List<Term>();
        var offset = Expr.Zero;
        foreach (var node in Enumerable.Reverse(Graph.Order([formula], IsOpened)))
        {
            if (!weights.TryGetValue(node, out var weight) || weight.Is(0))
            {
                continue;
            }

            if (IsOpened(node))
            {
                foreach (var (share, operand) in Shares(node, weight))
                {
                    weights[operand] = weights.TryGetValue(operand, out var earlier) ? earlier + share : share;
                }
            }
            else if (node.Varies)
            {
                terms.Add(new(weight, node));
            }
            else
            {
                offset += weight * node;
            }
        }

        terms.Reverse();
        return new(terms, offset);
    }

    /// <summary>Whether the operation is linear in its varying operands.</summary>
    public static bool IsLinear(Expr node) => node.Op switch
    {
        Op.Add or Op.Subtract or Op.Negate => true,
        Op.Multiply or Op.FusedMultiplyAdd => !node[0].Varies || !node[1].Varies,
        Op.Divide => !node[1].Varies,
        _ => false,
    };

    public Expr Without(Term term) => Expr.Sum(Terms.Where(other => other != term).Select(Product)) + Offset;

    /// <summary>The same for formulas that differ only in how their sums are grouped and ordered.</summary>
    public Expr Key(int sign)
    {
        var ordered = Terms.OrderBy(term => term.Formula.GetHashCode());
        var parts = ordered.Select(term => Expr.Tuple(sign * term.Weight, term.Formula));
        return Expr.Tuple([.. parts, sign * Offset]);
    }

    private static Expr Product(Term term) => term.Weight * term.Formula;

    private static Term[] Shares(Expr node, Expr weight) => node.Op switch
    {
        Op.Add => [new(weight, node[0]), new(weight, node[1])],
        Op.Subtract => [new(weight, node[0]), new(-weight, node[1])],
        Op.Negate => [new(-weight, node[0])],
        Op.Divide => [new(weight / node[1], node[0])],
        Op.Multiply => [Multiple(node, weight)],
        _ => [Multiple(node, weight), new(weight, node[2])],
    };

    private static Term Multiple(Expr product, Expr weight) =>
        product[0].Varies ? new(weight * product[1], product[0]) : new(weight * product[0], product[1]);

    public sealed record Term(Expr Weight, Expr Formula);
}
