using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    private const int MaxIterations = 256;

    private Expr Execute(IEnumerable<IOperation?> statements)
    {
        foreach (var statement in statements.OfType<IOperation>().TakeWhile(_ => state is not null))
        {
            Step();
            Execute(statement);
        }

        return Nothing;
    }

    private void Execute(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
                Execute(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation { Symbol.IsRef: false } local:
                Declare(local.Symbol, local.GetVariableInitializer()?.Value);
                break;
            case IExpressionStatementOperation { Operation: var action }:
                Perform(action);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Leave(frame.Returns, exit.ReturnedValue is null ? Nothing : Evaluate(exit.ReturnedValue));
                break;
            case IBranchOperation { BranchKind: not BranchKind.GoTo } jump:
                Leave(frame.Jumps.TryGetValue(jump.Target, out var waiting) ? waiting : frame.Jumps[jump.Target] = [], null);
                break;
            case IConditionalOperation choice:
                Branch(Condition(choice.Condition), () => Execute([choice.WhenTrue]), () => Execute([choice.WhenFalse]));
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Repeat(loop, _ => loop.Condition is null ? Expr.True : Condition(loop.Condition), loop.AtLoopBottom);
                break;
            case IWhileLoopOperation { Condition: { } condition } loop:
                Repeat(loop, turn => turn == 0 && !loop.ConditionIsTop ? Expr.True : Condition(condition), []);
                break;
            case IForEachLoopOperation loop:
                ForEach(loop);
                break;
            case ISwitchOperation choice:
                Cases(choice);
                break;
            case IThrowOperation thrown:
                Throw(thrown);
                break;
            case not (ILocalFunctionOperation or IEmptyOperation):
                throw Unsupported(statement);
        }
    }

    /// <summary>An expression whose value is dropped is there for its effect, which is kept only if it is on local variables.</summary>
    private void Perform(IOperation action)
    {
        int before = callsAsWritten;
        Evaluate(action);
        if (callsAsWritten != before && action is not IAssignmentOperation { Target: not IDiscardOperation })
        {
            throw UntranslatableException.At(action, "is run for its effect", hasEffect: true);
        }
    }

    private void Leave(Stack<State> destination, Expr? result)
    {
        if (state is not null)
        {
            destination.Push(state with { Result = result });
        }

        state = null;
    }

    /// <summary>Joins the latest first, so that a run of early exits becomes a chain of simple conditions.</summary>
    private void Arrive(Stack<State> waiting)
    {
        while (waiting.Count > 0)
        {
            state = State.Join(waiting.Pop(), state);
        }
    }

    private void Arrive(ILabelSymbol label) => Arrive(frame.Jumps.TryGetValue(label, out var waiting) ? waiting : []);

    private void Repeat(ILoopOperation loop, Func<int, Expr> goesOn, IEnumerable<IOperation> bottom)
    {
        var exits = frame.Jumps[loop.ExitLabel] = [];
        for (int turn = 0; state is not null; turn++)
        {
            var condition = goesOn(turn);
            if (turn > MaxIterations || condition is { IsConstant: false, Varies: false })
            {
                throw UntranslatableException.At(loop, $"is a loop whose bound is not a constant of at most {MaxIterations}");
            }

            var top = Live;
            state = top.Where(!condition);
            Leave(exits, null);
            state = top.Where(condition);
            Execute([loop.Body]);
            Arrive(loop.ContinueLabel);
            Execute(bottom);
        }

        Arrive(exits);
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true } boxed ? boxed.Operand : loop.Collection;
        if (!IsSequence(collection.Type) || Evaluate(collection) is not { Op: Op.Tuple } items)
        {
            throw UntranslatableException.At(loop, "is a loop over a collection");
        }

        var type = collection.Type is IArrayTypeSymbol array ? array.ElementType : ((INamedTypeSymbol)collection.Type!).TypeArguments[0];
        Repeat(loop, Advance, []);

        Expr Advance(int turn)
        {
            if (turn < items.Operands.Count)
            {
                Store(loop.LoopControlVariable, items[turn], type);
            }

            return Expr.Truth(turn < items.Operands.Count);
        }
    }

    /// <summary>Such a path gives no value. Only a throw that the parameters decide can be moved to where they are read.</summary>
    private Expr Throw(IThrowOperation thrown)
    {
        var exception = thrown.Exception is IConversionOperation conversion ? conversion.Operand : thrown.Exception;
        if (Live.Path.Exists(condition => condition.Varies) || Live.Path.IsEmpty || exception is not IObjectCreationOperation made)
        {
            throw Unsupported(thrown);
        }

        var check = Expr.Written(Sort.Truth, "passed", "\0 ? throw \0 : true", Live.Guard, Construct(made));
        checks = checks.Add(check);
        state = null;
        return Nothing;
    }
}
