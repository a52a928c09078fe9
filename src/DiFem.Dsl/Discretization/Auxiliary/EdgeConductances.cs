using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Auxiliary;

/// <summary>
/// The conductances between the vertices of the <see cref="AuxiliaryOperator"/>. Away from interfaces they are the
/// linear element's. An edge that crosses any adds its parts' resistances, and the contact resistance, in series:
/// averaging β instead would weld together stiff islands that nearly touch. A good conductor that slips between the
/// vertices is carried by the edges round it. An instance is a reusable buffer for one thread.
/// </summary>
internal sealed class EdgeConductances(AuxiliaryOperator auxiliary, Nodes nodes, Formulas formulas, Contrast contrast)
{
    // The least weight of an edge, which keeps a thin layer joined along one that faces a right or obtuse angle.
    private const double LeastWeight = 0.1, LeastWeightAcross = 0.01;

    private readonly CutMesh cut = nodes.Cut;
    private readonly EdgeOverlay overlay = new(nodes.Mesh, nodes.Cut.Table, nodes.Cut.Materials);

    // A ring of such edges conducts better than the whole domain does.
    private readonly double perfect =
        10 * contrast.Stiffest * Math.Max(nodes.Mesh.Bounds.Width, nodes.Mesh.Bounds.Height) / formulas.Cell;

    /// <summary>The triangle's share of the conductance of one of its edges.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="shape">Its triangle.</param>
    /// <param name="extra">A share of the edge's length to add to each part of it in an all-mixed material.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(HalfEdge edge, in Triangle shape, double extra = 0)
    {
        Point before = shape.Edge(Triple.Previous(edge.Index)).Normal;
        Point after = shape.Edge(Triple.Next(edge.Index)).Normal;
        double revolved = formulas.Problem.IsAxisymmetric ? formulas.Weight(shape.Centroid) : 1;
        if (cut.IsPlain(edge.Triangle))
        {
            return -revolved * Beta(cut.Piece(edge.Triangle, 0), shape).Times(before).Dot(after) / (4 * shape.Area);
        }

        (double resistance, bool crosses) = InSeries(edge, shape, extra);
        double weight = -before.Dot(after) / (4 * shape.Area);
        double series = Math.Max(weight, crosses ? LeastWeightAcross : LeastWeight) / resistance;
        return revolved * Math.Max(series, Math.Max(weight, LeastWeight) * Bridge(edge.Triangle, shape));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Resistance, bool Crosses) InSeries(HalfEdge edge, in Triangle shape, double extra)
    {
        overlay.Gather(edge, HalfEdge.None);
        Point along = shape.Edge(edge.Index);
        int material = auxiliary.MaterialAt(edge);
        int last = auxiliary.MaterialAt(edge with { Index = Triple.Next(edge.Index) });
        double resistance = 0;
        bool crosses = false;
        foreach (EdgePart part in overlay.Own)
        {
            Piece piece = cut.Piece(edge.Triangle, part.Piece);
            if (piece.IsVoid || (part.Stretch.From > 0 && StartsAtSheet(piece, part)))
            {
                return (double.PositiveInfinity, true);
            }

            // Shortening a part much would tie its vertex to the other side, and short a narrow gap.
            double length = part.Stretch.Length;
            double shift = cut.PlainRoles[part.Material] == PieceRole.Mixed ? extra : 0;
            length = Math.Max(length + shift, Math.Min(length, 0.5));
            resistance += length * along.Dot(along) / Beta(piece, shape).Times(along).Dot(along);
            resistance += Contact(material, part.Material, shape, edge.Index, part.Stretch.From);
            crosses |= material != part.Material;
            material = part.Material;
        }

        return (resistance + Contact(material, last, shape, edge.Index, 1), crosses || material != last);
    }

    private bool StartsAtSheet(in Piece piece, in EdgePart part)
    {
        if (!cut.MayHaveHoles)
        {
            return false;
        }

        Span<Facet> facets = cut.Table[piece.Triangle].Facets;
        foreach (ref readonly Facet facet in facets)
        {
            if (facet.IsSheet && !facet.IsOnEdge && facet.To == facets[part.Facet].From)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Contact(int from, int to, in Triangle shape, int edge, double at)
    {
        bool bothSolid = from != to && !formulas.IsHole(from) && !formulas.IsHole(to);
        if (!bothSolid || formulas.Between(from, to) is not { Resistance: not null } contact)
        {
            return 0;
        }

        Point along = shape.Edge(edge);
        Point place = shape.Origin + shape.OnEdge(edge, at);
        return formulas.Interface(contact, from, place, along.Unit).Resistance / along.Length;
    }

    /// <summary>
    /// The β, spread over the triangle, of a conductor in it or of a material that crosses an edge and is stiffer than
    /// both its ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Bridge(int triangle, in Triangle shape)
    {
        TriangleParts parts = cut.Table[triangle];
        double most = 0;
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            int material = parts.Pieces[p].Material;
            foreach (ref readonly Facet facet in parts.FacetsOf(p))
            {
                if (nodes.IsOnConductor(facet) && !formulas.IsHole(material))
                {
                    return perfect;
                }

                bool insideEdge = facet.IsOnEdge && facet.Stretch is { From: > 0, To: < 1 };
                if (insideEdge && IsStifferThanEnds(material, new(triangle, facet.Edge)))
                {
                    most = Math.Max(most, Spread(triangle, material, shape));
                }
            }
        }

        return most;
    }

    private bool IsStifferThanEnds(int material, HalfEdge edge) =>
        contrast[material] > contrast[auxiliary.MaterialAt(edge)]
        && contrast[material] > contrast[auxiliary.MaterialAt(edge with { Index = Triple.Next(edge.Index) })];

    private double Spread(int triangle, int material, in Triangle shape)
    {
        double sum = 0;
        foreach (Piece piece in cut.Pieces(triangle))
        {
            sum += piece.Material == material ? cut.Area(piece, shape) * Beta(piece, shape).Mean : 0;
        }

        return sum / shape.Area;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SymmetricTensor Beta(in Piece piece, in Triangle shape)
    {
        int material = piece.Material;
        if (piece.IsVoid || (formulas.IsUniform(material) && !formulas.CoefficientIs(material, RoleTraits.Tensor)))
        {
            return new(contrast[material], 0, contrast[material]);
        }

        return formulas.Coefficient(material, shape.Origin + cut.Centroid(piece, shape));
    }
}
