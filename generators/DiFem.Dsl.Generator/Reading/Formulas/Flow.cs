using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>The flow of control: the state at the code being read, which branches split and join.</summary>
internal sealed class Flow
{
    /// <summary>The value of code that has none.</summary>
    public static readonly Expr Nothing = Expr.Tuple();

    /// <summary>Null after a return, a jump or a throw.</summary>
    public State? State { get; set; } = State.Start;

    public bool IsReachable => State is not null;

    public State Live => State ?? throw new UntranslatableException(null, "it does not return");

    /// <summary>Takes both arms, and selects between their values and between what they did to variables.</summary>
    public Expr Branch(Expr condition, Func<Expr> then, Func<Expr> otherwise)
    {
        var before = Live;
        var afterThen = Follow(before.Where(condition), then);
        var afterOtherwise = Follow(before.Where(!condition), otherwise);
        State = State.Join(afterThen, afterOtherwise);
        return State?.Result ?? Nothing;
    }

    /// <summary>Sends the state to wait at a return or a label.</summary>
    public void Leave(Stack<State> destination, Expr? result = null)
    {
        if (State is not null)
        {
            destination.Push(State with { Result = result });
        }

        State = null;
    }

    /// <summary>Joins the latest first, so that a run of early exits becomes a chain of simple conditions.</summary>
    public void Arrive(Stack<State> waiting)
    {
        while (waiting.Count > 0)
        {
            State = State.Join(waiting.Pop(), State);
        }
    }

    private State? Follow(State? start, Func<Expr> arm)
    {
        if (start is null)
        {
            return null;
        }

        State = start;
        var value = arm();
        return State is null ? null : State with { Result = value };
    }
}
