using System.Globalization;
using DiFem.Geometry;
using DiFem.Meshes;
using DiFem.Meshes.Polygons;

namespace DiFem;

public sealed partial class Mesh
{
    // The peak while a polygon is meshed, with the growing mesh and the finished one both in memory.
    private const int BytesPerTriangle = 160;

    // What narrow parts may add to the triangles that the area calls for.
    private const int SpareTriangles = 1 << 21;

    /// <summary>
    /// A mesh of a simple polygon, graded towards short sides and narrow necks. No angle is below 26°, except in the wedge of
    /// a sharp corner. The side from corner k to the next is named "k", counting from "0".
    /// </summary>
    /// <param name="corners">The corners, in either direction. The first may be repeated at the end.</param>
    /// <param name="cells">The number of edges that would span the longer side of the polygon's bounding box.</param>
    /// <exception cref="ArgumentException">The polygon crosses or touches itself, has no area, or is not finite.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The mesh would be past the size limit or the memory available.</exception>
    public static Mesh Polygon(IReadOnlyList<(double X, double Y)> corners, int cells) => Polygon(corners, cells, _ => { }, CancellationToken.None);

    /// <summary>As the public method, after <paramref name="admit"/> has had its chance to refuse the expected number of triangles.</summary>
    internal static Mesh Polygon(IReadOnlyList<(double X, double Y)> corners, int cells, Action<int> admit, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(corners);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        SimplePolygon polygon = new(corners);
        double size = Math.Max(polygon.Bounds.Width, polygon.Bounds.Height) / cells;
        int expected = ExpectedTriangles(polygon, size, cells);
        admit(expected);

        DelaunayMesh mesh = new(polygon.Corners, expected);
        if (new Refinement(polygon, mesh, size, 2L * expected + 100L * corners.Count + SpareTriangles, cancellation).Run() is { } place)
        {
            throw new ArgumentOutOfRangeException(nameof(corners),
                $"The polygon is so narrow near {polygon.Unscaled(place)} that millions of well-shaped triangles do not fill it.");
        }

        IEnumerable<NamedCurve> sides = Enumerable.Range(0, mesh.Vertices.Count)
            .Where(vertex => mesh.Sides[vertex] >= 0)
            .GroupBy(vertex => polygon.SideNumbers[mesh.Sides[vertex]], vertex => (vertex, mesh.Following(vertex)))
            .OrderBy(side => side.Key)
            .Select(side => new NamedCurve(side.Key.ToString(CultureInfo.InvariantCulture), [.. side]));
        MeshSource source = new(_ => "a triangle", fault => new ArgumentException($"The polygon cannot be meshed. {fault}"));
        return new(MeshBuilder.Build(
            [.. mesh.Vertices.Select(polygon.Unscaled)], [.. mesh.Corners], sides, source with { SoundOutline = true }, cancellation));
    }

    private static int ExpectedTriangles(SimplePolygon polygon, double size, int cells)
    {
        double perimeter = Enumerable.Range(0, polygon.Corners.Length).Sum(k => Ring.Side(polygon.Corners, k).Direction.Length);
        double count = Ring.Area(polygon.Corners) / (Math.Sqrt(3) / 4 * size * size) + 2 * perimeter / size;
        long limit = Math.Min(UnstructuredMesh.MaxTriangles, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerTriangle);
        if (count > limit)
        {
            throw new ArgumentOutOfRangeException(nameof(cells), FormattableString.Invariant(
                $"{cells} cells would make about {count:G3} triangles, but the size limit and the memory available allow {limit}."));
        }

        return size > 8 * polygon.Resolution ? (int)count : throw new ArgumentOutOfRangeException(nameof(cells),
            $"{cells} cells are too small for double precision. Move the polygon nearer the origin.");
    }
}
