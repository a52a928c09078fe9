using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    private const int MaxDepth = 64;

    /// <summary>What to spend on seeing into a call that could as well be made once, as written.</summary>
    private const int MaxStepsOfParameter = 4000;

    private readonly Dictionary<IMethodSymbol, Dictionary<Expr, Expr>> inlined = new(SymbolEqualityComparer.Default);
    private bool insideParameter;
    private int callsAsWritten;

    private static bool IsOverridable(IMethodSymbol method) =>
        method is { IsSealed: false, ContainingType.IsSealed: false } && (method.IsVirtual || method.IsAbstract || method.IsOverride);

    private static bool IsBase(IOperation? instance) => instance?.Syntax is Microsoft.CodeAnalysis.CSharp.Syntax.BaseExpressionSyntax;

    /// <summary>Evaluated in the order written, returned in the order declared.</summary>
    private Expr[] Arguments(IReadOnlyList<IArgumentOperation> arguments)
    {
        var values = new Expr[arguments.Count];
        foreach (var argument in arguments)
        {
            values[argument.Parameter!.Ordinal] = argument.Parameter.RefKind switch
            {
                RefKind.None => Evaluate(argument.Value),
                RefKind.In when argument.Parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Ordinary } =>
                    Evaluate(argument.Value),
                RefKind.Out => Nothing,
                _ => throw UntranslatableException.At(argument, "is passed by reference", hasEffect: true),
            };
        }

        return values;
    }

    private Expr Call(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        var receiver = call.Instance is null ? frame.Self : Evaluate(call.Instance);
        var arguments = Arguments(call.Arguments);
        if (MathFunctions.Apply(method, arguments) is { } known)
        {
            return known;
        }

        bool overridable = IsOverridable(method) && !IsBase(call.Instance);
        bool constant = !arguments.Any(argument => argument.Varies || argument.Op == Op.Tuple) && !method.ReturnsVoid && !IsRandom(call);
        Expr Inlined() => Inline(method, Receiver(receiver, call.Instance?.Type, method, call), arguments, overridable, call);
        return constant && CanName(method, receiver, call.Instance?.Type) && !IsBase(call.Instance)
            ? InlineOrElse(Inlined, AsWritten, method)
            : Inlined();

        Expr AsWritten()
        {
            string types = method.IsGenericMethod
                ? $"<{string.Join(", ", method.TypeArguments.Select(type => Nameable(type, call)))}>"
                : "";
            string text = $"{Owner(method, call)}.{method.Identifier()}{types}({Passed(arguments, method.Parameters, call)})";
            callsAsWritten++;
            return Parameter(method.ReturnType, method.Name, text, method.IsStatic ? arguments : [receiver, .. arguments], call);
        }
    }

    private static bool IsRandom(IInvocationOperation call) => call.TargetMethod.ContainingType.Name.Contains("Random");

    /// <summary>Sees into code that depends on parameters alone if it can, and otherwise has it run once, as written.</summary>
    private Expr InlineOrElse(Func<Expr> inline, Func<Expr> asWritten, IMethodSymbol method)
    {
        // A getter may fill a cache. A method that assigns a field may count its calls, and so give another value each time.
        bool isGetter = method.MethodKind == MethodKind.PropertyGet;
        if (sources.CodeOf(method) is not { } body)
        {
            return asWritten();
        }

        if (insideParameter || (!isGetter && body.Descendants().Any(HasEffect)))
        {
            return inline();
        }

        var before = (state, frame, checks, accessed);
        int reserve = Math.Max(0, stepsLeft - MaxStepsOfParameter);
        (insideParameter, stepsLeft) = (true, stepsLeft - reserve);
        try
        {
            return inline();
        }
        catch (UntranslatableException failure) when (isGetter || !failure.HasEffect)
        {
            (state, frame, checks, accessed) = before;
            return asWritten();
        }
        finally
        {
            (insideParameter, stepsLeft) = (false, stepsLeft + reserve);
        }
    }

    private static bool HasEffect(IOperation operation) => operation
        is IAssignmentOperation
        {
            Target: IMemberReferenceOperation
            {
                Instance: null
            or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
            }
        }
        or IIncrementOrDecrementOperation { Target: IMemberReferenceOperation }
        or IArgumentOperation { Parameter.RefKind: RefKind.Ref, Value: IMemberReferenceOperation }
        || (operation is IInvocationOperation call && IsRandom(call));

    private Expr Inline(IMethodSymbol method, Expr self, Expr[] arguments, bool overridable, IOperation? call)
    {
        string? obstacle = overridable ? "can be overridden"
            : !Same(method, method.OriginalDefinition) ? "is generic"
            : sources.CodeOf(method) is null ? "has no source in this project"
            : frame.Depth == MaxDepth ? "recurses without a constant bound"
            : null;
        if (obstacle is not null)
        {
            throw new UntranslatableException(
                call?.Syntax, $"'{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}' {obstacle}");
        }

        // A helper that is called twice at each of many levels is translated once for each distinct call.
        var known = inlined.TryGetValue(method, out var calls) ? calls : inlined[method] = [];
        var key = Expr.Tuple([self, Live.Guard, .. arguments]);
        if (known.TryGetValue(key, out var value))
        {
            return value;
        }

        var before = checks;
        value = Run(method, self, arguments, call as IInvocationOperation);
        bool isPure = method.MethodKind != MethodKind.LocalFunction
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None);
        return isPure && !method.ReturnsVoid && before == checks ? known[key] = value : value;
    }

    private Expr Run(IMethodSymbol method, Expr self, Expr[] arguments, IInvocationOperation? call)
    {
        var (caller, callerFrame) = (Live, frame);
        bool shares = method.MethodKind == MethodKind.LocalFunction;
        var outputs = call?.Arguments.Where(argument => argument.Parameter!.RefKind == RefKind.Out).ToList() ?? [];
        if (outputs.Count > 0 && (shares || outputs.Select(output => output.Value.Syntax.ToString()).Where(name => name != "_")
            .GroupBy(name => name).Any(same => same.Count() > 1)))
        {
            throw UntranslatableException.At(call!, "has out arguments that may be the same variable as another");
        }

        (state, frame) = (shares ? caller : caller with { Variables = State.Start.Variables }, new(self, frame.Depth + 1));
        var parameters = (method.PartialImplementationPart ?? method).Parameters;
        foreach (var parameter in parameters.Where(parameter => parameter.RefKind != RefKind.Out))
        {
            Set(parameter, arguments[parameter.Ordinal]);
        }

        Execute([sources.CodeOf(method)]);
        if (!method.ReturnsVoid && (state is not null || frame.Returns.Any(exit => ReferenceEquals(exit.Result, Nothing))))
        {
            throw new UntranslatableException(sources.CodeOf(method)!.Syntax, $"'{method.Name}' may end without a value");
        }

        Leave(frame.Returns, Nothing);
        Arrive(frame.Returns);

        // A local function leaves behind what it did to the variables that it captured, and nothing of its own.
        var callee = Live;
        var captured = callee.Variables.Where(variable => shares && !Same(variable.Key.ContainingSymbol, method));
        (state, frame) = (caller with { Variables = caller.Variables.SetItems(captured) }, callerFrame);
        foreach (var output in outputs)
        {
            Store(output.Value, callee.Variables[parameters[output.Parameter!.Ordinal]], output.Parameter.Type);
        }

        return callee.Result ?? Nothing;
    }
}
