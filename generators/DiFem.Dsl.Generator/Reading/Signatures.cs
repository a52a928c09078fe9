using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

/// <summary>Which members can take which roles.</summary>
internal static class Signatures
{
    public static ITypeSymbol? TypeOf(ISymbol member) => member switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol { GetMethod: not null } property => property.Type,
        IMethodSymbol { MethodKind: MethodKind.Ordinary, IsGenericMethod: false } method => method.ReturnType,
        _ => null,
    };

    public static bool Fits(ISymbol member, Role role)
    {
        var type = member.CanBeReferencedByName ? TypeOf(member) : null;
        bool isValue = (Types.SortOf(type) == Sort.Number && type!.TypeKind != TypeKind.Enum)
            || (role == Role.Coefficient && type.IsDiFem("SymmetricTensor"));
        if (member is not IMethodSymbol method)
        {
            return role == Role.Domain ? type.IsDiFem("Box") : isValue || (role == Role.LevelSet && type.IsDiFem("LevelSetField"));
        }

        // Parameters are passed by position, so (y, x) would silently transpose the problem.
        return isValue && role != Role.Domain
            && (method.Parameters.Length == 2 || (method.Parameters.Length == 4 && TakesNormal(role)))
            && method.Parameters.All(parameter => parameter.Type.IsDouble() && parameter.RefKind == RefKind.None)
            && method.Parameters is not [{ Name: "y" }, { Name: "x" }, ..];
    }

    public static string Describe(Role role) => role switch
    {
        Role.Domain => "a field or property of type Box",
        Role.LevelSet => "a method (double x, double y) that returns double, or a field or property of type LevelSetField",
        Role.Coefficient => "a double or a SymmetricTensor, or a method (double x, double y) that returns one",
        _ when TakesNormal(role) =>
            "a double, or a method that returns one from (double x, double y) or (double x, double y, double nx, double ny)",
        _ => "a double, or a method (double x, double y) that returns one",
    };

    private static bool TakesNormal(Role role) => role >= Role.Dirichlet;
}
