using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>A value with the C# type that it has, which the graph does not keep.</summary>
internal readonly record struct Typed(Expr Value, ITypeSymbol? Type);

/// <summary>Evaluates operators and conversions.</summary>
internal sealed class OperatorEvaluator(Evaluator evaluator, Flow flow, WrittenCode written)
{
    private readonly Stack<Expr> accessed = [];

    /// <summary>The receiver of the innermost <c>?.</c>.</summary>
    public Expr Accessed => accessed.Peek();

    /// <summary>Goes down the left operands in a loop, since a long sum nests that way.</summary>
    public Expr Binary(IBinaryOperation outermost)
    {
        var spine = new Stack<IBinaryOperation>([outermost]);
        while (spine.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } inner
            && inner.Type is { TypeKind: not TypeKind.Error })
        {
            spine.Push(inner);
        }

        return spine.Aggregate(evaluator.Evaluate(spine.Peek().LeftOperand), Continue);
    }

    public Expr Operate(IOperation whole, BinaryOperatorKind kind, bool isChecked, Typed a, Typed b)
    {
        if (Operators.Apply(kind, whole.Type, isChecked, a.Value, b.Value) is { } exact)
        {
            return exact;
        }

        string token = Operators.Token(kind) ?? throw UntranslatableException.Unsupported(whole);
        string text = Spelling.InContext($"{Operand(a, whole)} {token} {Operand(b, whole)}", isChecked);
        return written.Guarded(whole.Type, "value", text, [a.Value, b.Value], whole);
    }

    public Expr Unary(IUnaryOperation unary)
    {
        var a = evaluator.Evaluate(unary.Operand);
        return (unary.OperatorKind, a.Sort) switch
        {
            (UnaryOperatorKind.Not, Sort.Truth) => !a,
            (UnaryOperatorKind.Plus, Sort.Number) => a,
            (UnaryOperatorKind.Minus, Sort.Number) when unary.Type.IsReal() => Expr.Apply(Op.Negate, a),
            (UnaryOperatorKind.Minus, Sort.Number) =>
                Operate(unary, BinaryOperatorKind.Subtract, unary.IsChecked, new(0, unary.Type), new(a, unary.Type)),
            _ => throw UntranslatableException.Unsupported(unary),
        };
    }

    public Expr Convert(IConversionOperation conversion)
    {
        if (conversion.Operand.ConstantValue is { HasValue: true, Value: null })
        {
            return written.Constant(null, conversion);
        }

        var value = evaluator.Evaluate(conversion.Operand);
        if (conversion.IsTryCast)
        {
            throw UntranslatableException.Unsupported(conversion);
        }

        // An operand with no type of its own, such as new(…), a collection or a throw, is already what is wanted.
        var operand = new Typed(value, conversion.Operand.Type ?? conversion.Type);
        return flow.IsReachable ? Convert(operand, conversion.Type, conversion, conversion.IsChecked) : value;
    }

    public Expr Convert(Typed operand, ITypeSymbol? to, IOperation place, bool isChecked = false)
    {
        var (value, from) = operand;
        if (from.IsSame(to))
        {
            return value;
        }

        bool areTuples = value.Op == Op.Tuple && from is { IsTupleType: true } && to is { IsTupleType: true };
        if (areTuples && from.Parts() is { } oldParts && to.Parts() is { } newParts)
        {
            var parts = oldParts.Select((part, index) => new Typed(value[index], part.Type));
            return Expr.Tuple(parts.Select((part, index) => Convert(part, newParts[index].Type, place, isChecked)));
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

        Expr AsWritten()
        {
            string cast = $"({written.Spelling.Type(to, place)}){Operand(operand, place)}";
            return written.Guarded(to, value.Name, Spelling.InContext(cast, isChecked), [value], place);
        }
    }

    public Expr Coalesce(ICoalesceOperation coalesce)
    {
        var value = Evaluate(coalesce.Value);
        return flow.Branch(
            IsPresent(value, coalesce.Value),
            () => Convert(value, coalesce.Type, coalesce),
            () => evaluator.Evaluate(coalesce.WhenNull));
    }

    public Expr Access(IConditionalAccessOperation access)
    {
        var receiver = Evaluate(access.Operation);
        if (receiver.Type is not { IsReferenceType: true } || access.Type is null)
        {
            throw UntranslatableException.Unsupported(access);
        }

        accessed.Push(receiver.Value);
        var value = flow.Branch(
            IsPresent(receiver, access.Operation),
            () => Convert(Evaluate(access.WhenNotNull), access.Type, access),
            () => written.Constant(null, access));
        accessed.Pop();
        return value;
    }

    public Typed Evaluate(IOperation operation) => new(evaluator.Evaluate(operation), operation.Type);

    private Expr Continue(Expr left, IBinaryOperation binary)
    {
        Expr Right() => evaluator.Condition(binary.RightOperand);
        var a = new Typed(left, binary.LeftOperand.Type);
        return (binary.OperatorKind, left.Sort) switch
        {
            (BinaryOperatorKind.ConditionalAnd, Sort.Truth) => flow.Branch(left, Right, () => Expr.False),
            (BinaryOperatorKind.ConditionalOr, Sort.Truth) => flow.Branch(left, () => Expr.True, Right),
            _ => Operate(binary, binary.OperatorKind, binary.IsChecked, a, Evaluate(binary.RightOperand)),
        };
    }

    private string Operand(Typed operand, IOperation place) =>
        written.Spelling.Operand(operand.Value, operand.Type, place);

    private Expr IsPresent(Typed operand, IOperation place) =>
        Expr.Written(Sort.Truth, "present", $"{Operand(operand, place)} is not null", operand.Value);
}
