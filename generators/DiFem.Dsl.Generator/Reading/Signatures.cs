using DiFem.Generator.Model;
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

    public static bool Fits(ISymbol member, Role role, Space space)
    {
        var type = member.CanBeReferencedByName ? TypeOf(member) : null;
        bool isNumber = Types.SortOf(type) == Sort.Number && type!.TypeKind != TypeKind.Enum;
        bool isValue = isNumber || (role == Role.Coefficient && type.IsDiFem(space.Named("SymmetricTensor")));
        if (member is IMethodSymbol method)
        {
            bool takesPoint = role is not (Role.Domain or Role.Materials or Role.Floating);
            return isValue && takesPoint && HasArguments(method, role, space);
        }

        bool isField = type.IsDiFem(space.FieldType) || (space.Dimension == 2 && type.IsDiFem("Shape"));
        return role switch
        {
            Role.Domain => type.IsDiFem(space.Named("Box")),
            Role.Materials => type.IsDiFem(space.Named("MaterialMap")),
            Role.LevelSet => isValue || isField,

            // A number here is surely meant as β, and would paint everything or nothing.
            Role.Material or Role.Hole => isField,
            _ => isValue,
        };
    }

    public static string Describe(Role role, Space space)
    {
        string point = List(space.Position.Components);
        string fields = space.Dimension == 2 ? "LevelSetField or Shape" : space.FieldType;
        string tensor = space.Named("SymmetricTensor");
        return role switch
        {
            Role.Domain => "a field or property of type Box or Box3D",
            Role.Materials => $"a field or property of type {space.Named("MaterialMap")}",
            Role.Floating => "a field or property of type double",
            Role.LevelSet or Role.Material or Role.Hole =>
                $"a method {point} that returns double, or a field or property of type {fields}",
            Role.Coefficient => $"a double or a {tensor}, or a method {point} that returns one",
            _ when TakesNormal(role) =>
                $"a double, or a method that returns one from {point} or {List(space.Arguments)}",
            _ => $"a double, or a method {point} that returns one",
        };

        static string List(IEnumerable<Expr> variables) =>
            $"({string.Join(", ", variables.Select(variable => "double " + variable.Name))})";
    }

    private static bool HasArguments(IMethodSymbol method, Role role, Space space)
    {
        var parameters = method.Parameters;
        bool hasNormal = parameters.Length == space.Arguments.Count && TakesNormal(role);

        // Parameters are passed by position, so (y, x) would silently transpose the problem.
        var names = parameters.Take(space.Dimension).Select(parameter => parameter.Name).ToList();
        bool isShuffled = !names.SequenceEqual(space.Axes) && new HashSet<string>(names).SetEquals(space.Axes);
        return (parameters.Length == space.Dimension || hasNormal)
            && parameters.All(parameter => parameter.Type.IsDouble() && parameter.RefKind == RefKind.None)
            && !isShuffled;
    }

    private static bool TakesNormal(Role role) => role >= Role.Dirichlet;
}
