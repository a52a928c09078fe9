using DiFem.Generator.Lowering;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Mathematics, for documentation comments.</summary>
internal sealed class Notation(TypeNames types) : Dialect(types)
{
    /// <summary>A part as short as this is easier to read twice than to look up.</summary>
    private const int MaxRepeated = 20;

    public override string? SinCos => null;

    /// <summary>The formulas in terms of the user's parameters, after the parts that they share.</summary>
    public List<(string Name, string Formula)> Explain(
        IReadOnlyList<Output> formulas, IReadOnlyDictionary<Expr, string> fields)
    {
        static bool IsParameter(Expr node) => node is { Op: Op.Written, Varies: false };
        var roots = formulas.Select(formula => formula.Value).ToList();
        var parameters = Graph.Order(roots, node => !IsParameter(node)).Where(IsParameter);
        var names = parameters.ToDictionary(node => node, NameOf);
        var block = new Block(this, new(names.Values), names);
        var results = block.Print(roots);
        return
        [
            .. block.Statements.Select(statement => (statement.Target["var ".Length..], statement.Value.Text)),
            .. formulas.Zip(results, (formula, result) => (formula.Name, result.Text)),
        ];

        // Parameters of one name are told apart by the numbers of their fields.
        string NameOf(Expr parameter) =>
            fields.TryGetValue(parameter, out string field) && char.IsDigit(field[^1]) ? field : parameter.Name;
    }

    public override bool Repeats(Code code) => code.Text.Length <= MaxRepeated;

    public override Code Constant(Expr constant) => constant switch
    {
        { Sort: Sort.Truth } => base.Constant(constant),
        { Value: Math.PI } => new("π"),
        _ when Literals.Ratio(constant.Value) is var (top, bottom) =>
            new($"{Literals.Digits(top)}/{Literals.Digits(bottom)}", Binding.Sum),
        _ => new(Literals.Digits(constant.Value), constant.Value < 0 ? Binding.Product : Binding.Atom),
    };

    public override Code Spell(Expr node, Code[] operands) => node.Op switch
    {
        Op.Written when node.IsOpaque && node.Operands.Count > 1 =>
            Call(node.Name, [.. operands.Where((_, index) => node[index].Varies)]),
        Op.Written => new(node.Name),
        Op.Multiply when node[0].Equals(node[1]) => new(operands[0].Within(Binding.Atom) + "²", Binding.Prefix),
        Op.Multiply or Op.Chain =>
            new($"{Factor(node[0], operands[0])}·{Factor(node[1], operands[1])}", Binding.Product),
        Op.Pow => new($"{operands[0].Within(Binding.Atom)}^{operands[1].Within(Binding.Atom)}", Binding.Prefix),
        Op.Negate => new("-" + operands[0].Within(Binding.Product), Binding.Sum),
        Op.Abs => new($"|{operands[0]}|"),
        >= Op.ToSingle => Call(node.Op.ToString().ToLowerInvariant(), operands),
        _ => base.Spell(node, operands),
    };

    private static string Factor(Expr node, Code code) =>
        code.Within(node.Op is Op.Divide or Op.Remainder ? Binding.Atom : Binding.Product);
}
