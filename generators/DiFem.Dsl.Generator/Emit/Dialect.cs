using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>How tightly a piece of code holds together.</summary>
internal enum Binding
{
    Conditional, Or, And, Comparison, Sum, Product, Prefix, Atom,
}

/// <summary>The text of an expression.</summary>
internal readonly record struct Code(string Text, Binding Binding = Binding.Atom)
{
    public string Within(Binding binding) => Binding < binding ? $"({Text})" : Text;

    public override string ToString() => Text;
}

/// <summary>One way to spell expressions. This one is C# on doubles.</summary>
internal class Dialect(TypeNames types)
{
    public virtual string NumberType => "double";

    protected TypeNames Types => types;

    /// <summary>The call that gives the sine and the cosine together, if there is one.</summary>
    public virtual string? SinCos => types["Math"] + ".SinCos";

    /// <summary>Whether a value that is used more than once may be written out each time.</summary>
    public virtual bool Repeats(Code code) => false;

    public virtual Code Constant(Expr constant)
    {
        if (constant.Sort == Sort.Truth)
        {
            return new(constant.Is(1) ? "true" : "false");
        }

        if (Literals.Ratio(constant.Value) is var (top, bottom))
        {
            return new($"{Literals.Number(top)} / {Literals.Digits(bottom)}", Binding.Product);
        }

        string text = Literals.Number(constant.Value);
        return constant.Value switch
        {
            Math.PI => new($"{types["Math"]}.PI"),
            2 * Math.PI => new($"{types["Math"]}.Tau"),
            _ => new(text, text[0] == '-' ? Binding.Prefix : Binding.Atom),
        };
    }

    /// <summary>A value in this dialect's own type. One that does not vary is a plain double until then.</summary>
    public virtual Code Widen(Expr node, Code code) => code;

    public virtual Code Spell(Expr node, Code[] operands) => node.Op switch
    {
        Op.Written => Fill(node.Text, operands),
        Op.Add => Infix(operands, "+", Binding.Sum),
        Op.Subtract => Infix(operands, "-", Binding.Sum),
        Op.Multiply => Infix(operands, "*", Binding.Product),
        Op.Divide => Infix(operands, "/", Binding.Product),
        Op.Remainder => Infix(operands, "%", Binding.Product),
        Op.Less => Infix(operands, "<", Binding.Comparison),
        Op.LessOrEqual => Infix(operands, "<=", Binding.Comparison),
        Op.Equal when node[0].Equals(node[1]) => Prefix("!", Call("double.IsNaN", operands[0])),
        Op.Equal => Infix(operands, "==", Binding.Comparison),
        Op.And => Infix(operands, "&", Binding.And),
        Op.Or => Infix(operands, "|", Binding.Or),
        Op.Negate => Prefix("-", operands[0]),
        Op.Not => Prefix("!", operands[0]),
        Op.ToSingle => Prefix("(double)(float)", operands[0]),
        Op.Select => Conditional(operands[0], operands[1], operands[2]),
        Op.Chain => Conditional(new($"{operands[0]} == 0"), new("0.0"), Infix(operands, "*", Binding.Product)),
        Op.Hypot or Op.SinPi or Op.CosPi => Call($"double.{node.Op}", operands),
        _ => Call($"{types["Math"]}.{node.Op}", operands),
    };

    protected static Code Call(string function, params Code[] arguments) =>
        new($"{function}({string.Join(", ", arguments)})");

    protected static Code Prefix(string token, Code operand) =>
        new(token + operand.Within(Binding.Atom), Binding.Prefix);

    /// <summary>Keeps the grouping, which rounding makes part of the meaning.</summary>
    protected static Code Infix(Code[] operands, string token, Binding binding) =>
        new($"{operands[0].Within(binding)} {token} {operands[1].Within(binding + 1)}", binding);

    private static Code Conditional(Code condition, Code then, Code otherwise) =>
        new($"{condition.Within(Binding.Or)} ? {then.Within(Binding.Or)} : {otherwise}", Binding.Conditional);

    private static Code Fill(string template, Code[] operands)
    {
        string[] pieces = template.Split(Expr.Hole);
        var rest = operands.Select((operand, index) => operand.Within(Binding.Atom) + pieces[index + 1]);
        return new(pieces[0] + string.Concat(rest), Binding.Conditional);
    }
}
