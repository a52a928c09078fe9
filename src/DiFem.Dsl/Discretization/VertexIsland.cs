using System.Runtime.CompilerServices;
using DiFem.Cutting;

namespace DiFem.Discretization;

/// <summary>
/// Finds islands that hold no whole edge, such as one round a single vertex. The mixed flux is continuous across every
/// edge that such an island touches, so it runs on through the island as one polynomial field, and its divergence fixes
/// the net flux into it. The island's level then drops out of the equations: the paper's system is singular there, and
/// the mixed pieces that are not triangles need one more flux.
/// </summary>
internal static class VertexIsland
{
    // A longer run of triangles is a layer thinner than a cell, where the extra flux does no harm.
    private const int MaxTriangles = 32;

    /// <summary>Whether a mixed piece of a triangle with two pieces borders such an island there.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Borders(CutMesh cut, in Piece mixed)
    {
        Span<Piece> island = stackalloc Piece[MaxTriangles + 3];
        Span<Facet> room = stackalloc Facet[3];
        island[0] = cut.Piece(mixed.Triangle, 1 - mixed.Index);
        int count = 1;
        for (int next = 0; next < count && count <= MaxTriangles; next++)
        {
            foreach (ref readonly Facet facet in cut.Facets(island[next], room))
            {
                if (!facet.IsOnEdge)
                {
                    continue;
                }

                if (facet.Stretch == Stretch.Whole || !HasTrace(cut, island[next], facet.Edge))
                {
                    return false;
                }

                bool joined = facet.Kind != FacetKind.Wall && facet.Beyond == island[next].Material;
                if (joined && count < island.Length && !island[..count].Contains(cut.Across(facet)))
                {
                    island[count++] = cut.Across(facet);
                }
            }
        }

        return true;
    }

    /// <summary>Whether the rest of an edge that an island touches passes the mixed flux on.</summary>
    private static bool HasTrace(CutMesh cut, in Piece island, int edge)
    {
        foreach (Piece piece in cut.Pieces(island.Triangle))
        {
            foreach (ref readonly Facet facet in piece.IsMixed && piece != island ? cut.Facets(piece, []) : [])
            {
                if (facet.Edge == edge && FacetBasis.SourceOf(cut, piece, facet) == FacetNodes.Trace)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
