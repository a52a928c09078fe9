using DiFem.Generator.Model;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

/// <summary>What the attributes of a class say, before any formula is read.</summary>
internal sealed class Declaration
{
    public static readonly IReadOnlyList<string> SideNames = [nameof(Side.Minus), nameof(Side.Plus)];

    private readonly Compilation compilation;

    public Declaration(INamedTypeSymbol type, Compilation compilation)
    {
        this.compilation = compilation;
        Type = type;
        Marks = Mark.In(type);
        Layers = Marks.FindAll(mark => mark.IsLayer);
        Space = new(DomainReader.DimensionOf(Domain), IsAxisymmetric: Has(Role.Axisymmetric));
        HasSides = Has(Role.LevelSet) || (Layers.Count == 0 && Marks.Exists(NeedsSides));
        Materials = HasSides ? SideNames : [Material.Background, .. MemberNames(Role.Material)];
        Holes = [.. MemberNames(Role.Hole)];
    }

    public INamedTypeSymbol Type { get; }

    public List<Mark> Marks { get; }

    /// <summary>The level sets, materials, holes and maps, in the order of painting.</summary>
    public List<Mark> Layers { get; }

    public Space Space { get; }

    /// <summary>Whether the class has a level set, or lacks the one that its other attributes need.</summary>
    public bool HasSides { get; }

    /// <summary>The names of the class's own materials.</summary>
    public IReadOnlyList<string> Materials { get; }

    public IReadOnlyList<string> Holes { get; }

    public Mark? Domain => Marks.Find(mark => mark.IsDomain);

    /// <summary>Whether C# has already reported an attribute, or the type of a member that has one.</summary>
    public bool HasCSharpError =>
        Marks.Exists(mark => mark.IsMalformed || Signatures.TypeOf(mark.Target) is { TypeKind: TypeKind.Error });

    public bool Has(Role role) => Marks.Exists(mark => mark.Role == role);

    /// <summary>The mark that gives a role to this very material.</summary>
    public Mark? Own(Role role, string material) => Marks.Find(mark => Gives(mark, role, material));

    /// <summary>The mark that gives a role to every material with none of its own.</summary>
    public Mark? Default(Role role) => Marks.Find(mark => mark.Role == role && mark.MaterialNames.Count == 0);

    public Mark? Find(Role role, string material) => Own(role, material) ?? Default(role);

    /// <summary>The member that a Robin condition names for its h, if there is a suitable one.</summary>
    public ISymbol? TransferMember(string name)
    {
        for (var owner = Type; owner is not null; owner = owner.BaseType)
        {
            if (owner.GetMembers(name) is [_, ..] members)
            {
                var reachable = members.Where(member => compilation.IsSymbolAccessibleWithin(member, Type));
                return reachable.FirstOrDefault(member => Signatures.Fits(member, Role.Robin, Space));
            }
        }

        return null;
    }

    public static bool Gives(Mark mark, Role role, string material) => mark.OwnCoefficient is null
        ? mark.Role == role && mark.MaterialNames.Contains(material)
        : role == Role.Coefficient && mark.Target.Name == material;

    private static bool NeedsSides(Mark mark) =>
        mark.Side is not null || mark.IsContact || mark.MaterialNames.Intersect(SideNames).Any();

    private IEnumerable<string> MemberNames(Role role) =>
        Layers.Where(mark => mark.Role == role).Select(mark => mark.Target.Name);
}
