using System.Runtime.CompilerServices;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>The stretch of an edge that one facet covers.</summary>
/// <param name="Stretch">The stretch.</param>
/// <param name="Piece">The facet's piece.</param>
/// <param name="Facet">The facet's place among those of its triangle.</param>
/// <param name="Material">The piece's material.</param>
/// <param name="IsSheet">Whether a hole of no thickness lies along it.</param>
internal readonly record struct EdgePart(Stretch Stretch, int Piece, int Facet, int Material, bool IsSheet);

/// <summary>
/// Lays the facets of two triangles over their common edge. Each triangle was cut by itself, so they may divide the
/// edge differently: where an interface runs along it, where one has more pieces, and across a periodic seam. An
/// instance is a reusable buffer for one thread.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="table">The triangles that have pieces.</param>
/// <param name="materials">The material of every other triangle.</param>
internal sealed class EdgeOverlay(Triangulation mesh, PieceTable table, ushort[] materials)
{
    private readonly double rounding = mesh.Rounding;

    /// <summary>The facets on the edge, in its direction.</summary>
    public List<EdgePart> Own { get; } = [];

    /// <summary>The neighbour's facets, in its own direction. Empty at a wall.</summary>
    public List<EdgePart> Theirs { get; } = [];

    /// <summary>After <see cref="Divide"/>, the stretches with one own and one neighbouring facet, by index.</summary>
    public List<(Stretch Stretch, int Own, int Theirs)> Common { get; } = [];

    /// <summary>Lists the facets on both sides of an edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(HalfEdge edge, HalfEdge twin)
    {
        List(edge, Own);
        List(twin, Theirs);
    }

    /// <summary>Divides an inner edge wherever either triangle does. Both get the same count of stretches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Divide(HalfEdge edge, HalfEdge twin)
    {
        Gather(edge, twin);
        Common.Clear();
        double slack = Own.Count > 1 && Theirs.Count > 1 ? Slack(edge, twin) : 0;
        double from = 0;
        for (int i = 0, j = Theirs.Count - 1; i < Own.Count;)
        {
            // A sum is the same from either side of the edge, as a difference from 1 would not be.
            double lead = Own[i].Stretch.To + Theirs[j].Stretch.From - 1;
            bool ownIsLast = i == Own.Count - 1;
            bool theirsIsLast = j == 0;
            bool together = ownIsLast == theirsIsLast && (ownIsLast || Math.Abs(lead) <= slack);
            bool ownEnds = together || theirsIsLast || (!ownIsLast && lead < 0);
            double to = ownEnds ? Own[i].Stretch.To : 1 - Theirs[j].Stretch.From;
            Common.Add((new(from, to), i, j));
            from = to;
            i += ownEnds ? 1 : 0;
            j -= together || !ownEnds ? 1 : 0;
        }
    }

    /// <summary>The share of an edge within which two triangles mean one point: less than any facet of them.</summary>
    private double Slack(HalfEdge edge, HalfEdge twin)
    {
        Triangle shape = mesh.Shape(Math.Min(edge.Triangle, twin.Triangle));
        Point along = shape.Edge(edge.Triangle < twin.Triangle ? edge.Index : twin.Index);
        return Chord.Tolerance(shape, rounding) / (2 * along.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(HalfEdge edge, List<EdgePart> found)
    {
        found.Clear();
        if (!edge.Exists)
        {
            return;
        }

        if (!table.Has(edge.Triangle))
        {
            found.Add(new(Stretch.Whole, 0, edge.Index, materials[edge.Triangle], IsSheet: false));
            return;
        }

        TriangleParts parts = table[edge.Triangle];
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            StoredPiece piece = parts.Pieces[p];
            for (int f = piece.FirstFacet; f < piece.FirstFacet + piece.FacetCount; f++)
            {
                ref readonly Facet facet = ref parts.Facets[f];
                if (facet.Edge == edge.Index)
                {
                    Insert(found, new(facet.Stretch, p, f, piece.Material, facet.IsSheet));
                }
            }
        }
    }

    private static void Insert(List<EdgePart> parts, in EdgePart part)
    {
        int at = parts.Count;
        while (at > 0 && parts[at - 1].Stretch.At(0.5) > part.Stretch.At(0.5))
        {
            at--;
        }

        parts.Insert(at, part);
    }
}
