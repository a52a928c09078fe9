using System.Collections.Immutable;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>One way through the code: the conditions that lead along it, its variables, and its value.</summary>
internal sealed record State(ImmutableList<Expr> Path, ImmutableDictionary<Variable, Expr> Variables, Expr? Result)
{
    public static readonly State Start = new([], ImmutableDictionary<Variable, Expr>.Empty, null);

    /// <summary>How far to look into a condition for its parameters. Shared parts make that exponential.</summary>
    private const int GuardDepth = 6;

    /// <summary>What the path says of the parameters alone. Code that may throw is run only if it holds.</summary>
    public Expr Guard => Path.Aggregate(Expr.True, (guard, condition) => guard & Consequence(condition, GuardDepth));

    /// <summary>Makes one state of two that exclude each other. Null is a state that is never reached.</summary>
    public static State? Join(State? a, State? b)
    {
        if (a is null || b is null)
        {
            return a ?? b;
        }

        int shared = a.Path.Zip(b.Path, (first, second) => first.Equals(second)).TakeWhile(same => same).Count();
        var inA = a.Since(shared);
        var variables = b.Variables;
        foreach (var variable in a.Variables)
        {
            bool inBoth = variables.TryGetValue(variable.Key, out var other);
            variables = variables.SetItem(variable.Key, inBoth ? Choose(inA, variable.Value, other!) : variable.Value);
        }

        var inEither = inA | b.Since(shared);
        var path = a.Path.GetRange(0, shared);
        var result = a.Result is null || b.Result is null ? null : Choose(inA, a.Result, b.Result);
        return new(inEither.Is(1) ? path : path.Add(inEither), variables, result);
    }

    public State? Where(Expr condition)
    {
        if (condition.IsConstant)
        {
            return condition.Is(1) ? this : null;
        }

        return this with { Path = Path.Add(condition) };
    }

    /// <summary>Null if nothing has been stored there.</summary>
    public Expr? Read(Storage storage) => Variables.TryGetValue(storage.Variable, out var whole)
        ? storage.Path.Aggregate(whole, (tuple, part) => tuple[part])
        : null;

    public State Write(Storage storage, Expr value)
    {
        var whole = storage.Path.IsEmpty ? value : Replace(Variables[storage.Variable], storage.Path, value);
        return this with { Variables = Variables.SetItem(storage.Variable, whole) };
    }

    private static Expr Replace(Expr whole, ImmutableList<int> path, Expr value)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        Expr[] parts = [.. whole.Operands];
        parts[path[0]] = Replace(parts[path[0]], path.RemoveAt(0), value);
        return Expr.Tuple(parts);
    }

    private static Expr Choose(Expr condition, Expr a, Expr b) => (a.Op, b.Op) switch
    {
        _ when a.Equals(b) => a,
        (Op.Tuple, Op.Tuple) when a.Operands.Count == b.Operands.Count =>
            Expr.Tuple(a.Operands.Zip(b.Operands, (first, second) => Choose(condition, first, second))),
        _ when a.Sort != Sort.Object && a.Sort == b.Sort => Expr.Select(condition, a, b),
        (Op.Written, Op.Written) when !condition.Varies =>
            Expr.Written(Sort.Object, a.Name, "\0 ? \0 : \0", condition, a, b),
        _ => throw new UntranslatableException(null, "it chooses between objects"),
    };

    private static Expr Consequence(Expr condition, int depth) => condition switch
    {
        { Varies: false } => condition,
        _ when depth == 0 => Expr.True,
        { Op: Op.And or Op.Or, Operands: [var a, var b] } =>
            Expr.Apply(condition.Op, Consequence(a, depth - 1), Consequence(b, depth - 1)),
        { Op: Op.Not, Operands: [{ Op: Op.And } both] } => Consequence(!both[0] | !both[1], depth),
        { Op: Op.Not, Operands: [{ Op: Op.Or } either] } => Consequence(!either[0] & !either[1], depth),
        _ => Expr.True,
    };

    private Expr Since(int start) => Path.Skip(start).Aggregate(Expr.True, (all, condition) => all & condition);
}
