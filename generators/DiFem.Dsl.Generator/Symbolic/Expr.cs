namespace DiFem.Generator.Symbolic;

/// <summary>
/// A node of an immutable expression graph. Nodes of the same structure are equal, which shares common subexpressions
/// and lets the compiler cache models. <see cref="Apply"/> keeps the exact meaning of C#; the operators do algebra.
/// </summary>
internal sealed partial class Expr : IEquatable<Expr>
{
    /// <summary>Stands for the next operand in the text of an <see cref="Op.Written"/> node.</summary>
    public const char Hole = '\0';

    public static readonly Expr Zero = 0, One = 1, True = Truth(true), False = Truth(false);

    public static readonly Expr X = Variable("x"), Y = Variable("y"), Nx = Variable("nx"), Ny = Variable("ny");

    private readonly Fingerprint fingerprint;

    private Expr(
        Op op, Sort sort, Expr[] operands, double value = 0, string text = "", string name = "", bool opaque = false)
    {
        Op = op;
        Sort = sort;
        Operands = operands;
        Value = value;
        Text = text;
        Name = name;
        Varies = op == Op.Variable;
        IsOpaque = opaque;

        var kind = default(Fingerprint).With((ulong)op << 8 | (ulong)sort);
        fingerprint = op switch
        {
            Op.Variable or Op.Written => kind.With(text).With(name),
            Op.Constant => kind.With((ulong)BitConverter.DoubleToInt64Bits(value)),
            _ => kind,
        };
        foreach (var operand in operands)
        {
            fingerprint = fingerprint.With(operand.fingerprint);
            Varies |= operand.Varies;
            IsOpaque |= operand.IsOpaque;
        }
    }

    public Op Op { get; }

    public Sort Sort { get; }

    public IReadOnlyList<Expr> Operands { get; }

    public double Value { get; }

    public string Text { get; }

    /// <summary>What a reader would call a variable or a written node.</summary>
    public string Name { get; }

    /// <summary>Whether the value depends on a variable, rather than on constants and parameters alone.</summary>
    public bool Varies { get; }

    /// <summary>Whether the user's code is called at each point.</summary>
    public bool IsOpaque { get; }

    public bool IsConstant => Op == Op.Constant;

    public Expr this[int index] => Operands[index];

    public static implicit operator Expr(double value) => new(Op.Constant, Sort.Number, [], value);

    public static Expr Truth(bool value) => new(Op.Constant, Sort.Truth, [], value ? 1 : 0);

    public static Expr Variable(string name) => new(Op.Variable, Sort.Number, [], name: name);

    public static Expr Tuple(params IEnumerable<Expr> items) => new(Op.Tuple, Sort.Object, [.. items]);

    public static Expr Written(Sort sort, string name, string text, params Expr[] operands) =>
        new(Op.Written, sort, operands, 0, text, name);

    public static Expr Opaque(Sort sort, string name, string text, params Expr[] operands) =>
        new(Op.Written, sort, operands, 0, text, name, opaque: true);

    /// <summary>The operation, simplified only in ways that change no bit of any result.</summary>
    public static Expr Apply(Op op, params Expr[] operands)
    {
        var sort = op switch
        {
            >= Op.Less and <= Op.Or => Sort.Truth,
            Op.Select => operands[1].Sort,
            _ => Sort.Number,
        };
        var first = operands[0];
        var second = operands[Math.Min(1, operands.Length - 1)];
        var last = operands[^1];
        if (op < Op.FusedMultiplyAdd && Array.TrueForAll(operands, operand => operand.IsConstant))
        {
            return new(Op.Constant, sort, [], Arithmetic.Evaluate(op, first.Value, second.Value, last.Value));
        }

        return Shortcut(op, first, second, last) ?? new(op, sort, operands);
    }

    public static Expr Select(Expr condition, Expr then, Expr otherwise) =>
        Apply(Op.Select, condition, then, otherwise);

    public static Expr operator !(Expr a) => Apply(Op.Not, a);

    public static Expr operator &(Expr a, Expr b) => Apply(Op.And, a, b);

    public static Expr operator |(Expr a, Expr b) => Apply(Op.Or, a, b);

    public bool Is(double value) => IsConstant && Value == value;

    public Expr With(Expr[] operands) => Op switch
    {
        _ when operands.SequenceEqual(Operands) => this,
        Op.Written or Op.Tuple => new(Op, Sort, operands, 0, Text, Name, IsOpaque),
        _ => Apply(Op, operands),
    };

    public bool Equals(Expr? other) => other is not null && fingerprint == other.fingerprint;

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => (int)fingerprint.Low;

    private static Expr? Shortcut(Op op, Expr a, Expr b, Expr c) => op switch
    {
        Op.Multiply or Op.Divide or Op.Pow when b.Is(1) => a,
        Op.Multiply when a.Is(1) => b,
        Op.Pow when b.Is(0) => One,
        Op.Negate or Op.Not when a.Op == op => a[0],
        Op.Min or Op.Max or Op.And or Op.Or when a.Equals(b) => a,
        Op.And or Op.Or when a.IsConstant => a.Is(1) == (op == Op.And) ? b : a,
        Op.And or Op.Or when b.IsConstant => Apply(op, b, a),
        Op.And or Op.Or when a.Equals(!b) => Truth(op == Op.Or),
        Op.Select when a.IsConstant => a.Is(1) ? b : c,
        Op.Select when b.Equals(c) => b,
        Op.Select when a.Op == Op.Not => Select(a[0], c, b),
        Op.Select when b.Sort == Sort.Truth && b.Is(1) => a | c,
        Op.Select when b.Sort == Sort.Truth => c.Is(1) ? !a | b : (a & b) | (!a & c),
        _ => null,
    };
}
