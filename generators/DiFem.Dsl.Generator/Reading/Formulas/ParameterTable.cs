using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>What the formulas of one class ask of it when a solve starts.</summary>
internal sealed class ParameterTable
{
    private readonly List<(Expr Value, ISymbol Member)> stored = [];
    private readonly HashSet<Expr> storedValues = [];
    private readonly List<(string Type, string Property, string Parameter)> captures = [];

    /// <summary>The fields, auto-properties and constructor parameters that are read.</summary>
    public IReadOnlyList<(Expr Value, ISymbol Member)> Stored => stored;

    public IReadOnlyList<(string Type, string Property, string Parameter)> Captures => captures;

    public List<Expr> Checks { get; } = [];

    public void AddStored(Expr value, ISymbol member)
    {
        if (storedValues.Add(value))
        {
            stored.Add((value, member));
        }
    }

    /// <summary>The name of the property that passes on a parameter of the primary constructor.</summary>
    public string Capture(IParameterSymbol parameter, string type)
    {
        var capture = (type, Property: "DiFemCaptured_" + parameter.Name, parameter.Identifier());
        if (!captures.Contains(capture))
        {
            captures.Add(capture);
        }

        return capture.Property;
    }
}
