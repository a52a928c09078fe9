using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

/// <summary>The attributes that a problem is made of, each named as users write it.</summary>
internal enum Role
{
    Domain, PolygonDomain, Axisymmetric,
    LevelSet, Material, Hole, Materials,
    Coefficient, Source, Exact,
    Dirichlet, Neumann, Robin, Floating,
    ValueJump, FluxJump, ContactResistance,
}

/// <summary>One role attribute, on a member or on the class.</summary>
internal sealed record Mark(Role Role, ISymbol Target, AttributeData Attribute)
{
    public const string ProblemAttribute = "InterfaceProblemAttribute";

    private static readonly Dictionary<string, Role> Roles = Enum.GetValues(typeof(Role)).Cast<Role>()
        .ToDictionary(role => role + "Attribute");

    public Location Place => Attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Target.Locations[0];

    public bool IsOnClass => Target is INamedTypeSymbol;

    public bool IsDomain => Role is Role.Domain or Role.PolygonDomain;

    public bool IsLayer => Role is Role.LevelSet or Role.Material or Role.Hole or Role.Materials;

    /// <summary>Whether it gives a formula that holds inside materials.</summary>
    public bool IsInterior => Role is Role.Coefficient or Role.Source or Role.Exact;

    public bool IsCondition => Role is Role.Dirichlet or Role.Neumann or Role.Robin or Role.Floating;

    public bool IsContact => Role is Role.ValueJump or Role.FluxJump or Role.ContactResistance;

    /// <summary>Whether C# itself rejects the attribute, and so has already said why.</summary>
    public bool IsMalformed => Attribute.AttributeConstructor is null
        || Arguments.Concat(Attribute.NamedArguments.Select(named => named.Value))
            .Any(argument => argument.Kind == TypedConstantKind.Error);

    /// <summary>The arguments by position, with a params array spread out.</summary>
    public IEnumerable<TypedConstant> Arguments => Attribute.ConstructorArguments switch
    {
        [{ Kind: TypedConstantKind.Array } list] => list.IsNull ? [] : list.Values,
        var arguments => arguments,
    };

    public Side? Side
    {
        get
        {
            object? side = Attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Enum } first]
                ? first.Value
                : Named("Side");
            return side is int value ? (Side)value : null;
        }
    }

    /// <summary>The names among the arguments. A null one is empty.</summary>
    public List<string> Names =>
    [
        .. from argument in Arguments
           where argument.IsNull || argument.Value is string
           select argument.Value as string ?? "",
    ];

    /// <summary>The materials that it names, where a side counts as the material of that name.</summary>
    public List<string> MaterialNames => this switch
    {
        { IsInterior: true, Side: { } side } => [side.ToString()],
        { IsInterior: true } or { IsContact: true } => Names,
        _ => [],
    };

    /// <summary>The number in <c>[Material(β)]</c>.</summary>
    public double? OwnCoefficient => Role == Role.Material ? Arguments.FirstOrDefault().Value as double? : null;

    public static bool IsProblem(INamedTypeSymbol type) =>
        type.GetAttributes().Any(attribute => attribute.AttributeClass.IsDiFem(ProblemAttribute));

    public static IEnumerable<Mark> On(ISymbol target) =>
        from attribute in target.GetAttributes()
        where attribute.AttributeClass is { } type && Roles.ContainsKey(type.Name) && type.IsDiFem(type.Name)
        select new Mark(Roles[attribute.AttributeClass!.Name], target, attribute);

    /// <summary>Those on the class, then those on its members in the order declared.</summary>
    public static List<Mark> In(INamedTypeSymbol type) =>
        [.. On(type), .. type.GetMembers().Where(member => member is not ITypeSymbol).SelectMany(On)];

    public object? Named(string name) =>
        Attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value.Value;
}
