using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>C#'s built-in operators, on numbers held as doubles. Null means that no translation is exact.</summary>
internal static class Operators
{
    public static Expr? Apply(BinaryOperatorKind kind, ITypeSymbol? type, bool isChecked, Expr a, Expr b)
    {
        if (a.Sort != b.Sort || a.Sort == Sort.Object)
        {
            return null;
        }

        if (a.Sort == Sort.Truth)
        {
            return Logical(kind, a, b);
        }

        return Comparison(kind, a, b) ?? type.Primitive() switch
        {
            SpecialType.System_Double => Real(kind, a, b),

            // A double has more than twice a float's digits, so rounding twice gives the float operation's own result.
            SpecialType.System_Single => Real(kind, a, b) is { } wide ? Expr.Apply(Op.ToSingle, wide) : null,
            SpecialType.System_Int32 when a.IsConstant && b.IsConstant =>
                Folded(kind, isChecked, (int)a.Value, (int)b.Value),
            SpecialType.System_Int32 when !isChecked && (a.Varies || b.Varies) => Integer(kind, a, b),
            _ => null,
        };
    }

    /// <summary>The cast to int, which saturates and takes NaN to 0.</summary>
    public static Expr ToInt(Expr a)
    {
        var clamped = Expr.Apply(Op.Min, Expr.Apply(Op.Max, Expr.Apply(Op.Truncate, a), int.MinValue), int.MaxValue);
        return Expr.Select(Expr.Apply(Op.Equal, a, a), Unsigned(clamped), 0);
    }

    public static string? Token(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Add => "+",
        BinaryOperatorKind.Subtract => "-",
        BinaryOperatorKind.Multiply => "*",
        BinaryOperatorKind.Divide => "/",
        BinaryOperatorKind.Remainder => "%",
        BinaryOperatorKind.LeftShift => "<<",
        BinaryOperatorKind.RightShift => ">>",
        BinaryOperatorKind.And => "&",
        BinaryOperatorKind.Or => "|",
        BinaryOperatorKind.ExclusiveOr => "^",
        BinaryOperatorKind.Equals => "==",
        BinaryOperatorKind.NotEquals => "!=",
        BinaryOperatorKind.LessThan => "<",
        BinaryOperatorKind.LessThanOrEqual => "<=",
        BinaryOperatorKind.GreaterThan => ">",
        BinaryOperatorKind.GreaterThanOrEqual => ">=",
        _ => null,
    };

    private static Expr? Logical(BinaryOperatorKind kind, Expr a, Expr b) => kind switch
    {
        BinaryOperatorKind.And => a & b,
        BinaryOperatorKind.Or => a | b,
        BinaryOperatorKind.Equals => Expr.Select(a, b, !b),
        BinaryOperatorKind.NotEquals or BinaryOperatorKind.ExclusiveOr => Expr.Select(a, !b, b),
        _ => null,
    };

    private static Expr? Comparison(BinaryOperatorKind kind, Expr a, Expr b) => kind switch
    {
        BinaryOperatorKind.LessThan => Expr.Apply(Op.Less, a, b),
        BinaryOperatorKind.GreaterThan => Expr.Apply(Op.Less, b, a),
        BinaryOperatorKind.LessThanOrEqual => Expr.Apply(Op.LessOrEqual, a, b),
        BinaryOperatorKind.GreaterThanOrEqual => Expr.Apply(Op.LessOrEqual, b, a),
        BinaryOperatorKind.Equals => Expr.Apply(Op.Equal, a, b),
        BinaryOperatorKind.NotEquals => !Expr.Apply(Op.Equal, a, b),
        _ => null,
    };

    private static Expr? Real(BinaryOperatorKind kind, Expr a, Expr b) => kind switch
    {
        BinaryOperatorKind.Add => Expr.Apply(Op.Add, a, b),
        BinaryOperatorKind.Subtract => Expr.Apply(Op.Subtract, a, b),
        BinaryOperatorKind.Multiply => Expr.Apply(Op.Multiply, a, b),
        BinaryOperatorKind.Divide => Expr.Apply(Op.Divide, a, b),
        BinaryOperatorKind.Remainder => Expr.Apply(Op.Remainder, a, b),
        _ => null,
    };

    private static Expr? Folded(BinaryOperatorKind kind, bool isChecked, long a, long b)
    {
        bool divides = b != 0 && (a, b) != (int.MinValue, -1);
        long? exact = kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide when divides => a / b,
            BinaryOperatorKind.Remainder when divides => a % b,
            BinaryOperatorKind.LeftShift => (int)a << (int)b,
            BinaryOperatorKind.RightShift => (int)a >> (int)b,
            BinaryOperatorKind.And => a & b,
            BinaryOperatorKind.Or => a | b,
            BinaryOperatorKind.ExclusiveOr => a ^ b,
            _ => null,
        };
        return exact is not { } value || (isChecked && value != (int)value) ? null : (Expr)(int)value;
    }

    private static Expr? Integer(BinaryOperatorKind kind, Expr a, Expr b) => kind switch
    {
        BinaryOperatorKind.Add or BinaryOperatorKind.Subtract => Wrapped(Real(kind, a, b)!),
        BinaryOperatorKind.Multiply => Wrapped(Unsigned(Product(a, b))),

        // Any other divisor may throw.
        BinaryOperatorKind.Divide when b is { IsConstant: true, Value: not (0 or -1) } =>
            Unsigned(Expr.Apply(Op.Truncate, Real(kind, a, b)!)),
        BinaryOperatorKind.Remainder when b is { IsConstant: true, Value: not (0 or -1) } =>
            Unsigned(Real(kind, a, b)!),
        _ => null,
    };

    /// <summary>The product modulo 2³², by halves of b unless it is sure to fit in a double.</summary>
    private static Expr Product(Expr a, Expr b)
    {
        const double Half = 65536;
        if ((a.IsConstant && Math.Abs(a.Value) <= Half) || (b.IsConstant && Math.Abs(b.Value) <= Half))
        {
            return Expr.Apply(Op.Multiply, a, b);
        }

        var high = Expr.Apply(Op.Floor, Expr.Apply(Op.Divide, b, Half));
        var low = Expr.Apply(Op.Subtract, b, Expr.Apply(Op.Multiply, Half, high));
        var upper = Expr.Apply(Op.Multiply, Half, Wrapped(Expr.Apply(Op.Multiply, a, high)));
        return Expr.Apply(Op.Add, Expr.Apply(Op.Multiply, a, low), upper);
    }

    private static Expr Wrapped(Expr a)
    {
        const double Range = 4294967296;
        var turns = Expr.Apply(Op.Floor, Expr.Apply(Op.Divide, Expr.Apply(Op.Add, a, Range / 2), Range));
        return Expr.Apply(Op.Subtract, a, Expr.Apply(Op.Multiply, Range, turns));
    }

    /// <summary>Integers have no −0.</summary>
    private static Expr Unsigned(Expr a) => Expr.Apply(Op.Add, a, 0);
}
