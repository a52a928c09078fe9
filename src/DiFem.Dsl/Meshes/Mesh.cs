using DiFem.Meshes;

namespace DiFem;

/// <summary>A mesh of triangles. It need not follow the interface. Immutable and thread-safe.</summary>
public sealed partial class Mesh
{
    internal Mesh(Triangulation triangulation) => Triangulation = triangulation;

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Triangulation.VertexCount;

    /// <summary>The number of triangles.</summary>
    public int TriangleCount => Triangulation.TriangleCount;

    /// <summary>The names that boundary conditions and <c>BoundaryFlux</c> can use.</summary>
    public IReadOnlyList<string> BoundaryNames => [.. Triangulation.BoundaryNames.Keys];

    internal Triangulation Triangulation { get; }

    /// <summary>
    /// A grid of cells, each split by its north-east diagonal, with the sides named as in <see cref="Boundary"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The box is empty or reversed, or a count is below 1 or past the size limit.
    /// </exception>
    public static Mesh Rectangle(Box box, int nx, int ny) => new(Grid.Uniform(box, nx, ny));
}
