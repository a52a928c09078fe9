using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    /// <summary>The receiver of the innermost <c>?.</c>.</summary>
    private Expr? accessed;

    private static bool Same(ISymbol? a, ISymbol? b) => SymbolEqualityComparer.Default.Equals(a, b);

    /// <summary>Goes down the left operands in a loop, since a long sum nests that way.</summary>
    private Expr Binary(IBinaryOperation outermost)
    {
        var spine = new Stack<IBinaryOperation>([outermost]);
        while (spine.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false, Type.TypeKind: not TypeKind.Error } inner)
        {
            spine.Push(inner);
        }

        return spine.Aggregate(Evaluate(spine.Peek().LeftOperand), (left, binary) => binary.OperatorKind switch
        {
            BinaryOperatorKind.ConditionalAnd when left.Sort == Sort.Truth =>
                Branch(left, () => Condition(binary.RightOperand), () => Expr.False),
            BinaryOperatorKind.ConditionalOr when left.Sort == Sort.Truth =>
                Branch(left, () => Expr.True, () => Condition(binary.RightOperand)),
            _ => Operate(binary, binary.OperatorKind, binary.IsChecked, binary.LeftOperand, left, binary.RightOperand),
        });
    }

    private Expr Operate(IOperation whole, BinaryOperatorKind kind, bool isChecked, IOperation left, Expr a, IOperation right)
    {
        var b = Evaluate(right);
        return Operators.Apply(kind, whole.Type, isChecked, a, b)
            ?? OperateAsWritten(whole, kind, isChecked, (a, left.Type), (b, right.Type));
    }

    private Expr OperateAsWritten(
        IOperation whole, BinaryOperatorKind kind, bool isChecked, (Expr Value, ITypeSymbol? Type) a, (Expr Value, ITypeSymbol? Type) b)
    {
        string text =
            $"{Passed(a.Value, a.Type, whole)} {Operators.Token(kind) ?? throw Unsupported(whole)} {Passed(b.Value, b.Type, whole)}";
        return Parameter(whole.Type, "value", InContext(text, isChecked), [a.Value, b.Value], whole);
    }

    private static string InContext(string text, bool isChecked) => $"{(isChecked ? "checked" : "unchecked")}({text})";

    private Expr Unary(IUnaryOperation unary)
    {
        var a = Evaluate(unary.Operand);
        return (unary.OperatorKind, a.Sort) switch
        {
            (UnaryOperatorKind.Not, Sort.Truth) => !a,
            (UnaryOperatorKind.Plus, Sort.Number) => a,
            (UnaryOperatorKind.Minus, Sort.Number) when unary.Type.IsReal() => Expr.Apply(Op.Negate, a),
            (UnaryOperatorKind.Minus, Sort.Number) => Operators.Apply(BinaryOperatorKind.Subtract, unary.Type, unary.IsChecked, 0, a)
                ?? OperateAsWritten(unary, BinaryOperatorKind.Subtract, unary.IsChecked, (0, unary.Type), (a, unary.Type)),
            _ => throw Unsupported(unary),
        };
    }

    private Expr Convert(IConversionOperation conversion)
    {
        if (conversion.Operand.ConstantValue is { HasValue: true, Value: null })
        {
            return Constant(null, conversion);
        }

        var value = Evaluate(conversion.Operand);

        // An operand with no type of its own, such as new(…), a collection or a throw, is already what is wanted.
        return conversion.IsTryCast ? throw Unsupported(conversion)
            : state is null ? value
            : Convert(value, conversion.Operand.Type ?? conversion.Type, conversion.Type, conversion.IsChecked, conversion);
    }

    private Expr Convert(Expr value, ITypeSymbol? from, ITypeSymbol? to, bool isChecked, IOperation place)
    {
        if (Same(from, to))
        {
            return value;
        }

        if (value.Op == Op.Tuple && from is { IsTupleType: true } && to is { IsTupleType: true }
            && (from.Parts(), to.Parts()) is ({ } old, { } parts))
        {
            return Expr.Tuple(parts.Select((part, index) => Convert(value[index], old[index].Type, part.Type, isChecked, place)));
        }

        return to.Primitive() switch
        {
            _ when value.Sort != Sort.Number => AsWritten(),
            SpecialType.System_Double => value,
            SpecialType.System_Single => Expr.Apply(Op.ToSingle, value),
            SpecialType.System_Int32 when !from.IsReal() => value,
            SpecialType.System_Int32 when !isChecked && (value.Varies || value.IsConstant) => Operators.ToInt(value),
            _ => AsWritten(),
        };

        Expr AsWritten() =>
            Parameter(to, value.Name, InContext($"({Nameable(to, place)}){Passed(value, from, place)}", isChecked), [value], place);
    }

    private Expr Coalesce(ICoalesceOperation coalesce)
    {
        var value = Evaluate(coalesce.Value);
        return Branch(IsPresent(value, coalesce.Value), () => Convert(value, coalesce.Value.Type, coalesce.Type, false, coalesce),
            () => Evaluate(coalesce.WhenNull));
    }

    private Expr Access(IConditionalAccessOperation access)
    {
        var (receiver, outer) = (Evaluate(access.Operation), accessed);
        accessed = access.Operation.Type is { IsReferenceType: true } && access.Type is not null ? receiver : throw Unsupported(access);
        var value = Branch(
            IsPresent(receiver, access.Operation),
            () => Convert(Evaluate(access.WhenNotNull), access.WhenNotNull.Type, access.Type, false, access),
            () => Constant(null, access));
        accessed = outer;
        return value;
    }

    private Expr IsPresent(Expr value, IOperation source) =>
        Expr.Written(Sort.Truth, "present", $"{Passed(value, source.Type, source)} is not null", value);
}
