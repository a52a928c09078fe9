using System.Collections.Immutable;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>One way through the code: the conditions that lead along it, its variables, and the value it gives.</summary>
internal sealed record State(ImmutableList<Expr> Path, ImmutableDictionary<ISymbol, Expr> Variables, Expr? Result = null)
{
    public static readonly State Start = new([], ImmutableDictionary.Create<ISymbol, Expr>(SymbolEqualityComparer.Default));

    /// <summary>What the path says of the parameters alone. Code that may throw is run only if it holds.</summary>
    public Expr Guard => Path.Aggregate(Expr.True, (guard, condition) => guard & Consequence(condition, depth: 6));

    /// <summary>Makes one state of two that exclude each other. Null is a state that is never reached.</summary>
    public static State? Join(State? a, State? b)
    {
        if (a is null || b is null)
        {
            return a ?? b;
        }

        int shared = a.Path.Zip(b.Path, (first, second) => first.Equals(second)).TakeWhile(same => same).Count();
        Expr inA = a.Since(shared), either = inA | b.Since(shared);
        var variables = b.Variables;
        foreach (var variable in a.Variables)
        {
            var value = variables.TryGetValue(variable.Key, out var other) ? Choose(inA, variable.Value, other) : variable.Value;
            variables = variables.SetItem(variable.Key, value);
        }

        var path = a.Path.GetRange(0, shared);
        var result = a.Result is null || b.Result is null ? null : Choose(inA, a.Result, b.Result);
        return new(either.Is(1) ? path : path.Add(either), variables, result);
    }

    public State? Where(Expr condition) => condition.Is(0) ? null : condition.Is(1) ? this : this with { Path = Path.Add(condition) };

    private static Expr Choose(Expr condition, Expr a, Expr b) => (a.Op, b.Op) switch
    {
        _ when a.Equals(b) => a,
        (Op.Tuple, Op.Tuple) when a.Operands.Count == b.Operands.Count =>
            Expr.Tuple(a.Operands.Zip(b.Operands, (first, second) => Choose(condition, first, second))),
        _ when a.Sort != Sort.Object && a.Sort == b.Sort => Expr.Select(condition, a, b),
        (Op.Written, Op.Written) when !condition.Varies => Expr.Written(Sort.Object, a.Name, "\0 ? \0 : \0", condition, a, b),
        _ => throw new UntranslatableException(null, "it chooses between objects"),
    };

    private static Expr Consequence(Expr condition, int depth) => condition switch
    {
        { Varies: false } => condition,
        _ when depth == 0 => Expr.True,
        { Op: Op.And or Op.Or } => Expr.Apply(condition.Op, Consequence(condition[0], depth - 1), Consequence(condition[1], depth - 1)),
        { Op: Op.Not, Operands: [{ Op: Op.And } both] } => Consequence(!both[0] | !both[1], depth),
        { Op: Op.Not, Operands: [{ Op: Op.Or } either] } => Consequence(!either[0] & !either[1], depth),
        _ => Expr.True,
    };

    private Expr Since(int start) => Path.Skip(start).Aggregate(Expr.True, (all, condition) => all & condition);
}
