using System.Runtime.CompilerServices;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>
/// Turns C# into expressions by running it on symbols: calls are inlined, loops unrolled, and both arms of a branch taken and
/// joined by a selection. Whatever it does not know to the last bit, it refuses with an <see cref="UntranslatableException"/>.
/// </summary>
internal sealed partial class Translator(INamedTypeSymbol problem, Sources sources)
{
    /// <summary>These keep the editor responsive, and the kernels small enough for the JIT to optimise.</summary>
    private const int MaxSteps = 60_000, MaxNodes = 3000;

    private static readonly Expr Nothing = Expr.Tuple();

    private State? state;
    private Frame frame = new(Problem.Instance, 0);
    private int stepsLeft;

    private State Live => state ?? throw new UntranslatableException(null, "it does not return");

    /// <summary>The value of a field or property, or of a method at (x, y, nx, ny).</summary>
    public Expr Translate(ISymbol member)
    {
        try
        {
            return Bounded(() => member is IMethodSymbol method
                ? Inline(method, Problem.Instance, [.. Coordinates(method)], IsOverridable(method), null)
                : Member(member, Problem.Instance, problem, null));
        }
        catch (UntranslatableException) when (member is not IMethodSymbol)
        {
            return Read(member, Problem.Instance, null, mayThrow: false);
        }
    }

    /// <summary>A call of the method as it is written.</summary>
    public static Expr Opaque(IMethodSymbol method)
    {
        string call = $".{method.Identifier()}({string.Join(", ", method.Parameters.Select(_ => Expr.Hole))})";
        Expr[] operands = method.IsStatic ? [.. Coordinates(method)] : [Problem.Instance, .. Coordinates(method)];
        string text = (method.IsStatic ? method.ContainingType.FullName() : "\0") + call;
        return Held(method.ReturnType, text, (sort, code) => Expr.Opaque(sort, method.Name, code, operands));
    }

    private static IEnumerable<Expr> Coordinates(IMethodSymbol method) =>
        new[] { Expr.X, Expr.Y, Expr.Nx, Expr.Ny }.Take(method.Parameters.Length);

    private Expr Bounded(Func<Expr> translate)
    {
        (state, frame, stepsLeft) = (State.Start, new(Problem.Instance, 0), MaxSteps);
        try
        {
            var value = translate();
            return Graph.Order([value]).Count <= MaxNodes ? value : throw TooLarge();
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooLarge();
        }
        catch (Exception failure) when (failure is not (UntranslatableException or OperationCanceledException))
        {
            // Half-typed code can break any assumption made here. Running it as written is always right.
            throw new UntranslatableException(null, $"its translation failed ({failure.Message})");
        }
    }

    private static UntranslatableException TooLarge() => new(null, "it is too large once its calls and loops are written out");

    private void Step()
    {
        sources.Cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (--stepsLeft < 0)
        {
            throw TooLarge();
        }
    }

    private Expr Evaluate(IOperation operation)
    {
        Step();
        return operation switch
        {
            { ConstantValue: { HasValue: true, Value: var constant } } => Constant(constant, operation),
            { Type.TypeKind: TypeKind.Error or TypeKind.Dynamic } or IConversionOperation { Conversion.Exists: false } =>
                throw Unsupported(operation),
            ILocalReferenceOperation local => Variable(local.Local, local),
            IParameterReferenceOperation parameter => Variable(parameter.Parameter, parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => frame.Self,
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation unary => Unary(unary),
            IConversionOperation conversion => Convert(conversion),
            IConditionalOperation { WhenFalse: { } otherwise, IsRef: false } choice =>
                Branch(Condition(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
            ICoalesceOperation coalesce => Coalesce(coalesce),
            IConditionalAccessOperation access => Access(access),
            IConditionalAccessInstanceOperation => accessed!,
            IInvocationOperation call => Call(call),
            IFieldReferenceOperation or IPropertyReferenceOperation => Member((IMemberReferenceOperation)operation),
            IArrayElementReferenceOperation element => Element(element),
            ITupleOperation tuple => Expr.Tuple(tuple.Elements.Select(Evaluate)),
            IArrayCreationOperation { Initializer: { } items, DimensionSizes.Length: 1 } => Evaluate(items),
            IArrayInitializerOperation items => Expr.Tuple(items.ElementValues.Select(Evaluate)),
            ICollectionExpressionOperation items when IsSequence(items.Type) => Expr.Tuple(items.Elements.Select(Evaluate)),
            IObjectCreationOperation { Initializer: null, Arguments.Length: > 0 } made when made.Type.Parts() is not null =>
                Expr.Tuple(Arguments(made.Arguments)),
            IAssignmentOperation assignment => Assign(assignment),
            IIncrementOrDecrementOperation step => Increment(step),
            IIsPatternOperation test => Match(test.Pattern, Evaluate(test.Value)),
            ISwitchExpressionOperation choice => Arms(choice, Evaluate(choice.Value), 0),
            IThrowOperation thrown => Throw(thrown),
            _ => throw Unsupported(operation),
        };
    }

    private static UntranslatableException Unsupported(IOperation operation) => UntranslatableException.At(operation, "is not translated");

    private Expr Condition(IOperation operation) =>
        Evaluate(operation) is { Sort: Sort.Truth } truth ? truth : throw Unsupported(operation);

    private Expr Branch(Expr condition, Func<Expr> then, Func<Expr> otherwise)
    {
        var before = Live;
        state = State.Join(Follow(before.Where(condition), then), Follow(before.Where(!condition), otherwise));
        return state?.Result ?? Nothing;

        State? Follow(State? start, Func<Expr> arm)
        {
            state = start;
            var value = state is null ? null : arm();
            return state is null ? null : state with { Result = value };
        }
    }

    /// <summary>One inlined call: its receiver, and the states that wait at its end and at the labels of its loops.</summary>
    private sealed record Frame(Expr Self, int Depth)
    {
        public Stack<State> Returns { get; } = [];

        public Dictionary<ILabelSymbol, Stack<State>> Jumps { get; } = new(SymbolEqualityComparer.Default);
    }
}
