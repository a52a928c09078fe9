using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Questions about C# types and symbols, and how they map to the sorts of the expression graph.</summary>
internal static class Types
{
    private static readonly string[] Records = ["SymmetricTensor", "SymmetricTensor3D", "Box", "Box3D"];

    public static SpecialType Primitive(this ITypeSymbol? type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType ?? SpecialType.None;

    public static bool IsReal(this ITypeSymbol? type) =>
        type.Primitive() is SpecialType.System_Double or SpecialType.System_Single;

    public static bool IsInt(this ITypeSymbol? type) => type.Primitive() == SpecialType.System_Int32;

    public static bool IsDouble(this ITypeSymbol? type) => type.Primitive() == SpecialType.System_Double;

    /// <summary>Numbers are the types that an int or a double holds exactly.</summary>
    public static Sort SortOf(ITypeSymbol? type) => type.Primitive() switch
    {
        SpecialType.System_Boolean => Sort.Truth,
        >= SpecialType.System_SByte and <= SpecialType.System_Int32 => Sort.Number,
        SpecialType.System_Single or SpecialType.System_Double => Sort.Number,
        _ => Sort.Object,
    };

    public static bool IsDiFem(this ITypeSymbol? type, string name) => type.IsNamed("DiFem", name);

    public static bool IsSystem(this ITypeSymbol? type, string name) => type.IsNamed("System", name);

    /// <summary>An array or a span, which is held as a tuple when the code lists its items.</summary>
    public static bool IsSequence(this ITypeSymbol? type) => type.ItemType() is not null;

    public static ITypeSymbol? ItemType(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol { Rank: 1 } array => array.ElementType,
        INamedTypeSymbol span when span.IsSystem("Span") || span.IsSystem("ReadOnlySpan") => span.TypeArguments[0],
        _ => null,
    };

    /// <summary>The members of a type that is held as a tuple: a value tuple, a tensor or a box.</summary>
    public static (string Name, ITypeSymbol Type)[]? Parts(this ITypeSymbol? type)
    {
        if (type is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            return [.. tuple.TupleElements.Select(item => (PartName(item), item.Type))];
        }

        if (type is INamedTypeSymbol record && Array.Exists(Records, record.IsDiFem))
        {
            var constructor = record.InstanceConstructors.First(made => made.Parameters.Length > 1);
            return [.. constructor.Parameters.Select(part => (part.Name, part.Type))];
        }

        return null;
    }

    /// <summary>The member's place among the type's <see cref="Parts"/>, or −1.</summary>
    public static int IndexOfPart(this ITypeSymbol? type, ISymbol member) =>
        Array.FindIndex(type.Parts() ?? [], part => part.Name == PartName(member));

    public static bool IsSame(this ISymbol? a, ISymbol? b) => SymbolEqualityComparer.Default.Equals(a, b);

    public static bool IsOverridable(this IMethodSymbol method) =>
        method is { IsSealed: false, ContainingType.IsSealed: false }
        && (method.IsVirtual || method.IsAbstract || method.IsOverride);

    public static bool IsBase(this IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    public static string FullName(this ISymbol symbol) =>
        symbol.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Identifier(this ISymbol symbol) =>
        SyntaxFacts.GetKeywordKind(symbol.Name) == SyntaxKind.None ? symbol.Name : "@" + symbol.Name;

    private static string PartName(ISymbol member) =>
        ((member as IFieldSymbol)?.CorrespondingTupleField ?? member).Name;

    private static bool IsNamed(this ITypeSymbol? type, string space, string name) =>
        type is { ContainingType: null, ContainingNamespace: { ContainingNamespace.IsGlobalNamespace: true } owner }
        && owner.Name == space && type.Name == name;
}
