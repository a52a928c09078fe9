using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>C# on the runtime's intervals, with truth as a range within 0 to 1.</summary>
internal sealed class IntervalDialect(TypeNames types) : Dialect(types)
{
    public override string NumberType => Types["Interval"];

    public override string? SinCos => null;

    public override Code Widen(Expr node, Code code) => node switch
    {
        { Varies: true } => code,
        { Sort: Sort.Truth } => Call(NumberType + ".Of", new Code($"{code} ? 1 : 0")),
        _ => Call(NumberType + ".Of", code),
    };

    public override Code Spell(Expr node, Code[] operands)
    {
        Code[] wide = [.. operands.Select((operand, index) => Widen(node[index], operand))];
        return node.Op switch
        {
            Op.Multiply when node[0].Equals(node[1]) => Call(NumberType + ".Square", wide[0]),
            >= Op.Add and <= Op.Negate => base.Spell(node, wide),
            Op.Not => Infix([new(NumberType + ".Of(1)"), wide[0]], "-", Binding.Sum),
            Op.And => Call(NumberType + ".Min", wide),
            Op.Or => Call(NumberType + ".Max", wide),
            _ => Call($"{NumberType}.{node.Op}", wide),
        };
    }
}
