using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>
/// Prints expressions as straight-line statements. A value gets a variable if it is used twice, has a label, runs the
/// user's code or has grown long; the rest are written where they are used.
/// </summary>
internal sealed class Block(Dialect dialect, Names names, IReadOnlyDictionary<Expr, string> given)
{
    /// <summary>Longer code gets a variable, so that the lines stay readable.</summary>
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
        var mentions = order.SelectMany(Mentions).Concat(results);
        var uses = mentions.GroupBy(node => node).ToDictionary(same => same.Key, same => same.Count());
        foreach (var node in order.Where(node => !printed.ContainsKey(node)))
        {
            if (node.Op is Op.Constant or Op.Variable)
            {
                printed[node] = node.IsConstant ? dialect.Constant(node) : new(node.Name);
            }
            else if (node.Op is Op.Sin or Op.Cos && dialect.SinCos is not null && NeedsSineAndCosine(node[0]))
            {
                PrintSineAndCosine(node[0]);
            }
            else
            {
                printed[node] = Place(node, dialect.Spell(node, [.. node.Operands.Select(CodeOf)]), uses[node]);
            }
        }

        return [.. results.Select(result => dialect.Widen(result, CodeOf(result)))];

        bool NeedsSineAndCosine(Expr angle) => IsLocal(Expr.Apply(Op.Sin, angle)) && IsLocal(Expr.Apply(Op.Cos, angle));

        bool IsLocal(Expr node) => uses.ContainsKey(node) && !given.ContainsKey(node) && !Targets.ContainsKey(node);
    }

    /// <summary>The chain rule's code has its slope twice: in the test for zero, and in the product.</summary>
    private static IEnumerable<Expr> Mentions(Expr node) =>
        node.Op == Op.Chain ? node.Operands.Append(node[0]) : node.Operands;

    private Code CodeOf(Expr node) => given.TryGetValue(node, out string name) ? new(name) : printed[node];

    private void PrintSineAndCosine(Expr angle)
    {
        string sin = names.Take("sin");
        string cos = names.Take("cos");
        Statements.Add(($"var ({sin}, {cos})", new($"{dialect.SinCos}({CodeOf(angle)})")));
        printed[Expr.Apply(Op.Sin, angle)] = new(sin);
        printed[Expr.Apply(Op.Cos, angle)] = new(cos);
    }

    private Code Place(Expr node, Code code, int uses)
    {
        if (Targets.TryGetValue(node, out string target))
        {
            Statements.Add((target, code));
            return new(target);
        }

        bool isLabelled = Labels.TryGetValue(node, out string label);
        bool fitsInPlace = uses == 1 && node.Op != Op.Written && code.Text.Length <= MaxInline;
        if (!isLabelled && (fitsInPlace || dialect.Repeats(code)))
        {
            return code;
        }

        string name = names.Take(isLabelled ? label : node.Name);
        Statements.Add(("var " + name, code));
        return new(name);
    }
}
