using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Runs the statements of one inlined call, and unrolls its loops.</summary>
internal sealed class StatementEvaluator(
    Evaluator evaluator,
    VariableEvaluator variables,
    PatternEvaluator patterns,
    Frame frame,
    Flow flow,
    StepBudget budget,
    WrittenCode written)
{
    /// <summary>A longer loop is no faster for being unrolled.</summary>
    private const int MaxIterations = 256;

    public Expr Execute(params IEnumerable<IOperation?> statements)
    {
        foreach (var statement in statements.OfType<IOperation>())
        {
            if (!flow.IsReachable)
            {
                break;
            }

            budget.Step();
            ExecuteOne(statement);
        }

        return Flow.Nothing;
    }

    /// <summary>Only a throw that the parameters decide can be moved to where they are read.</summary>
    public Expr Throw(IThrowOperation thrown)
    {
        var exception = thrown.Exception is IConversionOperation conversion ? conversion.Operand : thrown.Exception;
        var path = flow.Live.Path;
        bool isDecidedByParameters = !path.IsEmpty && !path.Exists(condition => condition.Varies);
        if (!isDecidedByParameters || exception is not IObjectCreationOperation made)
        {
            throw UntranslatableException.Unsupported(thrown);
        }

        written.Throw(made, evaluator.Calls.Values(made.Arguments));
        flow.State = null;
        return Flow.Nothing;
    }

    private void ExecuteOne(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation or IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
                Execute(statement.ChildOperations);
                break;
            case IVariableDeclaratorOperation { Symbol.IsRef: false } local:
                if (local.GetVariableInitializer() is { } initializer)
                {
                    variables.Write(local.Symbol, evaluator.Evaluate(initializer.Value));
                }

                break;
            case IExpressionStatementOperation { Operation: var action }:
                Perform(action);
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var value }:
                flow.Leave(frame.Returns, value is null ? Flow.Nothing : evaluator.Evaluate(value));
                break;
            case IBranchOperation { BranchKind: not BranchKind.GoTo } jump:
                flow.Leave(frame.WaitingAt(jump.Target));
                break;
            case IConditionalOperation choice:
                var condition = evaluator.Condition(choice.Condition);
                flow.Branch(condition, () => Execute(choice.WhenTrue), () => Execute(choice.WhenFalse));
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Repeat(loop, _ => Test(loop.Condition), loop.AtLoopBottom);
                break;
            case IWhileLoopOperation { Condition: { } test } loop:
                Repeat(loop, turn => Test(turn > 0 || loop.ConditionIsTop ? test : null), []);
                break;
            case IForEachLoopOperation loop:
                ForEach(loop);
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IThrowOperation thrown:
                Throw(thrown);
                break;
            case not (ILocalFunctionOperation or IEmptyOperation):
                throw UntranslatableException.Unsupported(statement);
        }
    }

    /// <summary>An expression whose value is dropped is there for its effect, which only variables keep.</summary>
    private void Perform(IOperation action)
    {
        int callsBefore = written.CallCount;
        evaluator.Evaluate(action);
        if (written.CallCount != callsBefore && action is not IAssignmentOperation { Target: not IDiscardOperation })
        {
            throw UntranslatableException.At(action, "is run for its effect", hasEffect: true);
        }
    }

    private Expr Test(IOperation? condition) => condition is null ? Expr.True : evaluator.Condition(condition);

    private void Repeat(ILoopOperation loop, Func<int, Expr> goesOn, IEnumerable<IOperation> bottom)
    {
        var exits = frame.WaitingAt(loop.ExitLabel);
        for (int turn = 0; flow.IsReachable; turn++)
        {
            var condition = goesOn(turn);
            if (turn > MaxIterations || condition is { IsConstant: false, Varies: false })
            {
                string fault = $"is a loop whose bound is not a constant of at most {MaxIterations}";
                throw UntranslatableException.At(loop, fault);
            }

            var top = flow.Live;
            flow.State = top.Where(!condition);
            flow.Leave(exits);
            flow.State = top.Where(condition);
            Execute(loop.Body);
            flow.Arrive(frame.WaitingAt(loop.ContinueLabel));
            Execute(bottom);
        }

        flow.Arrive(exits);
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        var source = loop.Collection is IConversionOperation { IsImplicit: true } cast ? cast.Operand : loop.Collection;
        if (!source.Type.IsSequence() || evaluator.Evaluate(source) is not { Op: Op.Tuple } items)
        {
            throw UntranslatableException.At(loop, "is a loop over a collection");
        }

        Repeat(loop, Advance, []);

        Expr Advance(int turn)
        {
            if (turn < items.Operands.Count)
            {
                variables.Store(loop.LoopControlVariable, new(items[turn], source.Type.ItemType()));
            }

            return Expr.Truth(turn < items.Operands.Count);
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        var subject = new Typed(evaluator.Evaluate(choice.Value), choice.Value.Type);
        foreach (var section in choice.Cases)
        {
            var entered = Enter(section, subject);
            var unmatched = flow.State;
            flow.State = entered;
            Execute(section.Body);
            flow.State = unmatched;
        }

        var fallback = choice.Cases.Where(section => section.Clauses.OfType<IDefaultCaseClauseOperation>().Any());
        Execute(fallback.SelectMany(section => section.Body));
        flow.Arrive(frame.WaitingAt(choice.ExitLabel));
    }

    /// <summary>The state in which some label of the section matches. The flow goes on where none does.</summary>
    private State? Enter(ISwitchCaseOperation section, Typed subject)
    {
        State? entered = null;
        foreach (var clause in section.Clauses)
        {
            if (!flow.IsReachable)
            {
                break;
            }

            var matches = patterns.Match(clause, subject);
            entered = State.Join(entered, flow.Live.Where(matches));
            flow.State = flow.Live.Where(!matches);
        }

        return entered;
    }
}
