using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>
/// Prints expressions as straight-line statements. A value gets a variable if it is used twice, has a label, runs the user's code
/// or has grown long; the rest are written where they are used.
/// </summary>
internal sealed class Block(Dialect dialect, Names names, IReadOnlyDictionary<Expr, string> given)
{
    private const int MaxInline = 72;

    private readonly Dictionary<Expr, Code> printed = [];

    public List<(string Target, Code Value)> Statements { get; } = [];

    /// <summary>Values that must have a variable, and the name to ask for.</summary>
    public IReadOnlyDictionary<Expr, string> Labels { get; init; } = new Dictionary<Expr, string>();

    /// <summary>Values that go to a variable or field which is already declared.</summary>
    public IReadOnlyDictionary<Expr, string> Targets { get; init; } = new Dictionary<Expr, string>();

    public IEnumerable<string> Lines => Statements.Select(statement => $"{statement.Target} = {statement.Value};");

    /// <summary>Adds the statements that the results need, and returns the code of each.</summary>
    public Code[] Print(IReadOnlyList<Expr> results)
    {
        var order = Graph.Order(results, node => !given.ContainsKey(node)).FindAll(node => !given.ContainsKey(node));
        var uses = order.SelectMany(node => node.Op == Op.Chain ? node.Operands.Append(node[0]) : node.Operands).Concat(results)
            .GroupBy(node => node).ToDictionary(same => same.Key, same => same.Count());
        foreach (var node in order.Where(node => !printed.ContainsKey(node)))
        {
            if (node.Op is Op.Constant or Op.Variable)
            {
                printed[node] = node.IsConstant ? dialect.Constant(node) : new(node.Name);
            }
            else if (node.Op is Op.Sin or Op.Cos && dialect.SinCos is { } both
                && (Expr.Apply(Op.Sin, node[0]), Expr.Apply(Op.Cos, node[0])) is var (sin, cos) && IsLocal(sin) && IsLocal(cos))
            {
                (printed[sin], printed[cos]) = (new(names.Take("sin")), new(names.Take("cos")));
                Statements.Add(($"var ({printed[sin]}, {printed[cos]})", new($"{both}({CodeOf(node[0])})")));
            }
            else
            {
                printed[node] = Place(node, dialect.Spell(node, [.. node.Operands.Select(CodeOf)]), uses[node]);
            }
        }

        return [.. results.Select(result => dialect.Widen(result, CodeOf(result)))];

        bool IsLocal(Expr node) => uses.ContainsKey(node) && !given.ContainsKey(node) && !Targets.ContainsKey(node);
    }

    private Code CodeOf(Expr node) => given.TryGetValue(node, out string name) ? new(name) : printed[node];

    private Code Place(Expr node, Code code, int uses)
    {
        if (Targets.TryGetValue(node, out string target))
        {
            Statements.Add((target, code));
            return new(target);
        }

        bool labelled = Labels.TryGetValue(node, out string label);
        if (!labelled && (dialect.Repeats(code) || (uses == 1 && node.Op != Op.Written && code.Text.Length <= MaxInline)))
        {
            return code;
        }

        string name = names.Take(labelled ? label : node.Name);
        Statements.Add(("var " + name, code));
        return new(name);
    }
}
