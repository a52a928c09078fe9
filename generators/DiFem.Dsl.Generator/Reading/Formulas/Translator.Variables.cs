using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    private static bool IsSequence(ITypeSymbol? type) => type is IArrayTypeSymbol { Rank: 1 }
        or INamedTypeSymbol
    {
        Name: "Span" or "ReadOnlySpan",
        ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true }
    };

    private Expr Variable(ISymbol variable, IOperation reference) =>
        Live.Variables.TryGetValue(variable, out var value) ? value
        : variable is IParameterSymbol parameter ? Captured(parameter, reference)
        : throw Unsupported(reference);

    private void Set(ISymbol variable, Expr value) => state = Live with { Variables = Live.Variables.SetItem(variable, value) };

    private void Declare(ILocalSymbol local, IOperation? initializer)
    {
        if (initializer is not null)
        {
            Set(local, Evaluate(initializer));
        }
    }

    private Expr Assign(IAssignmentOperation assignment)
    {
        var (value, type) = assignment switch
        {
            ICompoundAssignmentOperation { InConversion.IsIdentity: true, OutConversion.IsIdentity: true, OperatorMethod: null } compound =>
                (
                Operate(compound, compound.OperatorKind, compound.IsChecked, compound.Target, Evaluate(compound.Target), compound.Value),
                compound.Type),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation =>
                (Evaluate(assignment.Value), assignment.Value.Type),
            _ => throw Unsupported(assignment),
        };
        return Store(assignment.Target, value, type);
    }

    private Expr Increment(IIncrementOrDecrementOperation step)
    {
        var before = Evaluate(step.Target);
        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var after = Types.SortOf(step.Type) == Sort.Number ? Operators.Apply(kind, step.Type, step.IsChecked, before, Expr.One) : null;
        after ??= step.Type.IsInt() ? OperateAsWritten(step, kind, step.IsChecked, (before, step.Type), (Expr.One, step.Type)) : null;
        Store(step.Target, after ?? throw Unsupported(step), step.Type);
        return step.IsPostfix ? before : after;
    }

    /// <summary>Assigns to local variables, and returns the value as converted for them.</summary>
    private Expr Store(IOperation target, Expr value, ITypeSymbol? type)
    {
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return Store(declaration.Expression, value, type);
            case IDiscardOperation:
                return value;
            case ITupleOperation tuple when value.Op == Op.Tuple && type.Parts() is { } parts:
                return Expr.Tuple(tuple.Elements.Select((element, index) => Store(element, value[index], parts[index].Type)));
            case ILocalReferenceOperation { Local: var local }:
                return Keep(local, local.Type);
            case IVariableDeclaratorOperation { Symbol: { IsRef: false } local }:
                return Keep(local, local.Type);
            case IParameterReferenceOperation { Parameter: var parameter } when parameter.ContainingSymbol.Name != ".ctor":
                return Keep(parameter, parameter.Type);
            default:
                throw UntranslatableException.At(target, "is assigned, and is not a local variable", hasEffect: true);
        }

        Expr Keep(ISymbol variable, ITypeSymbol declared)
        {
            var converted = Convert(value, type, declared, false, target);
            Set(variable, converted);
            return converted;
        }
    }
}
