using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization.Boundaries;

/// <summary>A facet where the domain ends, on a wall or round a hole.</summary>
/// <param name="Piece">The piece inside.</param>
/// <param name="Facet">The facet.</param>
/// <param name="Site">What lies beyond.</param>
internal readonly record struct BoundaryPart(Piece Piece, Facet Facet, Site Site)
{
    public int Material => Piece.Material;

    /// <summary>Those of the walls, edge by edge, and then those of the holes.</summary>
    public static BoundaryPart[] All(CutMesh cut)
    {
        List<BoundaryPart> parts = [];
        Span<Facet> room = stackalloc Facet[3];
        for (int index = 0; index < cut.Mesh.BoundaryEdges.Count; index++)
        {
            HalfEdge edge = cut.Mesh.BoundaryEdges[index];
            foreach (Piece piece in cut.Pieces(edge.Triangle))
            {
                foreach (Facet facet in cut.Facets(piece, room))
                {
                    if (facet.Edge == edge.Index)
                    {
                        parts.Add(new(piece, facet, Site.Wall(index)));
                    }
                }
            }
        }

        foreach (int triangle in cut.MayHaveHoles ? cut.Band.Where(cut.Mesh.Partition.Assembles) : [])
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                foreach (Facet facet in cut.Facets(piece, room))
                {
                    if (facet.Kind == FacetKind.Hole)
                    {
                        parts.Add(new(piece, facet, Site.Hole(facet.Beyond)));
                    }
                }
            }
        }

        return [.. parts];
    }

    public FacetRule Rule(CutMesh cut, in Triangle shape)
    {
        ReadOnlySpan<Facet> siblings = Piece.IsWhole ? [] : cut.Facets(Piece, []);
        return new(cut, Piece, shape, siblings, Facet);
    }
}
