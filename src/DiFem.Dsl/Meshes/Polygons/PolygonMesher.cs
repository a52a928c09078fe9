using System.Globalization;
using DiFem.Execution;
using DiFem.Geometry;

namespace DiFem.Meshes.Polygons;

/// <summary>Meshes a simple polygon, and names each side by its number.</summary>
internal static class PolygonMesher
{
    // The peak, with the growing mesh and the finished one both in memory.
    private const int BytesPerTriangle = 180;

    // What grading may add to the triangles that the area calls for: at each corner, and in all narrow parts together.
    private const long TrianglesPerCorner = 100, SpareTriangles = 1 << 21;

    /// <summary>
    /// The mesh, after <paramref name="admit"/> has had its chance to refuse the expected number of triangles.
    /// </summary>
    public static UnstructuredMesh Triangulate(
        IReadOnlyList<(double X, double Y)> corners, int cells, Action<int> admit, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(corners);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        SimplePolygon polygon = new(corners);
        double size = Math.Max(polygon.Bounds.Width, polygon.Bounds.Height) / cells;
        int expected = ExpectedTriangles(polygon, size, cells);
        admit(expected);

        long allowed = 2L * expected + TrianglesPerCorner * corners.Count + SpareTriangles;
        long most = Math.Min(allowed, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerTriangle);
        DelaunayMesh mesh = new(polygon.Corners, expected);
        if (new Refinement(polygon, mesh, size, most, cancellation).Run() is { } place)
        {
            string triangles = most == allowed
                ? "millions of well-shaped triangles"
                : "the well-shaped triangles that fit in memory";
            throw new ArgumentOutOfRangeException(nameof(corners),
                $"The polygon is so narrow near {polygon.Unscaled(place)} that {triangles} do not fill it.");
        }

        MeshSource source = new(_ => "a triangle", Unmeshable) { SoundOutline = true };
        Point[] vertices = [.. mesh.Vertices.Select(polygon.Unscaled)];
        return MeshBuilder.Build(vertices, [.. mesh.Corners], Sides(polygon, mesh), source, cancellation);
    }

    private static ArgumentException Unmeshable(string fault) => new($"The polygon cannot be meshed. {fault}");

    private static IEnumerable<NamedCurve> Sides(SimplePolygon polygon, DelaunayMesh mesh) => Enumerable
        .Range(0, mesh.Vertices.Count)
        .Where(vertex => mesh.Sides[vertex] >= 0)
        .GroupBy(vertex => polygon.SideNumbers[mesh.Sides[vertex]], vertex => (vertex, mesh.Following(vertex)))
        .OrderBy(side => side.Key)
        .Select(side => new NamedCurve(side.Key.ToString(CultureInfo.InvariantCulture), [.. side]));

    private static int ExpectedTriangles(SimplePolygon polygon, double size, int cells)
    {
        Point[] corners = polygon.Corners;
        double perimeter = Enumerable.Range(0, corners.Length).Sum(k => Ring.Side(corners, k).Direction.Length);
        double equilateralArea = Math.Sqrt(3) / 4 * size * size;
        double count = Ring.Area(corners) / equilateralArea + 2 * perimeter / size;
        if (count > UnstructuredMesh.MaxTriangles)
        {
            throw TooMany($"are past the size limit of {UnstructuredMesh.MaxTriangles}");
        }

        if (!MemoryLimit.Fits(count * BytesPerTriangle))
        {
            throw TooMany($"need {MemoryLimit.Shortfall(count * BytesPerTriangle)}");
        }

        if (!(size > 8 * polygon.Resolution))
        {
            throw new ArgumentOutOfRangeException(nameof(cells),
                $"{cells} cells are too small for double precision. Move the polygon nearer the origin.");
        }

        return (int)count;

        ArgumentOutOfRangeException TooMany(string excess) => new(nameof(cells), InvariantText.Of(
            $"{cells} cells would make about {count:G3} triangles, which {excess}. Use fewer cells."));
    }
}
