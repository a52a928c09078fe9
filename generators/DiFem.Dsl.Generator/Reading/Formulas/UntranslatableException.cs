using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Abandons a translation. The message completes the sentence "It runs as written, because …".</summary>
internal sealed class UntranslatableException(SyntaxNode? place, string reason) : Exception(reason)
{
    public SyntaxNode? Place => place;

    /// <summary>Whether the code does something besides giving a value, so that calling it only once would change its meaning.</summary>
    public bool HasEffect { get; init; }

    /// <summary>Quotes the code, if it is short, before what is wrong with it.</summary>
    public static UntranslatableException At(IOperation operation, string fault, bool hasEffect = false)
    {
        var syntax = operation.Syntax;
        string code = syntax.Span.Length <= 60 && !syntax.ToString().Contains('\n')
            ? syntax.ToString()
            : syntax.GetFirstToken().Text + " …";
        return new(syntax, $"'{code}' {fault}") { HasEffect = hasEffect };
    }
}
