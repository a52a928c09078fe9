using System.Runtime.InteropServices;

namespace DiFem.Results.Spatial;

/// <summary>Part of a solution as boxes and tetrahedra, for files.</summary>
internal sealed class LayerMesh
{
    private readonly Dictionary<(int Vertex, int Material), int> shared = [];
    private readonly List<int> uses = [];

    /// <summary>Each point with its material, u and −β∇u.</summary>
    public List<(Point3 Place, int Material, double Value, Point3 Flux)> Points { get; } = [];

    /// <summary>Each cell's material, and whether it has 4 corners or 8.</summary>
    public List<(int Material, int Corners)> Cells { get; } = [];

    /// <summary>The points of each cell in turn. A box's are in the order of their bits.</summary>
    public List<int> Corners { get; } = [];

    /// <summary>Adds a corner with a point of its own.</summary>
    public void AddCorner(Point3 place, int material, double value, Point3 flux)
    {
        Corners.Add(Points.Count);
        Points.Add((place, material, value, flux));
        uses.Add(1);
    }

    /// <summary>Adds a corner that the boxes of one material share, where it takes the mean of their values.</summary>
    public void AddCorner(int vertex, Point3 place, int material, double value, Point3 flux)
    {
        if (shared.TryAdd((vertex, material), Points.Count))
        {
            AddCorner(place, material, value, flux);
            return;
        }

        int index = shared[(vertex, material)];
        ref var point = ref CollectionsMarshal.AsSpan(Points)[index];
        double share = 1.0 / ++uses[index];
        point = (place, material, double.Lerp(point.Value, value, share), point.Flux.Towards(flux, share));
        Corners.Add(index);
    }
}
