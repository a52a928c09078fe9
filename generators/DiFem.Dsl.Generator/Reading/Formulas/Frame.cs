using System.Collections.Immutable;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>A local variable or a parameter of the call at some depth.</summary>
internal readonly record struct Variable(ISymbol Symbol, int Depth)
{
    public bool Equals(Variable other) => Depth == other.Depth && Symbol.IsSame(other.Symbol);

    public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Symbol) + Depth;
}

/// <summary>Where a value is kept: a variable, or the part of it that a path through nested tuples leads to.</summary>
internal sealed record Storage(Variable Variable, ImmutableList<int> Path);

/// <summary>One inlined call: its receiver, what its names mean, and the states that wait at its exits.</summary>
internal sealed class Frame(IMethodSymbol? method, Expr self, Frame? caller)
{
    private readonly Dictionary<ISymbol, Storage> aliases = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ILabelSymbol, Stack<State>> jumps = new(SymbolEqualityComparer.Default);

    public Expr Self => self;

    public int Depth { get; } = caller is null ? 0 : caller.Depth + 1;

    public Stack<State> Returns { get; } = [];

    public static Frame Outermost() => new(null, Problem.Instance, null);

    /// <summary>Makes a parameter that is passed by reference another name for its argument.</summary>
    public void Alias(IParameterSymbol parameter, Storage argument) => aliases[parameter] = argument;

    public Storage StorageOf(ISymbol variable)
    {
        // No delegate is translated, so a local function's variables are those of the nearest call that has them.
        bool isLocal = method is { MethodKind: MethodKind.LocalFunction };
        if (isLocal && !variable.ContainingSymbol.IsSame(method) && caller is not null)
        {
            return caller.StorageOf(variable);
        }

        return aliases.TryGetValue(variable, out var alias) ? alias : new(new(variable, Depth), []);
    }

    public Stack<State> WaitingAt(ILabelSymbol label)
    {
        if (!jumps.TryGetValue(label, out var waiting))
        {
            waiting = [];
            jumps[label] = waiting;
        }

        return waiting;
    }
}
