using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks;

/// <summary>A point where formulas are tried, with its normal if it is on a curve, and how far off it may be.</summary>
internal readonly record struct Sample(double X, double Y, double Radius, double Nx = 0, double Ny = 0)
{
    public Sample Moved(double dx, double dy) => this with { X = X + dx, Y = Y + dy };
}

/// <summary>
/// A formula that can be evaluated in the compiler: quickly at a point to find a fault, and on intervals to be sure of it.
/// </summary>
internal sealed class Probe
{
    private readonly (Expr Node, int A, int B, int C)[] steps;
    private readonly double[] values;
    private readonly Laboratory laboratory;
    private Interval[]? ranges;

    public Probe(List<Expr> order, bool isAssumed, Laboratory laboratory)
    {
        var slots = order.Select((node, slot) => (node, slot)).ToDictionary(step => step.node, step => step.slot);
        int Slot(Expr node, int operand) => operand < node.Operands.Count ? slots[node[operand]] : 0;
        steps = [.. order.Select(
            node => (node, node.Op == Op.Variable ? Array.IndexOf([Expr.X, Expr.Y, Expr.Nx, Expr.Ny], node) : Slot(node, 0), Slot(node, 1),
                Slot(node, 2)))];
        (values, IsAssumed, this.laboratory) = (new double[steps.Length], isAssumed, laboratory);
    }

    /// <summary>Whether it rests on the initial values of parameters.</summary>
    public bool IsAssumed { get; }

    public bool Varies => steps[^1].Node.Varies;

    public double At(Sample sample)
    {
        laboratory.Spend(steps.Length);
        for (int slot = 0; slot < steps.Length; slot++)
        {
            var (node, a, b, c) = steps[slot];
            values[slot] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Variable => a switch { 0 => sample.X, 1 => sample.Y, 2 => sample.Nx, _ => sample.Ny },
                _ => Semantics.Value(node.Op, values[a], values[b], values[c]),
            };
        }

        return values[^1];
    }

    public Interval Near(Sample sample) => Over(sample, sample.Radius, sample.Radius);

    /// <summary>Encloses the formula over a box, with room for rounding at every step.</summary>
    public Interval Over(Sample centre, double halfWidth, double halfHeight)
    {
        const double Turn = 1e-7;
        laboratory.Spend(4 * steps.Length);
        ranges ??= new Interval[steps.Length];
        for (int slot = 0; slot < steps.Length; slot++)
        {
            var (node, a, b, c) = steps[slot];
            var range = node.Op switch
            {
                Op.Constant => Interval.Of(node.Value),
                Op.Variable =>
                    a switch
                    {
                        0 => Around(centre.X, halfWidth),
                        1 => Around(centre.Y, halfHeight),
                        2 => Around(centre.Nx, Turn),
                        _ => Around(centre.Ny, Turn)
                    },
                Op.Multiply when a == b => Interval.Square(ranges[a]),
                _ => Semantics.Range(node.Op, ranges[a], ranges[b], ranges[c]),
            };
            ranges[slot] = node.Op is >= Op.Add and <= Op.Divide or Op.Sqrt ? range.Widened() : range;
        }

        return ranges[^1];
    }

    private static Interval Around(double value, double radius) => new(value - radius, value + radius);
}
