using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Tells every stored facet what lies across it, and names its trace. Facets must match one to one.</summary>
internal sealed class FacetLinker(Triangulation mesh, PieceTable table, ushort[] materials, Formulas formulas)
{
    // Past this many facets in a triangle, a table finds the pairs faster than a search.
    private const int FewFacets = 48;

    private readonly EdgeOverlay overlay = new(mesh, table, materials);
    private readonly Dictionary<(Point From, Point To), int> inner = [];
    private readonly List<int> owners = [];

    // The slots below this are the edges of plain triangles.
    private readonly int firstSlot = 3 * mesh.TriangleCount;

    public static void Link(
        Triangulation mesh, PieceTable table, ushort[] materials, Formulas formulas, SolveContext context) =>
        context.ForRanges(table.Triangles.Length, 1024, (start, end) =>
        {
            FacetLinker linker = new(mesh, table, materials, formulas);
            foreach (int triangle in table.Triangles.AsSpan(start..end))
            {
                linker.Link(triangle);
            }
        });

    /// <summary>Where a curve dips across an edge, the two stretches beside the dip share one trace.</summary>
    private static void ShareTraces(Span<Facet> facets)
    {
        for (int a = 0; a < facets.Length; a++)
        {
            foreach (Facet other in facets)
            {
                ref Facet facet = ref facets[a];
                bool sameWay = other.Edge == facet.Edge && other.Kind == facet.Kind && other.Beyond == facet.Beyond;
                if (sameWay && other.AcrossIndex == facet.AcrossIndex)
                {
                    facet.Slot = Math.Min(facet.Slot, other.Slot);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int triangle)
    {
        TriangleParts parts = table[triangle];
        for (int k = 0; k < 3; k++)
        {
            LinkEdge(new(triangle, k), parts);
        }

        LinkInner(triangle, parts);
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            if (parts.Pieces[p].Shape == PieceShape.Curved)
            {
                ShareTraces(parts.FacetsOf(p));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkEdge(HalfEdge edge, in TriangleParts parts)
    {
        HalfEdge twin = mesh.Twin(edge);
        overlay.Gather(edge, twin);
        for (int k = 0; k < overlay.Own.Count; k++)
        {
            EdgePart own = overlay.Own[k];
            ref Facet facet = ref parts.Facets[own.Facet];
            int slot = firstSlot + parts.FirstFacet + own.Facet;
            if (!twin.Exists)
            {
                facet.Kind = FacetKind.Wall;
                facet.Slot = slot;
                continue;
            }

            EdgePart theirs = overlay.Theirs[^(k + 1)];
            facet.AcrossTriangle = twin.Triangle;
            facet.AcrossIndex = theirs.Piece;
            if (!table.Has(twin.Triangle))
            {
                Join(ref facet, own.Material, theirs.Material, default, slot, twin.Id);
                continue;
            }

            TriangleParts other = table[twin.Triangle];
            int otherSlot = firstSlot + other.FirstFacet + theirs.Facet;
            Join(ref facet, own.Material, theirs.Material, other.Facets[theirs.Facet], slot, otherSlot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkInner(int triangle, in TriangleParts parts)
    {
        owners.Clear();
        inner.Clear();
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            foreach (ref readonly Facet facet in parts.FacetsOf(p))
            {
                if (parts.Facets.Length > FewFacets)
                {
                    inner[(facet.From, facet.To)] = owners.Count;
                }

                owners.Add(p);
            }
        }

        int slots = firstSlot + parts.FirstFacet;
        for (int f = 0; f < parts.Facets.Length; f++)
        {
            ref Facet facet = ref parts.Facets[f];
            if (facet.IsOnEdge)
            {
                continue;
            }

            int other = Opposite(parts.Facets, f);
            facet.AcrossTriangle = triangle;
            facet.AcrossIndex = owners[other];
            int beyond = parts.Pieces[owners[other]].Material;
            Join(ref facet, parts.Pieces[owners[f]].Material, beyond, parts.Facets[other], slots + f, slots + other);
            facet.IsReversed &= facet.Edge != Facet.Curved;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Opposite(ReadOnlySpan<Facet> facets, int own)
    {
        (Point from, Point to) = (facets[own].From, facets[own].To);
        if (inner.Count > 0)
        {
            return inner[(to, from)];
        }

        for (int other = 0; ; other++)
        {
            if (other != own && !facets[other].IsOnEdge && facets[other].From == to && facets[other].To == from)
            {
                return other;
            }
        }
    }

    /// <summary>Of the facet across, only what marks a sheet is read, and linking leaves that as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(ref Facet facet, int material, int beyond, in Facet across, int slot, int acrossSlot)
    {
        if (!facet.IsSheet)
        {
            facet.Beyond = across.IsSheet ? across.Beyond : (ushort)beyond;
        }

        if (formulas.IsHole(facet.Beyond) || formulas.IsHole(material))
        {
            facet.Kind = FacetKind.Hole;
            facet.Slot = slot;
            facet.IsReversed = false;
            return;
        }

        facet.Kind = material == beyond ? FacetKind.Joint : FacetKind.Interface;
        facet.Slot = Math.Min(slot, acrossSlot);
        facet.IsReversed = acrossSlot < slot;
    }
}
