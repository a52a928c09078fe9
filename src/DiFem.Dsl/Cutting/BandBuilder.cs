using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>
/// Makes one mesh of triangles that were cut one by one: it finds the band, and divides the facets on each edge until
/// the two sides match.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="drafts">The pieces of the cut triangles.</param>
/// <param name="materials">The material of every other triangle. The band's are overwritten.</param>
/// <param name="context">The solve.</param>
internal sealed class BandBuilder(Triangulation mesh, PieceTable drafts, ushort[] materials, SolveContext context)
{
    private const int Chunk = 2048;

    /// <summary>The band's pieces, not yet linked, and the vertices that an interface passes through.</summary>
    /// <param name="suspects">Every triangle that may differ from a neighbour.</param>
    public (PieceTable Table, HashSet<int> Touched) Build(int[] suspects)
    {
        var findings = new Findings[(suspects.Length + Chunk - 1) / Chunk];
        context.ForRanges(suspects.Length, Chunk, (start, end) =>
        {
            Findings found = findings[start / Chunk] = new([], []);
            EdgeOverlay overlay = new(mesh, drafts, materials);
            foreach (int triangle in suspects.AsSpan(start..end))
            {
                Examine(triangle, overlay, found);
            }
        });

        HashSet<int> mismatched = [.. findings.SelectMany(found => found.Mismatched)];
        HashSet<int> touched = [];
        foreach (HalfEdge corner in findings.SelectMany(found => found.Corners))
        {
            if (!touched.Contains(mesh.Ends(corner).From))
            {
                AddStar(corner, touched, mismatched);
            }
        }

        PieceTable table = mismatched.Count == 0 ? drafts : Match([.. drafts.Triangles.Union(mismatched).Order()]);
        foreach (int triangle in table.Triangles)
        {
            materials[triangle] = CutMesh.InBand;
        }

        return (table, touched);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Examine(int triangle, EdgeOverlay overlay, Findings found)
    {
        Span<int> firstPieces = stackalloc int[3];
        Span<int> lastPieces = stackalloc int[3];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k);
            HalfEdge twin = mesh.Twin(edge);
            if (twin.Exists)
            {
                overlay.Divide(edge, twin);
                Compare(edge, twin, overlay, found);
            }
            else
            {
                overlay.Gather(edge, twin);
            }

            firstPieces[k] = overlay.Own[0].Piece;
            lastPieces[k] = overlay.Own[^1].Piece;
        }

        for (int k = 0; k < 3; k++)
        {
            if (firstPieces[k] != lastPieces[Triple.Previous(k)])
            {
                found.Corners.Add(new(triangle, k));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compare(HalfEdge edge, HalfEdge twin, EdgeOverlay overlay, Findings found)
    {
        if (overlay.Common.Count > Math.Min(overlay.Own.Count, overlay.Theirs.Count))
        {
            found.Mismatched.AddRange(edge.Triangle, twin.Triangle);
        }

        if (Differ(overlay.Own[0], overlay.Theirs[^1]))
        {
            found.Corners.Add(edge);
        }

        if (Differ(overlay.Own[^1], overlay.Theirs[0]))
        {
            found.Corners.Add(edge with { Index = Triple.Next(edge.Index) });
        }

        static bool Differ(EdgePart a, EdgePart b) => a.Material != b.Material || a.IsSheet || b.IsSheet;
    }

    /// <summary>Notes the vertex at a corner, its periodic images, and the triangles round them.</summary>
    private void AddStar(HalfEdge start, HashSet<int> vertices, HashSet<int> triangles)
    {
        foreach (bool clockwise in (ReadOnlySpan<bool>)[true, false])
        {
            HalfEdge corner = start;
            do
            {
                vertices.Add(mesh.Ends(corner).From);
                triangles.Add(corner.Triangle);
                corner = mesh.NextCorner(corner, clockwise);
            }
            while (corner.Exists && corner != start);
        }
    }

    private PieceTable Match(int[] band) => PieceTable.Build(
        band.Length, mesh.TriangleCount, context, (start, end, writer) => Match(band.AsSpan(start..end), writer));

    private void Match(ReadOnlySpan<int> triangles, PieceWriter writer)
    {
        EdgeOverlay overlay = new(mesh, drafts, materials);
        foreach (int triangle in triangles)
        {
            if (drafts.Has(triangle))
            {
                WriteCut(triangle, overlay, writer);
            }
            else
            {
                writer.AddPiece(materials[triangle], PieceShape.Whole);
                for (int k = 0; k < 3; k++)
                {
                    WriteDivided(triangle, Facet.Along(k, Stretch.Whole), k, overlay, writer);
                }
            }

            writer.EndTriangle(triangle);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteCut(int triangle, EdgeOverlay overlay, PieceWriter writer)
    {
        TriangleParts parts = drafts[triangle];
        foreach (StoredPiece piece in parts.Pieces)
        {
            writer.AddPiece(piece.Material, piece.Shape);
            for (int f = piece.FirstFacet; f < piece.FirstFacet + piece.FacetCount; f++)
            {
                WriteDivided(triangle, parts.Facets[f], f, overlay, writer);
            }
        }
    }

    /// <summary>Writes a facet as one for each of the neighbour's that it faces, keeping its own two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteDivided(int triangle, Facet facet, int index, EdgeOverlay overlay, PieceWriter writer)
    {
        HalfEdge edge = new(triangle, facet.Edge);
        if (facet.IsOnEdge && mesh.Twin(edge) is { Exists: true } twin)
        {
            overlay.Divide(edge, twin);
            for (int k = 1; k < overlay.Common.Count; k++)
            {
                (Stretch stretch, int own, _) = overlay.Common[k];
                if (overlay.Own[own].Facet == index && overlay.Common[k - 1].Own == own)
                {
                    Point division = Facet.OnEdge(facet.Edge, stretch.From);
                    writer.AddFacet(facet with { To = division });
                    facet.From = division;
                }
            }
        }

        writer.AddFacet(facet);
    }

    /// <summary>The triangles whose facets must be divided, and the corners that an interface passes through.</summary>
    private sealed record Findings(List<int> Mismatched, List<HalfEdge> Corners);
}

internal static class VertexStars
{
    /// <summary>
    /// The corner of the next triangle round a vertex, or none at a wall. A corner is the half-edge that starts at it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HalfEdge NextCorner(this Triangulation mesh, HalfEdge corner, bool clockwise)
    {
        HalfEdge twin = mesh.Twin(corner.Spoke(clockwise));
        return clockwise && twin.Exists ? twin with { Index = Triple.Next(twin.Index) } : twin;
    }

    /// <summary>The edge at a corner that is crossed in going round its vertex.</summary>
    public static HalfEdge Spoke(this HalfEdge corner, bool clockwise) =>
        clockwise ? corner : corner with { Index = Triple.Previous(corner.Index) };
}
