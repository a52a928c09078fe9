using DiFem.Fields.Voxels;

namespace DiFem;

/// <summary>
/// Materials in three dimensions chosen at run time, for a member marked <c>[Materials]</c>. Immutable and thread-safe.
/// </summary>
public sealed partial class MaterialMap3D
{
    private MaterialMap3D(IReadOnlyList<(string Name, double Coefficient)> materials) => Materials = materials;

    /// <summary>The names, all different, with their β. A β of 0 is a hole.</summary>
    internal IReadOnlyList<(string Name, double Coefficient)> Materials { get; }

    /// <summary>The solids in the order of painting, each with its index in <see cref="Materials"/>.</summary>
    internal IReadOnlyList<(int Material, Solid Solid)> Solids { get; private init; } = [];

    /// <summary>If the map is a volume of labels, its voxels as indices in <see cref="Materials"/>.</summary>
    internal LabelVolume? Volume { get; private init; }

    /// <summary>Doubts about the file that the map was read from. Every solve that uses it reports them.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Solids, each painted over those before it. Solids of one name are one material.</summary>
    /// <param name="solids">Each solid with its material's name and β; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">
    /// A name or solid is missing, a name has two coefficients, or a coefficient is negative or not finite.
    /// </exception>
    public static MaterialMap3D FromSolids(IEnumerable<(string Name, Solid Solid, double Coefficient)> solids)
    {
        ArgumentNullException.ThrowIfNull(solids);
        var materials = MaterialMap.Gather(solids, nameof(solids), out List<(int, Solid)> painted);
        return new(materials) { Solids = painted };
    }
}
