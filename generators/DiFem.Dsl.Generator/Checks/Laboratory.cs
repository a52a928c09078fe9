using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Checks;

/// <summary>Makes probes from formulas, with parameters at their initial values, and holds them all to one budget.</summary>
internal sealed class Laboratory(IReadOnlyDictionary<Expr, Expr> initialValues, CancellationToken cancellation)
{
    /// <summary>Operations for one problem: some tens of milliseconds. It is a count, so that every machine reports the same.</summary>
    private const int Budget = 4_000_000;

    private readonly Dictionary<Expr, Probe?> probes = [];
    private int spent;

    /// <summary>Null if the formula runs as written, or reads a parameter whose initial value is not known.</summary>
    public Probe? Probe(Expr? formula)
    {
        if (formula is null || formula.IsOpaque)
        {
            return null;
        }

        if (!probes.TryGetValue(formula, out var probe))
        {
            var order = Graph.Order([formula]);
            bool isAssumed = order.Exists(IsParameter);

            // One initial value may be given in terms of another, or even of itself.
            for (int round = 0; round < 4 && order.Exists(node => IsParameter(node) && initialValues.ContainsKey(node)); round++)
            {
                order = Graph.Order(
                    [Graph.Rewrite(order[^1], (node, image) => initialValues.TryGetValue(node, out var value) ? value : image)]);
            }

            probes[formula] = probe = order.Exists(IsParameter) ? null : new(order, isAssumed, this);
        }

        return probe;
    }

    public void Spend(int operations)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((spent += operations) > Budget)
        {
            throw new BudgetSpentException();
        }
    }

    private static bool IsParameter(Expr node) => node.Op == Op.Written;
}

/// <summary>Ends the checks. Those that remain are made at run time.</summary>
internal sealed class BudgetSpentException : Exception;
