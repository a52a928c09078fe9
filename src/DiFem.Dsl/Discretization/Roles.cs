using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// Gives each piece its role. In the paper's method one whole side is mixed. With any number of materials a piece is
/// primal unless it borders a stiffer one or a held hole, or shares its triangle with more than one other.
/// </summary>
internal sealed class Roles(Formulas formulas, Contrast contrast, BoundaryMap boundary, SolveContext context)
{
    // β vanishes on a wall if it is under this share of its value in the middle of the wall's triangle.
    private const double Vanishing = 0.5;

    /// <summary>
    /// Whether a level set's soft side is mixed only beside the interface, which takes fewer unknowns.
    /// </summary>
    public bool IsSparing { get; init; }

    /// <summary>The same mesh with roles, and with mixed polygons split into triangles where they must be.</summary>
    public CutMesh Assign(CutMesh cut)
    {
        cut = cut with { PlainRoles = PlainRoles(cut) };
        bool anySplit = false;
        context.ForRanges(cut.Band.Length, 2048, (start, end) =>
        {
            foreach (int triangle in cut.Band.AsSpan(start..end))
            {
                if (Assign(cut, cut.Table[triangle]))
                {
                    anySplit = true;
                }
            }
        });
        return anySplit ? PolygonSplitter.Split(cut, MustSplit, formulas, context) : cut;
    }

    private PieceRole[] PlainRoles(CutMesh cut)
    {
        var roles = new PieceRole[formulas.MaterialCount];
        for (int material = 0; material < roles.Length; material++)
        {
            roles[material] = formulas.IsHole(material) ? PieceRole.Void : PieceRole.Primal;
        }

        if (contrast.MixedSide is { } side && !(cut.Order == 1 && (IsSparing || VanishesOnWall(cut, (int)side))))
        {
            roles[(int)side] = PieceRole.Mixed;
        }

        return roles;
    }

    /// <summary>
    /// The lowest mixed element takes σ for nearly constant. Where β vanishes, as on an axis, σ changes by its own size
    /// within the element, and the gradient would not converge. So there the side stays primal up to the interface.
    /// </summary>
    private bool VanishesOnWall(CutMesh cut, int material)
    {
        if (formulas.IsUniform(material) && !formulas.Problem.IsAxisymmetric)
        {
            return false;
        }

        Triangulation mesh = cut.Mesh;
        bool found = mesh.BoundaryEdges.Any(edge => cut.Materials[edge.Triangle] == material && Vanishes(edge));
        return mesh.Partition.Gather(found).Contains(true);

        bool Vanishes(HalfEdge edge) =>
            Beta(mesh.Vertex(mesh.Ends(edge).From)) < Vanishing * Beta(mesh.Shape(edge.Triangle).Centroid);

        double Beta(Point point) => formulas.Weight(point) * formulas.RawCoefficient(material, point).Mean;
    }

    /// <summary>Says whether any piece must be split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Assign(CutMesh cut, TriangleParts parts)
    {
        bool anySplit = false;
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            ref StoredPiece piece = ref parts.Pieces[p];
            piece.Role = cut.PlainRoles[piece.Material];
            bool isFragment = piece.Shape == PieceShape.Fragment;
            if (piece.Role == PieceRole.Primal && (isFragment || Yields(piece.Material, parts.FacetsOf(p))))
            {
                piece.Role = PieceRole.Mixed;
            }

            anySplit |= MustSplit(piece, parts.FacetsOf(p));
        }

        return anySplit;
    }

    /// <summary>Whether something across a facet should set u there. Only a mixed piece can be told it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Yields(int material, ReadOnlySpan<Facet> facets)
    {
        foreach (ref readonly Facet facet in facets)
        {
            bool yields = facet.Kind switch
            {
                FacetKind.Interface => contrast.Outranks(facet.Beyond, material),
                FacetKind.Hole => boundary.Holds(facet.Beyond),
                _ => false,
            };
            if (yields)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The only mixed polygon that stays whole is the paper's quadrilateral, with one facet a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MustSplit(in StoredPiece piece, ReadOnlySpan<Facet> facets)
    {
        if (piece.Role != PieceRole.Mixed || piece.Shape == PieceShape.Curved || facets.Length == 3)
        {
            return false;
        }

        bool isQuadrilateral = piece.Shape == PieceShape.Half && facets.Length == 4
            && facets[0].Edge != facets[1].Edge && facets[1].Edge != facets[2].Edge;
        return !(isQuadrilateral && formulas.Problem.HasSides);
    }
}
