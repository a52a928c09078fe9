using DiFem.Fields.Shapes;
using DiFem.Fields.Voxels;

namespace DiFem.Runtime;

/// <summary>A material or a hole, with the roles that it has.</summary>
/// <param name="Name">What users call it.</param>
/// <param name="IsHole">Whether it is left out of the domain.</param>
/// <param name="Coefficient">β. A hole has none, and the background needs none if it is wholly painted over.</param>
/// <param name="Source">f, or null where it is zero.</param>
/// <param name="Exact">The exact solution, if known.</param>
internal sealed record Medium(string Name, bool IsHole, Role? Coefficient, Role? Source, Role? Exact);

/// <summary>One coat of paint.</summary>
/// <param name="Role">The member that gives it.</param>
internal abstract record Layer(Role Role);

/// <summary>A material where a formula is negative.</summary>
/// <param name="Role">The member that gives it.</param>
/// <param name="Material">The material.</param>
/// <param name="LevelSet">The whole formula, among the level sets of <see cref="IKernels"/>.</param>
/// <param name="Outline">Its smooth branches; a single one may be the whole formula.</param>
internal sealed record FormulaLayer(Role Role, int Material, int LevelSet, Outline Outline) : Layer(Role);

/// <summary>A material where a field is negative.</summary>
internal sealed record FieldLayer(Role Role, int Material, LevelSetField Field) : Layer(Role);

/// <summary>An image of labels, with the material of each of its map's names.</summary>
internal sealed record LabelLayer(Role Role, LabelImage Image, int[] Materials) : Layer(Role);

/// <summary>A material inside a solid.</summary>
internal sealed record SolidLayer(Role Role, int Material, Solid Solid) : Layer(Role);

/// <summary>A volume of labels, with the material of each of its map's names.</summary>
internal sealed record VolumeLayer(Role Role, LabelVolume Volume, int[] Materials) : Layer(Role);

/// <summary>The conditions between two materials, at least one of which is given.</summary>
/// <param name="Minus">The material that the normal points out of.</param>
/// <param name="Plus">The other.</param>
/// <param name="ValueJump">[u].</param>
/// <param name="FluxJump">[β ∂u/∂n].</param>
/// <param name="Resistance">R.</param>
internal readonly record struct Contact(int Minus, int Plus, Role? ValueJump, Role? FluxJump, Role? Resistance);

/// <summary>Everything about a problem other than the values of its formulas, with names resolved.</summary>
internal sealed record ProblemStatement
{
    /// <summary>The name of the user's class.</summary>
    public required string Name { get; init; }

    /// <summary>The domain, if it is a rectangle.</summary>
    public Box? Box { get; init; }

    /// <summary>The domain, if the problem is in three dimensions.</summary>
    public Box3D? Box3D { get; init; }

    public int Dimension => Box3D is null ? 2 : 3;

    /// <summary>The member that gives the box, if it is chosen at run time.</summary>
    public string? BoxMember { get; init; }

    /// <summary>The corners of the domain, if it is a polygon.</summary>
    public IReadOnlyList<(double X, double Y)>? Polygon { get; init; }

    /// <summary>Whether x is a radius.</summary>
    public bool IsAxisymmetric { get; init; }

    /// <summary>Whether the class has one level set. Its materials are then Minus and Plus, in that order.</summary>
    public bool HasSides { get; init; }

    /// <summary>The materials and holes. No two have one name.</summary>
    public required IReadOnlyList<Medium> Materials { get; init; }

    /// <summary>Whether any material has an exact solution.</summary>
    public bool HasExact => Materials.Any(material => material.Exact is not null);

    /// <summary>The material that no layer covers.</summary>
    public required int Background { get; init; }

    /// <summary>The layers, each painted over those before it.</summary>
    public required IReadOnlyList<Layer> Layers { get; init; }

    /// <summary>The declared conditions. Their names are those of the mesh's boundaries and of holes.</summary>
    public IReadOnlyList<BoundaryCondition> Conditions { get; init; } = [];

    /// <summary>Every role on an interface, between whichever materials.</summary>
    public IReadOnlyList<Role> InterfaceRoles { get; init; } = [];

    /// <summary>The conditions between two different materials, the same in either order, or else null.</summary>
    public Func<int, int, Contact?> Between { get; init; } = (_, _) => null;

    /// <summary>The code of the coefficients, sources, conditions and contacts that are given and that vary.</summary>
    public IReadOnlyList<CompiledRole> VaryingData { get; init; } = [];

    /// <summary>Doubts about the data of run-time maps.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether the kernels were compiled with optimisation.</summary>
    public bool Optimized { get; init; }

    /// <summary>What every solve warns of, whatever its mesh.</summary>
    public IEnumerable<string> InputWarnings => Optimized ? Warnings : Warnings.Append(
        $"The kernels of {Name} were compiled without optimisation, and run several times slower. " +
        "Build with -c Release.");
}
