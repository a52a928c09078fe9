using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Mathematics, for documentation comments.</summary>
internal sealed class Notation(TypeNames types) : Dialect(types)
{
    public override string? SinCos => null;

    public override bool Repeats(Code code) => code.Text.Length <= 20;

    public override Code Constant(Expr constant) => constant.Is(Math.PI) ? new("π")
        : constant.Sort == Sort.Truth ? base.Constant(constant)
        : new(Literals.Digits(constant.Value), constant.Value < 0 ? Binding.Product : Binding.Atom);

    public override Code Spell(Expr node, Code[] operands) => node.Op switch
    {
        Op.Written when node.IsOpaque && node.Operands.Count > 1 => Call(node.Name, [.. operands.Where((_, index) => node[index].Varies)]),
        Op.Written => new(node.Name),
        Op.Multiply when node[0].Equals(node[1]) => new(operands[0].Within(Binding.Atom) + "²", Binding.Prefix),
        Op.Multiply or Op.Chain => new($"{Factor(node[0], operands[0])}·{Factor(node[1], operands[1])}", Binding.Product),
        Op.Pow => new($"{operands[0].Within(Binding.Atom)}^{operands[1].Within(Binding.Atom)}", Binding.Prefix),
        Op.Negate => new("-" + operands[0].Within(Binding.Product), Binding.Sum),
        Op.Abs => new($"|{operands[0]}|"),
        >= Op.ToSingle => Call(node.Op.ToString().ToLowerInvariant(), operands),
        _ => base.Spell(node, operands),
    };

    private static string Factor(Expr node, Code code) =>
        code.Within(node.Op is Op.Divide or Op.Remainder ? Binding.Atom : Binding.Product);
}
