using DiFem.Meshes.Polygons;

namespace DiFem;

public sealed partial class Mesh
{
    /// <summary>
    /// A mesh of a simple polygon, graded towards short sides and narrow necks. No angle is below 26°, except in the
    /// wedge of a sharp corner. The side from corner k to the next is named "k", counting from "0".
    /// </summary>
    /// <param name="corners">The corners, in either direction. The first may be repeated at the end.</param>
    /// <param name="cells">The number of edges that would span the longer side of the polygon's bounding box.</param>
    /// <exception cref="ArgumentException">
    /// The polygon crosses or touches itself, has no area, or is not finite.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The mesh would be past the size limit or the memory available.
    /// </exception>
    public static Mesh Polygon(IReadOnlyList<(double X, double Y)> corners, int cells) =>
        new(PolygonMesher.Triangulate(corners, cells, _ => { }, CancellationToken.None));
}
