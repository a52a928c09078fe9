using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>Where an unknown lies, and which piece brought it in.</summary>
/// <param name="From">A vertex.</param>
/// <param name="To">Another.</param>
/// <param name="Fraction">How far from one to the other it lies; roughly, if it is inside a triangle.</param>
/// <param name="Triangle">The first triangle that uses it.</param>
/// <param name="Piece">The index there of the first piece that does.</param>
/// <param name="Seat">At order 1, what tells it from that triangle's others; for a conductor, ~hole.</param>
/// <param name="InBand">Whether a triangle of the band uses it.</param>
internal record struct NodePlace(
    int From, int To, double Fraction, int Triangle, int Piece, int Seat, bool InBand = false);

/// <summary>Numbers the nodes that have no given value, in the order of the triangles that use them.</summary>
[SkipLocalsInit]
internal sealed class Numbering(Nodes nodes, SolveContext context)
{
    // A facet can bring in a trace, or the two ends of a neighbour's edge. The triangle's own corners come first.
    private const int CornerSeats = 3, FacetSeats = 2;

    private readonly CutMesh cut = nodes.Cut;
    private readonly Triangulation mesh = nodes.Mesh;
    private readonly int order = nodes.Order;

    public RentedList<NodePlace> Places { get; } = new(context, 1024);

    public int Add(NodePlace place)
    {
        Places.Add(place);
        return nodes.Count++;
    }

    /// <summary>Numbers whichever of a triangle's nodes have no number yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Number(int triangle)
    {
        Span<Facet> room = stackalloc Facet[3];
        int seat = CornerSeats;
        foreach (Piece piece in cut.Pieces(triangle))
        {
            if (piece.IsPrimal)
            {
                NumberPrimal(piece);
                continue;
            }

            foreach (ref readonly Facet facet in cut.Facets(piece, room))
            {
                NumberFacet(piece, facet, seat);
                seat += FacetSeats;
            }
        }
    }

    /// <summary>The node of a primal piece at a corner, numbered on behalf of a user if it is not yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Corner(in Piece piece, HalfEdge corner, in Piece user, int seat)
    {
        int node = nodes.FindCorner(piece, corner);
        if (node == IndexMap.Missing)
        {
            int vertex = mesh.Ends(corner).From;
            node = Add(new(vertex, vertex, 0, user.Triangle, user.Index, seat));
            nodes.SetCorner(piece, corner, node);
        }

        MarkUse(node, 1, user);
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberPrimal(in Piece piece)
    {
        for (int k = 0; k < 3; k++)
        {
            Corner(piece, new(piece.Triangle, k), piece, seat: k);
            NumberInsideEdge(piece, new(piece.Triangle, k), piece);
        }

        int interior = piece.IsWhole ? 0 : Lagrange.OnTriangle(order) - 3 * order;
        if (interior > 0)
        {
            nodes.InTriangle[piece.Triangle] = nodes.Count;
            for (int n = 0; n < interior; n++)
            {
                Add(Inside(piece, 0) with { InBand = true });
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberInsideEdge(in Piece piece, HalfEdge edge, in Piece user)
    {
        if (order == 1)
        {
            return;
        }

        int first = nodes.InEdge[edge.Id];
        HalfEdge twin = mesh.Twin(edge);
        if (first == IndexMap.Missing && twin.Exists && nodes.InEdge.Contains(twin.Id))
        {
            bool plain = cut.IsPlain(edge.Triangle) && cut.IsPlain(twin.Triangle);
            first = plain || nodes.JoinedAcross(piece, edge.Index) is not null ? nodes.InEdge[twin.Id] : first;
        }

        if (first == IndexMap.Missing)
        {
            first = nodes.InEdge[edge.Id] = nodes.Count;
            (int from, int to) = mesh.Ends(edge);
            for (int m = 1; m < order; m++)
            {
                Add(new(from, to, (double)m / order, user.Triangle, user.Index, 0));
            }
        }

        MarkUse(first, order - 1, user);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberFacet(in Piece piece, in Facet facet, int seat)
    {
        FacetNodes source = FacetBasis.SourceOf(cut, piece, facet);
        if (source == FacetNodes.NeighbourEdge)
        {
            Piece neighbour = cut.Across(facet);
            HalfEdge twin = mesh.Twin(new(piece.Triangle, facet.Edge));
            Corner(neighbour, twin, piece, seat);
            Corner(neighbour, twin with { Index = Triple.Next(twin.Index) }, piece, seat + 1);
            NumberInsideEdge(neighbour, twin, piece);
        }
        else if (nodes.IsOnConductor(facet))
        {
            NumberConductor(piece, facet.Beyond);
        }
        else if (source == FacetNodes.Trace)
        {
            NumberTrace(piece, facet, seat);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberTrace(in Piece piece, in Facet facet, int seat)
    {
        int first = nodes.OnTrace[facet.Slot];
        if (first == IndexMap.Missing)
        {
            first = nodes.OnTrace[facet.Slot] = nodes.Count;
            foreach (double t in Lagrange.TracePoints(order))
            {
                NodePlace place = Inside(piece, seat);
                if (facet.IsOnEdge)
                {
                    (place.From, place.To) = mesh.Ends(new(piece.Triangle, facet.Edge));
                    place.Fraction = facet.Stretch.At(facet.IsReversed ? 1 - t : t);
                }

                Add(place);
            }
        }

        MarkUse(first, order, piece);
    }

    /// <summary>Across processes a conductor's row is a sum of parts, which none of them could solve exactly.</summary>
    private void NumberConductor(in Piece piece, int hole)
    {
        if (nodes.OnConductor.TryAdd((hole, mesh.Partition.Owns(piece.Triangle)), nodes.Count))
        {
            Add(Inside(piece, ~hole) with { InBand = mesh.Partition == Partition.Whole });
        }
    }

    private NodePlace Inside(in Piece piece, int seat)
    {
        Triple vertices = mesh.Vertices(piece.Triangle);
        return new(vertices.A, vertices.B, 0.5, piece.Triangle, piece.Index, seat);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkUse(int first, int count, in Piece user)
    {
        if (first >= 0 && !cut.IsPlain(user.Triangle))
        {
            foreach (ref NodePlace place in Places.Span.Slice(first, count))
            {
                place.InBand = true;
            }
        }
    }
}
