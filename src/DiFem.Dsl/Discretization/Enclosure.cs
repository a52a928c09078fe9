using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// Finds primal islands that hold no whole edge, such as one round a single vertex. The mixed flux is continuous across every edge
/// that such an island touches, so it runs on through the island as one polynomial field, and its divergence fixes the net flux into
/// it. The island's level then drops out of the equations: the paper's system is singular there, and the elements need one more flux.
/// </summary>
internal static class Enclosure
{
    // A longer run of triangles is a layer thinner than a cell, where the extra flux does no harm.
    private const int MaxTriangles = 32;

    /// <summary>Whether the primal piece of a cut triangle is part of such an island.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Holds(Nodes nodes, int triangle)
    {
        Span<int> found = stackalloc int[MaxTriangles + 3];
        Span<Face> faces = stackalloc Face[CutMesh.MaxFaces];
        found[0] = triangle;
        for (int next = 0, count = 1; next < count && count <= MaxTriangles; next++)
        {
            for (int k = 0; k < 3; k++)
            {
                HalfEdge edge = new(found[next], k);
                EdgeSplit split = nodes.Cut.Split(edge);
                if (split.Roots == 0)
                {
                    if (split.First == nodes.Primal)
                    {
                        return false;
                    }

                    continue;
                }

                HalfEdge twin = nodes.Mesh.Twin(edge);
                (bool joined, bool traced) = (false, false);
                foreach (Face face in nodes.Cut.Faces(edge, twin, faces))
                {
                    joined |= face.Segment.Side == nodes.Primal && face.Across == nodes.Primal;
                    traced |= face.Segment.Side == nodes.Mixed && !face.IsInterface;
                }

                if (!traced)
                {
                    return false;
                }

                if (joined && !found[..count].Contains(twin.Triangle))
                {
                    found[count++] = twin.Triangle;
                }
            }
        }

        return true;
    }
}
