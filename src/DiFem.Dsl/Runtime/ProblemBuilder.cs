using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>
/// Takes the parts of a problem from generated code: first its level sets, materials and holes, then its layers in
/// the order of painting, then its conditions.
/// </summary>
/// <param name="name">The name of the user's class.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ProblemBuilder(string name)
{
    private readonly List<CompiledLevelSet> levelSets = [];
    private readonly MaterialTable materials = new(name);
    private readonly List<Layer> layers = [];
    private readonly List<CompiledCondition> conditions = [];
    private readonly List<ContactRule<CompiledRole>> contacts = [];
    private readonly List<string> warnings = [];

    /// <summary>The domain, if it is a rectangle.</summary>
    public Box? Box { get; init; }

    /// <summary>The domain, if the problem is in three dimensions.</summary>
    public Box3D? Box3D { get; init; }

    /// <summary>The member that gives the box, if it is chosen at run time.</summary>
    public string? BoxMember { get; init; }

    /// <summary>The corners of the domain, if it is a polygon.</summary>
    public IReadOnlyList<(double X, double Y)>? Polygon { get; init; }

    /// <summary>Whether x is a radius.</summary>
    public bool IsAxisymmetric { get; init; }

    /// <summary>Whether the materials are Minus and Plus. Otherwise the first is the background.</summary>
    public bool HasSides { get; init; }

    /// <summary>Whether the kernels were compiled with optimisation.</summary>
    public bool Optimized { get; init; }

    /// <summary>Adds a level set or a branch, numbered from 0. One that runs as written has only values.</summary>
    public void LevelSet(BatchKernel values, BatchKernel? gradient, BoundsKernel? bounds) =>
        levelSets.Add(new(values, gradient, bounds));

    /// <summary>Adds a material of the class.</summary>
    public void Material(string material, CompiledMaterial code) => materials.Declare(material, code);

    /// <summary>Adds a hole of the class.</summary>
    public void Hole(string hole) => materials.Declare(hole, null);

    /// <summary>Gives the code for a material that a member names, and that only a map can supply.</summary>
    public void MapMaterial(string material, string member, CompiledMaterial code) =>
        materials.Expect(material, member, code);

    /// <summary>Gives the code that all other materials of maps share.</summary>
    public void OtherMapMaterials(CompiledMaterial code) => materials.Unnamed = code;

    /// <summary>Paints a material or a hole where a formula is negative.</summary>
    public void Paint(string material, Role role, int levelSet, Outline outline) =>
        layers.Add(new FormulaLayer(role, materials[material], levelSet, outline));

    /// <summary>Paints a material or a hole where a field is negative.</summary>
    public void Paint(string material, string member, LevelSetField? field) =>
        layers.Add(new FieldLayer(new(member, RoleTraits.None), materials[material], Given(field, member)));

    /// <summary>Paints a material or a hole inside a solid.</summary>
    public void Paint(string material, string member, Solid? solid) =>
        layers.Add(new SolidLayer(new(member, RoleTraits.None), materials[material], Given(solid, member)));

    /// <summary>Paints the materials and holes of a map.</summary>
    public void PaintMap(string member, MaterialMap? map)
    {
        map = GivenMap(map, member);
        Role role = new(member, RoleTraits.None);
        int[] indices = AddMapped(member, map.Materials, map.Warnings);
        if (map.Image is { } image)
        {
            layers.Add(new LabelLayer(role, image, indices));
        }

        layers.AddRange(map.Shapes.Select(entry => new FieldLayer(role, indices[entry.Material], entry.Shape)));
    }

    /// <summary>Paints the materials and holes of a map in three dimensions.</summary>
    public void PaintMap(string member, MaterialMap3D? map)
    {
        map = GivenMap(map, member);
        Role role = new(member, RoleTraits.None);
        int[] indices = AddMapped(member, map.Materials, map.Warnings);
        if (map.Volume is { } volume)
        {
            layers.Add(new VolumeLayer(role, volume, indices));
        }

        layers.AddRange(map.Solids.Select(entry => new SolidLayer(role, indices[entry.Material], entry.Solid)));
    }

    /// <summary>Adds a condition on walls or holes.</summary>
    public void Condition(ConditionKind kind, string[] names, Side? side, CompiledRole data, CompiledRole? transfer)
    {
        ArgumentNullException.ThrowIfNull(data);
        conditions.Add(new(new(kind, names, side, data.Role, transfer?.Role), data, transfer));
    }

    /// <summary>Adds [u] between two materials, or with no names between any.</summary>
    public void ValueJump(string? minus, string? plus, CompiledRole data) =>
        contacts.Add(new(ContactKind.ValueJump, minus, plus, data));

    /// <summary>Adds [β ∂u/∂n] between two materials, or with no names between any.</summary>
    public void FluxJump(string? minus, string? plus, CompiledRole data) =>
        contacts.Add(new(ContactKind.FluxJump, minus, plus, data));

    /// <summary>Adds a contact resistance between two materials, all round one, or with no names between any.</summary>
    public void Resistance(string? minus, string? plus, CompiledRole data) =>
        contacts.Add(new(ContactKind.Resistance, minus, plus, data));

    internal (IKernels Kernels, ProblemStatement Statement) Build()
    {
        BoundMaterial[] bound = materials.Checked();
        ContactTable contactTable = new(contacts, bound, HasSides);
        ProblemStatement statement = new()
        {
            Name = name,
            Box = Box,
            Box3D = Box3D,
            BoxMember = BoxMember,
            Polygon = Polygon,
            IsAxisymmetric = IsAxisymmetric,
            HasSides = HasSides,
            Materials = [.. bound.Select(material => material.Medium)],
            Background = HasSides ? (int)Side.Plus : 0,
            Layers = [.. layers],
            Conditions = [.. conditions.Select(condition => WithHolesNamed(condition.Declared))],
            InterfaceRoles = [.. contacts.Select(contact => contact.Data.Role)],
            Between = contactTable.Between,
            VaryingData = [.. VaryingData(bound)],
            Warnings = [.. warnings],
            Optimized = Optimized,
        };
        KernelTable kernels = new(statement.Dimension, [.. levelSets], bound, [.. conditions], contactTable);
        return (kernels, statement);
    }

    private T Given<T>(T? field, string member) => field ?? throw new InvalidProblemException(
        $"The level set {name}.{member} is null. Give it a {typeof(T).Name} before solving.");

    private T GivenMap<T>(T? map, string member) => map ?? throw new InvalidProblemException(
        $"The materials {name}.{member} are null. Give the member a {typeof(T).Name} before solving.");

    /// <summary>Takes a map's materials and doubts, and gives the index of each material.</summary>
    private int[] AddMapped(
        string member, IReadOnlyList<(string Name, double Coefficient)> entries, IReadOnlyList<string> doubts)
    {
        warnings.AddRange(doubts);
        Role coefficient = new(member, RoleTraits.Uniform);
        return [.. entries.Select(entry => materials.Map(entry.Name, entry.Coefficient, coefficient))];
    }

    private IEnumerable<CompiledRole> VaryingData(BoundMaterial[] bound)
    {
        var codes = bound.Select(material => material.Code).OfType<CompiledMaterial>().Distinct();
        IEnumerable<CompiledRole?> roles =
        [
            .. codes.SelectMany(code => new[] { code.Coefficient, code.Source }),
            .. conditions.SelectMany(condition => new[] { condition.Data, condition.Transfer }),
            .. contacts.Select(contact => contact.Data),
        ];
        return roles.OfType<CompiledRole>().Where(data => !data.Role.Is(RoleTraits.Uniform | RoleTraits.Derived));
    }

    /// <summary>A floating condition with no name is for the holes that no other condition names.</summary>
    private BoundaryCondition WithHolesNamed(BoundaryCondition condition)
    {
        if (condition is not { Kind: ConditionKind.Floating, Names.Count: 0 })
        {
            return condition;
        }

        string[] free = [.. materials.Holes.Except(conditions.SelectMany(other => other.Declared.Names))];
        if (free.Length == 0)
        {
            throw new InvalidProblemException(
                $"The floating condition '{condition.Data.Member}' of {name} has no hole to hold on. "
                + "Add a hole that no other condition names, or remove it.");
        }

        return condition with { Names = free };
    }
}
