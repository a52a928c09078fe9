namespace DiFem.Generator.Symbolic;

/// <summary>
/// Settles the branches that a formula takes on the sign of the level set itself, such as |φ| or φ &lt; 0 ? a : b. Each
/// side then has a smooth formula, whose derivatives on the interface are its own and not its neighbour's.
/// </summary>
internal static class OneSided
{
    public static Expr Restrict(Expr formula, Expr levelSet, bool negative)
    {
        return levelSet.Varies ? Graph.Rewrite(formula, Settled) : formula;

        Expr Settled(Expr node, Expr image) => node.Op switch
        {
            Op.Less or Op.LessOrEqual when IsBelow(node[0], node[1]) is { } below => Expr.Truth(below),
            _ when image.Op != node.Op => image,
            Op.Abs when IsBelow(node[0], Expr.Zero) is { } below => below ? -image[0] : image[0],
            Op.Min or Op.Max when IsBelow(node[0], node[1]) is { } below => image[below == (node.Op == Op.Min) ? 0 : 1],
            _ => image,
        };

        bool? IsBelow(Expr a, Expr b)
        {
            if (IsLevelSet(a, b))
            {
                return negative;
            }

            return IsLevelSet(b, a) ? !negative : null;
        }

        bool IsLevelSet(Expr a, Expr b) => levelSet.Equals(Expr.Apply(Op.Subtract, a, b))
            || (b.Is(0) && levelSet.Equals(a))
            || (a.Is(0) && b.Op == Op.Subtract && levelSet.Equals(Expr.Apply(Op.Subtract, b[1], b[0])));
    }
}
