namespace DiFem.Generator.Symbolic;

/// <summary>
/// A node of an immutable expression graph. Nodes of the same structure are equal, which shares common subexpressions and lets
/// the compiler cache models. <see cref="Apply"/> keeps the exact meaning of C#; the operators do algebra.
/// </summary>
internal sealed partial class Expr : IEquatable<Expr>
{
    /// <summary>Stands for the next operand in the text of an <see cref="Op.Written"/> node.</summary>
    public const char Hole = '\0';

    public static readonly Expr Zero = 0, One = 1, True = Truth(true), False = Truth(false);

    public static readonly Expr X = Variable("x"), Y = Variable("y"), Nx = Variable("nx"), Ny = Variable("ny");

    private readonly Fingerprint fingerprint;

    private Expr(Op op, Sort sort, Expr[] operands, double value = 0, string text = "", string name = "", bool opaque = false)
    {
        (Op, Sort, Operands, Value, Text, Name, Varies, IsOpaque) = (op, sort, operands, value, text, name, op == Op.Variable, opaque);
        fingerprint = default(Fingerprint).With((ulong)op << 8 | (ulong)sort);
        fingerprint = op is Op.Variable or Op.Written ? fingerprint.With(text).With(name) : fingerprint;
        fingerprint = op is Op.Constant ? fingerprint.With((ulong)BitConverter.DoubleToInt64Bits(value)) : fingerprint;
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
        var sort = op is >= Op.Less and <= Op.Or ? Sort.Truth : op is Op.Select ? operands[1].Sort : Sort.Number;
        if (op < Op.FusedMultiplyAdd && Array.TrueForAll(operands, operand => operand.IsConstant))
        {
            double value = Arithmetic.Evaluate(op, operands[0].Value, operands.ElementAtOrDefault(1)?.Value ?? 0, operands[^1].Value);
            return new(Op.Constant, sort, [], value);
        }

        return Shortcut(op, operands[0], operands[Math.Min(1, operands.Length - 1)], operands[^1]) ?? new(op, sort, operands);
    }

    public static Expr Select(Expr condition, Expr then, Expr otherwise) => Apply(Op.Select, condition, then, otherwise);

    public static Expr operator !(Expr a) => Apply(Op.Not, a);

    public static Expr operator &(Expr a, Expr b) => Apply(Op.And, a, b);

    public static Expr operator |(Expr a, Expr b) => Apply(Op.Or, a, b);

    public bool Is(double value) => IsConstant && Value == value;

    public Expr With(Expr[] operands) =>
        operands.SequenceEqual(Operands) ? this
        : Op is Op.Written or Op.Tuple ? new(Op, Sort, operands, 0, Text, Name, IsOpaque)
        : Apply(Op, operands);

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
        Op.Select when b.Sort == Sort.Truth => b.Is(1) ? a | c : c.Is(1) ? !a | b : (a & b) | (!a & c),
        _ => null,
    };
}
