using System.Collections.Immutable;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>
/// Spells C# for the generated file, with full names and a cast on each operand, since the code leaves the file and the
/// scope that it was written in.
/// </summary>
internal sealed class Spelling(INamedTypeSymbol problem, Compilation compilation)
{
    public INamedTypeSymbol ProblemType => problem;

    public static string InContext(string text, bool isChecked) => $"{(isChecked ? "checked" : "unchecked")}({text})";

    public string Type(ITypeSymbol? type, IOperation? place)
    {
        if (type is { IsAnonymousType: false, TypeKind: not (TypeKind.Error or TypeKind.Dynamic or TypeKind.Pointer) }
            && IsVisible(type))
        {
            return type.FullName();
        }

        string reason = $"the type '{type?.Name}' cannot be named in the generated code";
        throw new UntranslatableException(place?.Syntax, reason);
    }

    /// <summary>The member on its type if it is static, and otherwise on a hole for its receiver.</summary>
    public string Member(ISymbol member, IOperation? place) =>
        $"{(member.IsStatic ? Type(member.ContainingType, place) : "\0")}.{member.Identifier()}";

    public string Literal(object constant, IOperation place)
    {
        if (constant is double or float)
        {
            throw UntranslatableException.Unsupported(place);
        }

        string digits = SymbolDisplay.FormatPrimitive(constant, quoteStrings: true, useHexadecimalNumbers: false)!;
        return $"({Type(place.Type, place)})({digits}{(constant is decimal ? "m" : "")})";
    }

    /// <summary>A hole for the value, cast back to the type that it had.</summary>
    public string Operand(Expr value, ITypeSymbol? type, IOperation place)
    {
        if (value.Op == Op.Tuple)
        {
            throw UntranslatableException.Unsupported(place);
        }

        return type.IsDouble() || value.Sort == Sort.Truth ? "\0" : $"({Type(type, place)})\0";
    }

    public string Arguments(Expr[] values, ImmutableArray<IParameterSymbol> declared, IOperation place) =>
        string.Join(", ", values.Select((value, index) => Operand(value, declared[index].Type, place)));

    public bool IsAccessible(ISymbol symbol, ITypeSymbol? through = null) =>
        compilation.IsSymbolAccessibleWithin(symbol, problem, through);

    /// <summary>Whether the member's name, on this receiver, means this member in the generated code too.</summary>
    public bool CanName(ISymbol member, Expr receiver, ITypeSymbol? through)
    {
        bool isOwn = !member.IsStatic && receiver.Equals(Problem.Instance);
        bool hasName = (member.CanBeReferencedByName || member is IPropertySymbol { IsIndexer: true })
            && member is not IMethodSymbol { MethodKind: MethodKind.LocalFunction };
        if (!hasName || (isOwn && IsHidden(member)) || !IsVisible(member.ContainingType))
        {
            return false;
        }

        // A number is held as a double, which has other members than its own type.
        var accessed = (member as IPropertySymbol)?.GetMethod ?? member;
        var receiverType = isOwn ? problem : through;
        return member.IsStatic
            ? IsAccessible(accessed)
            : receiver.Sort == Sort.Object && IsAccessible(accessed, receiverType);
    }

    private bool IsVisible(ITypeSymbol type) =>
        IsAccessible(type) && type is not INamedTypeSymbol { IsFileLocal: true };

    private bool IsHidden(ISymbol member)
    {
        for (var type = problem; type is not null && !type.IsSame(member.ContainingType); type = type.BaseType)
        {
            if (type.GetMembers(member.Name).Any(other => !other.IsOverride))
            {
                return true;
            }
        }

        return false;
    }
}
