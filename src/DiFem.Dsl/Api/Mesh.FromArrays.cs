using DiFem.Meshes;

namespace DiFem;

public sealed partial class Mesh
{
    /// <summary>
    /// A mesh from a copy of two arrays. Triangles may turn either way, and unused vertices are dropped. Boundary edges
    /// on the sides of the bounding box are named as in <see cref="Boundary"/>.
    /// </summary>
    /// <param name="xy">The vertices, as x0, y0, x1, y1 and so on.</param>
    /// <param name="triangles">Three vertex indices for each triangle, counted from 0.</param>
    /// <exception cref="ArgumentException">
    /// An index, length or coordinate is wrong, or triangles are flat, repeated, overlapping, or touch without sharing
    /// vertices.
    /// </exception>
    public static Mesh FromArrays(double[] xy, int[] triangles)
    {
        ArgumentNullException.ThrowIfNull(xy);
        ArgumentNullException.ThrowIfNull(triangles);
        int count = triangles.Length / 3;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, UnstructuredMesh.MaxTriangles, nameof(triangles));
        if (xy.Length == 0 || xy.Length % 2 != 0)
        {
            string cause = $"Each vertex needs an x and a y, but there are {xy.Length} numbers.";
            throw new ArgumentException(cause, nameof(xy));
        }

        if (triangles.Length == 0 || triangles.Length % 3 != 0)
        {
            string cause = $"Each triangle needs three indices, but there are {triangles.Length}.";
            throw new ArgumentException(cause, nameof(triangles));
        }

        Point[] points = new Point[xy.Length / 2];
        int wrong = triangles.AsSpan().IndexOfAnyExceptInRange(0, points.Length - 1);
        if (wrong >= 0)
        {
            string cause = InvariantText.Of(
                $"Triangle {wrong / 3} names vertex {triangles[wrong]}, but they run from 0 to {points.Length - 1}.");
            throw new ArgumentException(cause, nameof(triangles));
        }

        for (int i = 0; i < points.Length; i++)
        {
            points[i] = new(xy[2 * i], xy[2 * i + 1]);
        }

        MeshSource source = new(t => $"triangle {t}", fault => new ArgumentException(fault));
        return new(MeshBuilder.Build(points, triangles, [], source));
    }
}
