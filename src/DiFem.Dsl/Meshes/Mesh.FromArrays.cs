using DiFem.Meshes;

namespace DiFem;

public sealed partial class Mesh
{
    /// <summary>
    /// A mesh from a copy of two arrays. Triangles may turn either way, and unused vertices are dropped. Boundary edges on the
    /// sides of the bounding box are named as in <see cref="Boundary"/>.
    /// </summary>
    /// <param name="xy">The vertices, as x0, y0, x1, y1 and so on.</param>
    /// <param name="triangles">Three vertex indices for each triangle, counted from 0.</param>
    /// <exception cref="ArgumentException">
    /// An index, length or coordinate is wrong, or triangles are flat, repeated, overlapping, or touch without sharing vertices.
    /// </exception>
    public static Mesh FromArrays(double[] xy, int[] triangles)
    {
        ArgumentNullException.ThrowIfNull(xy);
        ArgumentNullException.ThrowIfNull(triangles);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(triangles.Length / 3, UnstructuredMesh.MaxTriangles, nameof(triangles));
        if (xy.Length == 0 || xy.Length % 2 != 0)
        {
            throw new ArgumentException($"Each vertex needs an x and a y, but there are {xy.Length} numbers.", nameof(xy));
        }

        if (triangles.Length == 0 || triangles.Length % 3 != 0)
        {
            throw new ArgumentException($"Each triangle needs three indices, but there are {triangles.Length}.", nameof(triangles));
        }

        Point[] points = new Point[xy.Length / 2];
        if (triangles.AsSpan().IndexOfAnyExceptInRange(0, points.Length - 1) is >= 0 and int wrong)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"Triangle {wrong / 3} names vertex {triangles[wrong]}, but they run from 0 to {points.Length - 1}."), nameof(triangles));
        }

        for (int i = 0; i < points.Length; i++)
        {
            points[i] = new(xy[2 * i], xy[2 * i + 1]);
        }

        return new(MeshBuilder.Build(points, triangles, [], new(t => $"triangle {t}", fault => new ArgumentException(fault))));
    }
}
