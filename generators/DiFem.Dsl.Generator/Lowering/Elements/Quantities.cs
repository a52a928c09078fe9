using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

/// <summary>
/// The inputs and the named quantities of one routine. A name stands for its value until the routine is built, so
/// that algebra cannot take the quantity apart.
/// </summary>
internal sealed class Quantities
{
    private readonly List<Expr> inputs = [];
    private readonly Dictionary<Expr, Expr> values = [];
    private readonly Dictionary<Expr, Expr> symbols = [];
    private readonly Dictionary<Expr, string> labels = [];

    public Expr Input(string name)
    {
        inputs.Add(Expr.Variable(name));
        return inputs[^1];
    }

    public ExprVector Input(IEnumerable<string> names) => new(names.Select(Input));

    /// <summary>What does not vary is computed once, elsewhere, and a mere variable needs no second name.</summary>
    public Expr Name(string name, Expr value)
    {
        if (!value.Varies || value.Op == Op.Variable || (value.Op == Op.Negate && value[0].Op == Op.Variable))
        {
            return value;
        }

        var resolved = Resolve(value);
        if (!symbols.TryGetValue(resolved, out var symbol))
        {
            symbol = Expr.Variable(FormattableString.Invariant($"{name}#{symbols.Count}"));
            symbols.Add(resolved, symbol);
            values.Add(symbol, resolved);
            labels.Add(resolved, name);
        }

        return symbol;
    }

    public ExprVector Name(IReadOnlyList<string> names, ExprVector value) =>
        new(value.Components.Select((component, axis) => Name(names[axis], component)));

    public Routine Build(string summary, IEnumerable<Output> outputs) =>
        new(summary, inputs, [.. outputs.Select(output => output with { Value = Resolve(output.Value) })])
        {
            Labels = labels,
        };

    private Expr Resolve(Expr formula) =>
        Graph.Rewrite(formula, (node, image) => values.TryGetValue(node, out var value) ? value : image);
}
