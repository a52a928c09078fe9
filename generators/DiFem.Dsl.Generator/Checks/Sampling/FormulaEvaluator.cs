using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>Evaluates a formula in the compiler: at a point to find a fault, and on intervals to be sure.</summary>
internal sealed class FormulaEvaluator
{
    /// <summary>How far off the components of a sample's normal may be.</summary>
    private const double NormalError = 1e-7;

    /// <summary>About how many operations on numbers one on intervals costs.</summary>
    private const int IntervalCost = 4;

    private const int Axes = 3;

    private static readonly Expr[] Inputs = [.. new Space(Axes).Arguments];

    private readonly Step[] steps;
    private readonly double[] values;
    private readonly Interval[] ranges;
    private readonly EvaluationBudget budget;

    public FormulaEvaluator(Expr formula, bool isAssumed, EvaluationBudget budget)
    {
        this.budget = budget;
        Formula = formula;
        IsAssumed = isAssumed;

        var order = Graph.Order([formula]);
        var slots = Enumerable.Range(0, order.Count).ToDictionary(slot => order[slot]);
        steps = [.. order.Select(StepOf)];
        values = new double[steps.Length];
        ranges = new Interval[steps.Length];

        int Slot(Expr node, int operand) => operand < node.Operands.Count ? slots[node[operand]] : 0;
        Step StepOf(Expr node) => node.Op == Op.Variable
            ? new(node, Array.IndexOf(Inputs, node), 0, 0)
            : new(node, Slot(node, 0), Slot(node, 1), Slot(node, 2));
    }

    /// <summary>The formula, with its parameters at their initial values.</summary>
    public Expr Formula { get; }

    /// <summary>Whether it rests on the initial values of parameters.</summary>
    public bool IsAssumed { get; }

    public bool Varies => Formula.Varies;

    public double At(Sample sample)
    {
        budget.Spend(steps.Length);
        for (int slot = 0; slot < steps.Length; slot++)
        {
            var (node, a, b, c) = steps[slot];
            values[slot] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Variable => a < Axes ? sample.Position[a] : sample.Normal[a - Axes],
                _ => Semantics.Value(node.Op, values[a], values[b], values[c]),
            };
        }

        return values[^1];
    }

    public Interval Near(Sample sample) => Over(sample.Surroundings());

    /// <summary>Encloses the formula over a cell, with room for rounding at every step.</summary>
    public Interval Over(Cell cell)
    {
        budget.Spend(IntervalCost * steps.Length);
        for (int slot = 0; slot < steps.Length; slot++)
        {
            var (node, a, b, c) = steps[slot];
            var range = node.Op switch
            {
                Op.Constant => Interval.Of(node.Value),
                Op.Variable when a < Axes => Around(cell.Centre.Position[a], cell.Reach[a]),
                Op.Variable => Around(cell.Centre.Normal[a - Axes], NormalError),
                Op.Multiply when a == b => Interval.Square(ranges[a]),
                _ => Semantics.Range(node.Op, ranges[a], ranges[b], ranges[c]),
            };
            ranges[slot] = node.Op is >= Op.Add and <= Op.Divide or Op.Sqrt ? range.Widened() : range;
        }

        return ranges[^1];
    }

    private static Interval Around(double value, double radius) => new(value - radius, value + radius);

    /// <summary>A node with the slots of its operands, or a variable with its place among the inputs.</summary>
    private readonly record struct Step(Expr Node, int A, int B, int C);
}
