using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Reads and assigns local variables and parameters. An assignment to anything else is refused.</summary>
internal sealed class VariableEvaluator(
    Evaluator evaluator, OperatorEvaluator operators, Frame frame, Flow flow, WrittenCode written)
{
    public Expr Read(ISymbol variable, IOperation reference)
    {
        if (flow.Live.Read(frame.StorageOf(variable)) is { } value)
        {
            return value;
        }

        return variable is IParameterSymbol parameter
            ? written.Captured(parameter, frame.Self, reference)
            : throw UntranslatableException.Unsupported(reference);
    }

    /// <summary>Null if nothing has been stored there.</summary>
    public Expr? Read(Storage storage) => flow.Live.Read(storage);

    public void Write(ISymbol variable, Expr value) => flow.State = flow.Live.Write(frame.StorageOf(variable), value);

    /// <summary>Null unless the operation names a variable, or an item of a tuple in one.</summary>
    public Storage? StorageOf(IOperation operation) => operation switch
    {
        IDeclarationExpressionOperation declaration => StorageOf(declaration.Expression),
        ILocalReferenceOperation { Local: { IsConst: false } local } => frame.StorageOf(local),
        IVariableDeclaratorOperation { Symbol: { IsRef: false } local } => frame.StorageOf(local),
        IParameterReferenceOperation { Parameter: { ContainingSymbol.Name: not ".ctor" } parameter } =>
            frame.StorageOf(parameter),
        IFieldReferenceOperation { Instance: { Type.IsTupleType: true } tuple } item =>
            StorageOfItem(tuple, item.Field),
        _ => null,
    };

    public Expr Assign(IAssignmentOperation assignment)
    {
        switch (assignment)
        {
            case ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation:
                return Store(assignment.Target, operators.Evaluate(assignment.Value));
            case ICompoundAssignmentOperation { OperatorMethod: null } compound
                when compound.InConversion.IsIdentity && compound.OutConversion.IsIdentity:
                var before = operators.Evaluate(compound.Target);
                var operand = operators.Evaluate(compound.Value);
                var after = operators.Operate(compound, compound.OperatorKind, compound.IsChecked, before, operand);
                return Store(compound.Target, new(after, compound.Type));
            default:
                throw UntranslatableException.Unsupported(assignment);
        }
    }

    public Expr Increment(IIncrementOrDecrementOperation step)
    {
        var before = evaluator.Evaluate(step.Target);
        if (!step.Type.IsInt() && !step.Type.IsReal())
        {
            throw UntranslatableException.Unsupported(step);
        }

        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var after = operators.Operate(step, kind, step.IsChecked, new(before, step.Type), new(Expr.One, step.Type));
        Store(step.Target, new(after, step.Type));
        return step.IsPostfix ? before : after;
    }

    /// <summary>Returns the value as converted for the target.</summary>
    public Expr Store(IOperation target, Typed source)
    {
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return Store(declaration.Expression, source);
            case IDiscardOperation:
                return source.Value;
            case ITupleOperation tuple when source.Value.Op == Op.Tuple && source.Type.Parts() is { } parts:
                var items = parts.Select((part, index) => new Typed(source.Value[index], part.Type));
                return Expr.Tuple(tuple.Elements.Zip(items, Store));
        }

        if (StorageOf(target) is not { } storage)
        {
            throw UntranslatableException.At(target, "is assigned, and is not a local variable", hasEffect: true);
        }

        var type = target is IVariableDeclaratorOperation declarator ? declarator.Symbol.Type : target.Type;
        var converted = operators.Convert(source, type, target);
        flow.State = flow.Live.Write(storage, converted);
        return converted;
    }

    private Storage? StorageOfItem(IOperation tuple, IFieldSymbol item)
    {
        int index = tuple.Type.IndexOfPart(item);
        return index >= 0 && StorageOf(tuple) is { } whole && Read(whole) is { Op: Op.Tuple }
            ? whole with { Path = whole.Path.Add(index) }
            : null;
    }
}
