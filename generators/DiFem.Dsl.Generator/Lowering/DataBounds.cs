using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Builds the interval routine by which a solve finds where data are finer than its mesh.</summary>
internal static class DataBounds
{
    public static Routine Of(Expr formula, Space space)
    {
        var slope = Expr.Sum(space.Gradient(formula).Components.Select(part => Expr.Apply(Op.Abs, part)));
        var steps = Graph.Order([formula], node => node.Varies).Select(StepCounter).OfType<Expr>().Distinct();
        Output[] outputs =
        [
            new("value", formula),
            new("slope", Graph.Rewrite(slope, WithPlainProducts)),
            new("steps", steps.Aggregate(Expr.Zero, (sum, step) => Expr.Apply(Op.Add, sum, step))),
        ];
        const string Summary = "Its range and its slope over a box, and a whole number that changes at each step.";
        return new(Summary, space.Arguments, outputs) { Kind = RoutineKind.DataBounds };
    }

    /// <summary>β along each axis and each diagonal between two, in the order of its entries; or one number.</summary>
    public static Expr[] Directions(Tensor beta)
    {
        Expr Along(int i, int j) => i == j ? beta[i, i] : 0.5 * (beta[i, i] + beta[j, j]) + beta[i, j];
        return beta.IsIsotropic ? [beta.XX] : [.. Tensor.Of(beta.Dimension, Along).Entries];
    }

    /// <summary>A whole number that is constant wherever this operation is continuous.</summary>
    public static Expr? StepCounter(Expr node) => node switch
    {
        { Varies: false } => null,
        { Op: Op.Select } when node[0].Varies => Expr.Select(node[0], 1, 0),
        { Op: Op.Floor or Op.Ceiling or Op.Truncate or Op.Round } => node,
        { Op: Op.Remainder } => Expr.Apply(Op.Truncate, Expr.Apply(Op.Divide, node[0], node[1])),
        { Op: Op.CopySign } when node[1].Varies => Expr.Apply(Op.CopySign, 1, node[1]),
        { Op: Op.Atan2 } => Expr.Select(Expr.Apply(Op.Less, node[0], 0) & Expr.Apply(Op.Less, node[1], 0), 1, 0),
        _ => null,
    };

    /// <summary>Intervals need no guard against 0 × ∞: the product is unbounded, as the slope is close by.</summary>
    private static Expr WithPlainProducts(Expr node, Expr image) =>
        image.Op == Op.Chain ? Expr.Apply(Op.Multiply, image[0], image[1]) : image;
}
