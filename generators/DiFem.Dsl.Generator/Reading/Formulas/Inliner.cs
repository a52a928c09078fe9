using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Runs the body of a method in place of its call.</summary>
internal sealed class Inliner(
    Sources sources,
    Flow flow,
    StepBudget budget,
    WrittenCode written,
    Dictionary<IMethodSymbol, Dictionary<Expr, Expr>> results)
{
    /// <summary>Calls that nest deeper are taken for a recursion that constants do not end.</summary>
    private const int MaxDepth = 64;

    /// <summary>What to spend on seeing into a call that could as well be made once, as written.</summary>
    private const int MaxStepsOfParameter = 4000;

    private bool isInsideParameter;

    /// <inheritdoc cref="Translator.ReadsShapes"/>
    public bool ReadsShapes { get; init; }

    public Evaluator EvaluatorOf(Frame frame) => new(frame, sources, flow, budget, written, this);

    public Expr Inline(Call call, Frame caller)
    {
        var method = call.Method;
        if (Obstacle(call, caller) is { } obstacle)
        {
            string name = $"{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}";
            throw new UntranslatableException(call.Site?.Syntax, $"'{name}' {obstacle}");
        }

        bool reachesVariables = method.MethodKind == MethodKind.LocalFunction
            || method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out);
        return reachesVariables || method.ReturnsVoid ? Run(call, caller) : Remembered(call, caller);
    }

    /// <summary>Sees into code that depends on parameters alone if it can, and otherwise has it run once.</summary>
    public Expr InlineOrElse(IMethodSymbol method, Func<Expr> inline, Func<Expr> asWritten)
    {
        if (sources.CodeOf(method) is not { } body)
        {
            return asWritten();
        }

        // A getter may fill a cache. A method that assigns a field may count its calls, and so must not run just once.
        bool isGetter = method.MethodKind == MethodKind.PropertyGet;
        if (isInsideParameter || (!isGetter && Effects.AreIn(body)))
        {
            return inline();
        }

        var stateBefore = flow.State;
        var checks = written.Parameters.Checks;
        int checksBefore = checks.Count;
        isInsideParameter = true;
        try
        {
            return budget.Within(MaxStepsOfParameter, inline);
        }
        catch (UntranslatableException failure) when (isGetter || !failure.HasEffect)
        {
            flow.State = stateBefore;
            checks.RemoveRange(checksBefore, checks.Count - checksBefore);
            return asWritten();
        }
        finally
        {
            isInsideParameter = false;
        }
    }

    private string? Obstacle(Call call, Frame caller) => call.Method switch
    {
        _ when call.IsVirtual => "can be overridden",
        var method when !method.IsSame(method.OriginalDefinition) => "is generic",
        var method when sources.CodeOf(method) is null => "has no source in this project",
        _ when caller.Depth == MaxDepth => "recurses without a constant bound",
        _ => null,
    };

    /// <summary>A helper called twice at each of many levels is run once for each distinct call.</summary>
    private Expr Remembered(Call call, Frame caller)
    {
        if (!results.TryGetValue(call.Method, out var known))
        {
            known = [];
            results[call.Method] = known;
        }

        var key = Expr.Tuple([call.Self, flow.Live.Guard, .. call.Arguments.Select(argument => argument.Value)]);
        if (known.TryGetValue(key, out var value))
        {
            return value;
        }

        int checksBefore = written.Parameters.Checks.Count;
        value = Run(call, caller);
        if (written.Parameters.Checks.Count == checksBefore)
        {
            known[key] = value;
        }

        return value;
    }

    private Expr Run(Call call, Frame caller)
    {
        var method = call.Method;
        var body = sources.CodeOf(method)!;
        var before = flow.Live;
        var frame = Enter(call, caller);
        EvaluatorOf(frame).Statements.Execute(body);

        bool lacksValue = flow.IsReachable || frame.Returns.Any(exit => ReferenceEquals(exit.Result, Flow.Nothing));
        if (lacksValue && !method.ReturnsVoid)
        {
            throw new UntranslatableException(body.Syntax, $"'{method.Name}' may end without a value");
        }

        flow.Leave(frame.Returns, Flow.Nothing);
        flow.Arrive(frame.Returns);

        // The call leaves behind what it did to its callers' variables, and nothing of its own.
        var after = flow.Live;
        var own = after.Variables.Keys.Where(variable => variable.Depth == frame.Depth);
        flow.State = before with { Variables = after.Variables.RemoveRange(own) };
        return after.Result ?? Flow.Nothing;
    }

    private Frame Enter(Call call, Frame caller)
    {
        var frame = new Frame(call.Method, call.Self, caller);
        foreach (var parameter in (call.Method.PartialImplementationPart ?? call.Method).Parameters)
        {
            var (value, alias) = call.Arguments[parameter.Ordinal];
            if (alias is not null)
            {
                frame.Alias(parameter, alias);
            }
            else if (parameter.RefKind != RefKind.Out)
            {
                flow.State = flow.Live.Write(frame.StorageOf(parameter), value);
            }
        }

        return frame;
    }
}
