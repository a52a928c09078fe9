using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

/// <summary>The attributes that a problem is made of, each named as users write it.</summary>
internal enum Role
{
    Domain, PolygonDomain, LevelSet, Coefficient, Source, Exact, Dirichlet, Neumann, Robin, ValueJump, FluxJump, ContactResistance,
}

/// <summary>One role attribute, on a member or on the class.</summary>
internal sealed record Mark(Role Role, ISymbol Target, AttributeData Attribute)
{
    public const string ProblemAttribute = "InterfaceProblemAttribute";

    private static readonly Dictionary<string, Role> Roles = Enum.GetValues(typeof(Role)).Cast<Role>()
        .ToDictionary(role => role + "Attribute");

    public Location Place => Attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Target.Locations[0];

    public bool IsOnClass => Target is INamedTypeSymbol;

    /// <summary>Whether C# itself rejects the attribute, and so has already said why.</summary>
    public bool IsMalformed => Attribute.AttributeConstructor is null
        || Attribute.ConstructorArguments.Concat(Attribute.NamedArguments.Select(named => named.Value)).Concat(List)
            .Any(argument => argument.Kind == TypedConstantKind.Error);

    public Side? Side => (Attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Enum } side] ? side.Value : Named("Side"))
        is int value ? (Side)value : null;

    /// <summary>The items of a params argument.</summary>
    public IEnumerable<TypedConstant> List =>
        Attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Array, IsNull: false } list] ? list.Values : [];

    public static bool IsProblem(INamedTypeSymbol type) =>
        type.GetAttributes().Any(attribute => attribute.AttributeClass.IsDiFem(ProblemAttribute));

    public static IEnumerable<Mark> On(ISymbol target) =>
        from attribute in target.GetAttributes()
        where attribute.AttributeClass is { } type && Roles.ContainsKey(type.Name) && type.IsDiFem(type.Name)
        select new Mark(Roles[attribute.AttributeClass!.Name], target, attribute);

    /// <summary>Those on the class, then those on its members in the order declared.</summary>
    public static List<Mark> In(INamedTypeSymbol type) =>
        [.. On(type), .. type.GetMembers().Where(member => member is not ITypeSymbol).SelectMany(On)];

    public object? Named(string name) => Attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value.Value;

    public bool HoldsOn(Side side) => Side is null || Side == side;
}
