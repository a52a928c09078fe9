namespace DiFem.Generator.Symbolic;

/// <summary>Walks over expressions. None recurses, since a long sum is a deep graph.</summary>
internal static class Graph
{
    /// <summary>Each distinct node once, operands first, looking only inside those to enter.</summary>
    public static List<Expr> Order(IEnumerable<Expr> roots, Func<Expr, bool>? enter = null)
    {
        var order = new List<Expr>();
        var seen = new HashSet<Expr>();
        var pending = new Stack<(Expr Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            pending.Push((root, 0));
            while (pending.Count > 0)
            {
                var (node, next) = pending.Pop();
                if (next == node.Operands.Count || (next == 0 && enter?.Invoke(node) == false))
                {
                    order.Add(node);
                    continue;
                }

                pending.Push((node, next + 1));
                if (seen.Add(node[next]))
                {
                    pending.Push((node[next], 0));
                }
            }
        }

        return order;
    }

    /// <summary>The number of operations done at each point.</summary>
    public static int Size(Expr root) =>
        Order([root], node => node.Varies).Count(node => node.Varies && node.Op > Op.Tuple);

    /// <summary>Rebuilds from the leaves up. The rule sees each node with its old and its new operands.</summary>
    public static Expr Rewrite(Expr root, Func<Expr, Expr, Expr> rule, Func<Expr, bool>? enter = null)
    {
        var images = new Dictionary<Expr, Expr>();
        foreach (var node in Order([root], enter))
        {
            bool isLeaf = node.Operands.Count == 0 || enter?.Invoke(node) == false;
            var image = isLeaf ? node : node.With([.. node.Operands.Select(operand => images[operand])]);
            images[node] = rule(node, image);
        }

        return images[root];
    }
}
