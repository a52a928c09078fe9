using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>
/// Turns C# into expressions by running it on symbols: calls are inlined, loops unrolled, and both arms of a branch
/// taken and joined by a selection. Whatever it does not know to the last bit, it refuses with an
/// <see cref="UntranslatableException"/>.
/// </summary>
internal sealed class Translator(INamedTypeSymbol problem, Sources sources)
{
    /// <summary>Keeps the kernels small enough for the JIT to optimise.</summary>
    private const int MaxNodes = 3000;

    private readonly Spelling spelling = new(problem, sources.Compilation);
    private readonly ParameterTable parameters = new();
    private readonly Dictionary<IMethodSymbol, Dictionary<Expr, Expr>> inlined = new(SymbolEqualityComparer.Default);

    /// <summary>What the arguments of a role's method mean.</summary>
    public Space Space { get; init; } = Space.Plane;

    /// <summary>Whether a shape becomes a level set, for the checks, in place of the code that makes it.</summary>
    public bool ReadsShapes { get; init; }

    /// <summary>Throws that the parameters decide, to be tried when they are read.</summary>
    public IEnumerable<Expr> Checks => parameters.Checks.Distinct();

    /// <summary>The properties that the class needs, to pass on parameters of its primary constructor.</summary>
    public IReadOnlyList<(string Type, string Property, string Parameter)> Captures => parameters.Captures;

    /// <summary>A call of the method as it is written.</summary>
    public Expr Opaque(IMethodSymbol method)
    {
        string owner = method.IsStatic ? method.ContainingType.FullName() : "\0";
        string text = $"{owner}.{method.Identifier()}({string.Join(", ", method.Parameters.Select(_ => Expr.Hole))})";
        Expr[] operands = method.IsStatic ? Coordinates(method) : [Problem.Instance, .. Coordinates(method)];
        return WrittenCode.Held(method.ReturnType, text, Node);

        Expr Node(Sort sort, string code) => Expr.Opaque(sort, method.Name, code, operands);
    }

    /// <summary>The value of a field or property, or of a method at a point with a normal.</summary>
    public Expr Translate(ISymbol member)
    {
        if (member is IMethodSymbol method)
        {
            Argument[] point = [.. Coordinates(method).Select(coordinate => new Argument(coordinate))];
            var call = new Call(method, Problem.Instance, point, method.IsOverridable(), Site: null);
            return Run(evaluator => evaluator.Calls.Inline(call));
        }

        try
        {
            return Run(evaluator => evaluator.Members.Read(member, Problem.Instance, problem, null));
        }
        catch (UntranslatableException)
        {
            return Run(evaluator => evaluator.Members.AsWritten(member));
        }
    }

    /// <summary>The initial value of each run-time parameter that has one, perhaps in terms of others.</summary>
    public Dictionary<Expr, Expr> InitialValues()
    {
        var values = new Dictionary<Expr, Expr>();

        // The list grows as initializers name further parameters.
        for (int index = 0; index < parameters.Stored.Count; index++)
        {
            var (parameter, member) = parameters.Stored[index];
            if (sources.InitialValue(member) is { } initializer && ValueOf(initializer) is { } value)
            {
                Pair(parameter, value);
            }
        }

        return values;

        void Pair(Expr parameter, Expr value)
        {
            values[parameter] = value;
            if (parameter.Op == Op.Tuple && value.Op == Op.Tuple)
            {
                for (int part = 0; part < value.Operands.Count; part++)
                {
                    Pair(parameter[part], value[part]);
                }
            }
        }
    }

    private Expr[] Coordinates(IMethodSymbol method) => [.. Space.Arguments.Take(method.Parameters.Length)];

    private Expr? ValueOf(IOperation expression)
    {
        try
        {
            return Run(evaluator => evaluator.Evaluate(expression));
        }
        catch (UntranslatableException)
        {
            return null;
        }
    }

    private Expr Run(Func<Evaluator, Expr> translate)
    {
        var flow = new Flow();
        var written = new WrittenCode(spelling, parameters, flow);
        var budget = new StepBudget(sources.Cancellation);
        var inliner = new Inliner(sources, flow, budget, written, inlined) { ReadsShapes = ReadsShapes };
        try
        {
            var value = translate(inliner.EvaluatorOf(Frame.Outermost()));
            return Graph.Order([value]).Count <= MaxNodes ? value : throw UntranslatableException.TooLarge();
        }
        catch (InsufficientExecutionStackException)
        {
            throw UntranslatableException.TooLarge();
        }
        catch (Exception failure) when (failure is not (UntranslatableException or OperationCanceledException))
        {
            // Half-typed code can break any assumption made here. Running it as written is always right.
            throw new UntranslatableException(null, $"its translation failed ({failure.Message})");
        }
    }
}
