using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>How C# types map to the sorts of the expression graph.</summary>
internal static class Types
{
    public static SpecialType Primitive(this ITypeSymbol? type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType ?? SpecialType.None;

    public static bool IsReal(this ITypeSymbol? type) => type.Primitive() is SpecialType.System_Double or SpecialType.System_Single;

    public static bool IsInt(this ITypeSymbol? type) => type.Primitive() == SpecialType.System_Int32;

    public static bool IsDouble(this ITypeSymbol? type) => type.Primitive() == SpecialType.System_Double;

    /// <summary>Numbers are the types that an int or a double holds exactly.</summary>
    public static Sort SortOf(ITypeSymbol? type) => type.Primitive() switch
    {
        SpecialType.System_Boolean => Sort.Truth,
        >= SpecialType.System_SByte and <= SpecialType.System_Int32 or SpecialType.System_Single or SpecialType.System_Double =>
            Sort.Number,
        _ => Sort.Object,
    };

    public static bool IsDiFem(this ITypeSymbol? type, string name) =>
        type?.Name == name
            && type is { ContainingType: null, ContainingNamespace: { Name: "DiFem", ContainingNamespace.IsGlobalNamespace: true } };

    /// <summary>The members of a type that is held as a tuple: a value tuple, a tensor or a box.</summary>
    public static (string Name, ITypeSymbol Type)[]? Parts(this ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple =>
            [.. tuple.TupleElements.Select(item => ((item.CorrespondingTupleField ?? item).Name, item.Type))],
        INamedTypeSymbol record when record.IsDiFem("SymmetricTensor") || record.IsDiFem("Box") =>
            [.. record.InstanceConstructors.First(made => made.Parameters.Length > 1).Parameters.Select(part => (part.Name, part.Type))],
        _ => null,
    };

    public static string FullName(this ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Identifier(this ISymbol symbol) =>
        SyntaxFacts.GetKeywordKind(symbol.Name) == SyntaxKind.None ? symbol.Name : "@" + symbol.Name;
}
