using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Abandons a translation. The message completes the sentence "It runs as written, because …".</summary>
internal sealed class UntranslatableException(SyntaxNode? place, string reason) : Exception(reason)
{
    /// <summary>Longer code is quoted by its first word, so that the message stays on one line.</summary>
    private const int MaxQuotedLength = 60;

    public SyntaxNode? Place => place;

    /// <summary>Whether the code does more than give a value, so that calling it just once would be wrong.</summary>
    public bool HasEffect { get; init; }

    /// <summary>Quotes the code before what is wrong with it.</summary>
    public static UntranslatableException At(IOperation operation, string fault, bool hasEffect = false)
    {
        var syntax = operation.Syntax;
        bool isShort = syntax.Span.Length <= MaxQuotedLength && !syntax.ToString().Contains('\n');
        string code = isShort ? syntax.ToString() : syntax.GetFirstToken().Text + " …";
        return new(syntax, $"'{code}' {fault}") { HasEffect = hasEffect };
    }

    public static UntranslatableException Unsupported(IOperation operation) => At(operation, "is not translated");

    public static UntranslatableException TooLarge() =>
        new(null, "it is too large once its calls and loops are written out");
}
