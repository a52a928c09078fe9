using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>What is passed for a parameter: a value, and where it is kept if it is passed by reference.</summary>
internal readonly record struct Argument(Expr Value, Storage? Alias = null);

/// <summary>A call whose receiver and arguments have been evaluated.</summary>
internal sealed record Call(IMethodSymbol Method, Expr Self, Argument[] Arguments, bool IsVirtual, IOperation? Site);

/// <summary>Evaluates calls: as known functions, by inlining them, or as written.</summary>
internal sealed class CallEvaluator(
    Evaluator evaluator, VariableEvaluator variables, Frame frame, Inliner inliner, WrittenCode written)
{
    public Expr Invoke(IInvocationOperation site)
    {
        var method = site.TargetMethod;
        var instance = site.Instance;
        var receiver = instance is null ? frame.Self : evaluator.Evaluate(instance);
        var arguments = Arguments(site.Arguments);
        if (instance is { Type.IsValueType: true } && variables.StorageOf(instance) is { } storage)
        {
            // A struct is its method's receiver by reference, so the arguments may have changed it.
            receiver = variables.Read(storage) ?? receiver;
        }

        Expr[] values = [.. arguments.Select(argument => argument.Value)];
        if (MathFunctions.Apply(method, values) is { } known)
        {
            return known;
        }

        bool isBase = instance.IsBase();
        bool isFixed = !values.Any(value => value.Varies || value.Op == Op.Tuple)
            && method.Parameters.All(parameter => parameter.RefKind is RefKind.None or RefKind.In)
            && !method.ReturnsVoid
            && !Effects.IsRandom(site);
        return isFixed && !isBase && written.Spelling.CanName(method, receiver, instance?.Type)
            ? InlineOrElse(method, Inlined, () => written.Call(site, receiver, values))
            : Inlined();

        Expr Inlined()
        {
            var self = written.Receiver(receiver, instance?.Type, method, site);
            return Inline(new(method, self, arguments, method.IsOverridable() && !isBase, site));
        }
    }

    public Expr Inline(Call call) => inliner.Inline(call, frame);

    public Expr InlineOrElse(IMethodSymbol method, Func<Expr> inline, Func<Expr> asWritten) =>
        inliner.InlineOrElse(method, inline, asWritten);

    /// <summary>The arguments of a constructor or an indexer, which is never inlined.</summary>
    public Expr[] Values(IReadOnlyList<IArgumentOperation> arguments)
    {
        if (arguments.FirstOrDefault(argument => argument.Parameter!.RefKind != RefKind.None) is { } reference)
        {
            throw PassedByReference(reference);
        }

        return [.. Arguments(arguments).Select(argument => argument.Value)];
    }

    private static UntranslatableException PassedByReference(IArgumentOperation argument) =>
        UntranslatableException.At(argument, "is passed by reference", hasEffect: true);

    /// <summary>Evaluated in the order written, returned in the order declared.</summary>
    private Argument[] Arguments(IReadOnlyList<IArgumentOperation> operations)
    {
        var arguments = new Argument[operations.Count];
        foreach (var operation in operations)
        {
            arguments[operation.Parameter!.Ordinal] = Evaluate(operation);
        }

        // An alias shows what the arguments after it did to its variable.
        return [.. arguments.Select(Refreshed)];

        Argument Refreshed(Argument argument) =>
            argument.Alias is { } alias ? new(variables.Read(alias) ?? Flow.Nothing, alias) : argument;
    }

    private Argument Evaluate(IArgumentOperation argument)
    {
        var mode = argument.Parameter!.RefKind;
        if (mode != RefKind.None && variables.StorageOf(argument.Value) is { } alias)
        {
            return new(Flow.Nothing, alias);
        }

        // Translated code assigns nothing but variables, so a copy of anything else is as good as a reference to it.
        return mode switch
        {
            RefKind.None or RefKind.In or RefKind.RefReadOnlyParameter => new(evaluator.Evaluate(argument.Value)),
            RefKind.Out when IsDiscard(argument.Value) => new(Flow.Nothing),
            _ => throw PassedByReference(argument),
        };

        static bool IsDiscard(IOperation target) =>
            target is IDiscardOperation or IDeclarationExpressionOperation { Expression: IDiscardOperation };
    }
}
