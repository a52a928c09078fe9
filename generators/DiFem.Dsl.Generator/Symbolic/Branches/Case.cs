using System.Collections.Immutable;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Symbolic.Branches;

/// <summary>The points where some conditions hold, and what follows there for signs and formulas.</summary>
internal sealed class Case
{
    private readonly ImmutableDictionary<Expr, Signs> assumed;
    private readonly Dictionary<Expr, Signs> deduced = [];

    public Case()
        : this(ImmutableDictionary<Expr, Signs>.Empty, True)
    {
    }

    private Case(ImmutableDictionary<Expr, Signs> assumed, Expr guard)
    {
        this.assumed = assumed;
        Guard = guard;
    }

    /// <summary>Where a value that is not finite is the formula's fault, not that of a branch out of place.</summary>
    public Expr Guard { get; }

    /// <summary>The same points, for the operands of a comparison: it has a value even where they have none.</summary>
    public Case Comparing() => Guard.Is(0) ? this : new(assumed, False);

    public Case Where(Expr condition) =>
        new(Assume(assumed, condition, holds: true), condition.Varies ? Guard & condition : Guard);

    public Signs SignsOf(Expr formula)
    {
        foreach (var node in Graph.Order([formula], node => !deduced.ContainsKey(node)))
        {
            if (!deduced.ContainsKey(node))
            {
                deduced[node] = SignRules.Of(node, operand => deduced[operand]) & Assumed(assumed, node);
            }
        }

        return deduced[formula];
    }

    /// <summary>
    /// The formula with the kinks that this case decides taken out. The user's own code keeps its arguments, since it
    /// may throw on others.
    /// </summary>
    public Expr Simplify(Expr formula) => Graph.Rewrite(formula, Simplified, node => node.Op != Op.Written);

    private static Signs Assumed(ImmutableDictionary<Expr, Signs> facts, Expr node) =>
        facts.TryGetValue(node, out var signs) ? signs : Signs.Any;

    private static Expr Difference(Expr a, Expr b) => b.Is(0) ? a : Apply(Op.Subtract, a, b);

    private static ImmutableDictionary<Expr, Signs> Assume(
        ImmutableDictionary<Expr, Signs> facts, Expr condition, bool holds)
    {
        if (condition.Op == Op.Not)
        {
            return Assume(facts, condition[0], !holds);
        }

        facts = facts.SetItem(condition, holds ? Signs.Positive : Signs.Zero);
        if (condition.Op is not (Op.Less or Op.LessOrEqual))
        {
            return facts;
        }

        var signs = holds ? Satisfying(condition.Op) : Signs.Any & ~Satisfying(condition.Op);
        var forward = Difference(condition[0], condition[1]);
        var backward = Difference(condition[1], condition[0]);
        facts = facts.SetItem(forward, signs & Assumed(facts, forward));
        return facts.SetItem(backward, signs.Negated() & Assumed(facts, backward));
    }

    /// <summary>The signs of a − b for which a comparison of a with b holds.</summary>
    private static Signs Satisfying(Op comparison) => comparison switch
    {
        Op.Less => Signs.Negative,
        Op.LessOrEqual => Signs.NotPositive,
        _ => Signs.Zero,
    };

    /// <summary>Drops the zeros that decided kinks leave, and knows Min, Max and Abs by other spellings.</summary>
    private static Expr Plainer(Expr node) => node.Op switch
    {
        _ when !node.Varies => node.Op == Op.Pow && node[0].Is(0) && node[1].Is(2) ? Zero : node,
        Op.Add or Op.Subtract when node[1].Is(0) => node[0],
        Op.Add when node[0].Is(0) => node[1],
        Op.Multiply when node[0].Is(0) || node[1].Is(0) => Zero,
        Op.Hypot when node[0].Is(0) || node[1].Is(0) => Apply(Op.Abs, node[0] + node[1]),
        Op.Sqrt when node[0].SquareRoot() is { } root => Apply(Op.Abs, root),
        Op.CopySign => Select(Apply(Op.Less, node[1], 0), -Apply(Op.Abs, node[0]), Apply(Op.Abs, node[0])),
        Op.Select when node[0].Op is Op.Less or Op.LessOrEqual => Extremum(node) ?? node,
        _ => node,
    };

    private static Expr? Extremum(Expr select)
    {
        var (low, high) = (select[0][0], select[0][1]);
        var (then, otherwise) = (select[1], select[2]);
        if (then.Equals(low) && otherwise.Equals(high))
        {
            return Apply(Op.Min, low, high);
        }

        bool isClamp = otherwise is { Op: Op.Min, Operands: [{ IsConstant: true } most, var value] }
            && value.Equals(low) && high.IsConstant && high.Value <= most.Value;
        return then.Equals(high) && (otherwise.Equals(low) || isClamp) ? Apply(Op.Max, otherwise, high) : null;
    }

    private Expr Simplified(Expr node, Expr image)
    {
        if (node.Sort == Sort.Truth && assumed.TryGetValue(node, out var truth))
        {
            return Truth(truth == Signs.Positive);
        }

        var plain = Plainer(image);
        return Decided(plain) ?? plain;
    }

    private Expr? Decided(Expr node)
    {
        if (!node.Varies || node.Op is not (Op.Abs or Op.Min or Op.Max or Op.Less or Op.LessOrEqual or Op.Equal))
        {
            return null;
        }

        var (a, b) = (node[0], node.Op == Op.Abs ? Zero : node[1]);
        var signs = SignsOf(Difference(a, b));
        bool isBelow = signs.AreWithin(Signs.NotPositive);
        return node.Op switch
        {
            _ when node.Sort == Sort.Truth && signs.AreWithin(Satisfying(node.Op)) => True,
            _ when node.Sort == Sort.Truth => signs.AreWithin(~Satisfying(node.Op)) ? False : null,
            _ when !isBelow && !signs.AreWithin(Signs.NotNegative) => null,
            Op.Abs => isBelow ? -a : a,
            _ => isBelow == (node.Op == Op.Min) ? a : b,
        };
    }
}
