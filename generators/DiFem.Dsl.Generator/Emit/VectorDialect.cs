using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>C# on <c>Vector&lt;double&gt;</c>, with truth as a mask.</summary>
internal sealed class VectorDialect(TypeNames types) : Dialect(types)
{
    private readonly SortedDictionary<Op, int> laneByLane = [];

    public override string NumberType => Vector + "<double>";

    /// <summary>The operations that were used although vectors lack them, with their numbers of operands.</summary>
    public IReadOnlyDictionary<Op, int> LaneByLane => laneByLane;

    private string Vector => Types["Vector"];

    public override string SinCos => Types["Lanes"] + ".SinCos";

    public override Code Widen(Expr node, Code code) => node switch
    {
        { Varies: true } => code,
        { Sort: Sort.Truth } => Call(Vector + ".Create", new Code($"{code} ? -1L : 0L")),
        _ => Call(Vector + ".Create", code),
    };

    public override Code Spell(Expr node, Code[] operands)
    {
        Code[] wide = [.. operands.Select((operand, index) => Widen(node[index], operand))];
        return node.Op switch
        {
            Op.Multiply => base.Spell(node, operands),
            Op.Divide => base.Spell(node, [wide[0], operands[1]]),
            Op.Select when !node[0].Varies => base.Spell(node, [operands[0], wide[1], wide[2]]),
            Op.Written or Op.Add or Op.Subtract or Op.Negate or Op.And or Op.Or => base.Spell(node, wide),
            Op.Not => Prefix("~", wide[0]),
            Op.Chain => Call(Vector + ".AndNot", Infix(operands, "*", Binding.Product),
                Call(Vector + ".Equals<double>", wide[0], new(NumberType + ".Zero"))),
            Op.Select => Call(Vector + ".ConditionalSelect", wide),
            Op.Less => Call(Vector + ".LessThan", wide),
            Op.LessOrEqual => Call(Vector + ".LessThanOrEqual", wide),
            Op.Equal => Call(Vector + ".Equals", wide),
            Op.Sin or Op.Cos => new($"{Call(SinCos, wide)}.{node.Op}"),
            Op.Exp => Call(Types["Lanes"] + ".Exp", wide),
            Op.Sqrt => Call(Vector + ".SquareRoot", wide),
            (>= Op.Abs and <= Op.FusedMultiplyAdd) or Op.Hypot or Op.Log or Op.Log2 =>
                Call($"{Vector}.{node.Op}", wide),
            _ => ByLane(node.Op, wide),
        };
    }

    private Code ByLane(Op op, Code[] operands)
    {
        laneByLane[op] = operands.Length;
        return Call(op + "ByLane", operands);
    }
}
