using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Divides a mesh into pieces of one material each. The pieces have no roles yet.</summary>
internal sealed class Cutter
{
    // The pieces, facets, nodes and matrix rows of a cut triangle take at least this much.
    private const double BytesPerCut = 700;

    private readonly Triangulation mesh;
    private readonly Formulas formulas;
    private readonly SolveContext context;
    private readonly double rounding;
    private readonly int[] suspects;
    private readonly IndexMap isSuspect;
    private readonly bool interpolates;

    // What each triangle shows by itself: the pieces of those that are cut, and the material of the others.
    private readonly PieceTable drafts;
    private readonly ushort[] materials;

    // The chords' band overwrites the materials of its uncut triangles, which the curves need again.
    private readonly List<(int Triangle, ushort Material)> overwritten = [];

    public Cutter(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        this.mesh = mesh;
        this.formulas = formulas;
        this.context = context;
        rounding = mesh.Rounding;
        RequireUsableCells();
        materials = MaterialSurvey.Run(mesh, formulas, context);
        suspects = ListSuspects();
        context.RequireMemory(BytesPerCut * suspects.Length);
        isSuspect = new(mesh.TriangleCount, context);
        Array.ForEach(suspects, triangle => isSuspect[triangle] = 1);
        (drafts, Sightings) = CutSuspects();
        ThinWalls = new(mesh, Sightings);
        interpolates = ThinWalls.WantInterpolants;
        if (interpolates)
        {
            (drafts, Sightings) = CutSuspects();
        }

        Chords = Finish(1, drafts, materials, []);
        foreach (int triangle in Chords.Band.Where(triangle => !drafts.Has(triangle)))
        {
            overwritten.Add((triangle, (ushort)Chords.Piece(triangle, 0).Material));
        }
    }

    /// <summary>The mesh as its vertices show it, with a chord for each curve.</summary>
    public CutMesh Chords { get; }

    /// <summary>The curves that may pass through each triangle, by rising triangle.</summary>
    public Sighting[] Sightings { get; }

    public ThinWalls ThinWalls { get; }

    /// <summary>The discs that were taken for polygons, once for each triangle near them, in no order.</summary>
    public ConcurrentQueue<(int Triangle, Point Centre)> SmallDiscs { get; } = [];

    /// <summary>The curves that may pass through one triangle.</summary>
    public ReadOnlySpan<Sighting> SightingsIn(int triangle)
    {
        int start = 0;
        for (int end = Sightings.Length; start < end;)
        {
            int middle = (start + end) / 2;
            (start, end) = Sightings[middle].Triangle < triangle ? (middle + 1, end) : (start, middle);
        }

        int count = 0;
        while (start + count < Sightings.Length && Sightings[start + count].Triangle == triangle)
        {
            count++;
        }

        return Sightings.AsSpan(start, count);
    }

    /// <summary>The mesh for an order above 1: on the true curve wherever a triangle has only one.</summary>
    public CutMesh Curves(int order)
    {
        // The true wall of a thin layer would not meet its interpolant in the next triangle.
        Dictionary<int, Sighting> lone = Sightings
            .Where(sighting => sighting.Materials is not null)
            .Where(sighting => !interpolates || !ThinWalls.Layers.Contains(sighting.Layer))
            .ToDictionary(sighting => sighting.Triangle);
        ushort[] uncut = [.. materials];
        overwritten.ForEach(entry => uncut[entry.Triangle] = entry.Material);
        var curves = new CurvedElement?[suspects.Length];
        PieceTable table = PieceTable.Build(suspects.Length, mesh.TriangleCount, context, (start, end, writer) =>
        {
            var builder = new CurvedElementBuilder(order, rounding);
            for (int s = start; s < end; s++)
            {
                int triangle = suspects[s];
                if (!lone.TryGetValue(triangle, out Sighting sighting))
                {
                    CopyDraft(triangle, writer);
                    continue;
                }

                EdgeSplits splits = SplitEdges(sighting, lone);
                (ushort minus, ushort plus) = sighting.Materials!.Value;
                uncut[triangle] = splits[0].First == Side.Minus ? minus : plus;
                if (splits.IsCut)
                {
                    curves[s] = builder.Build(sighting.LevelSet, mesh.Shape(triangle), splits);
                    WriteCurved(splits, Side.Minus, minus, writer);
                    WriteCurved(splits, Side.Plus, plus, writer);
                    writer.EndTriangle(triangle);
                }
            }
        });

        var byTriangle = suspects.Zip(curves).Where(pair => pair.Second is not null);
        return Finish(order, table, uncut, byTriangle.ToDictionary(pair => pair.First, pair => pair.Second!));
    }

    /// <summary>Every crossing of an edge by a curve, or null if the edge lies along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EdgeSplit? Scan(in Sighting sighting, int index)
    {
        HalfEdge edge = new(sighting.Triangle, index);
        (int from, int to) = mesh.Ends(edge);
        Point start = mesh.Vertex(from);
        Point end = mesh.Vertex(to);
        int startSign = Math.Sign(sighting.Chord[index]);
        int endSign = Math.Sign(sighting.Chord[Triple.Next(index)]);
        LevelSet levelSet = sighting.LevelSet;
        if (startSign * endSign > 0 && !levelSet.IsOpaque)
        {
            bool bordersClear = SameEdge(edge) is { Exists: true } twin && !isSuspect.Contains(twin.Triangle);
            if (bordersClear || levelSet.SignOver(Boxes.Around(start, end)) != 0)
            {
                return sighting.Chord.Split(index);
            }
        }

        // Both triangles scan from the lower vertex, and so get the same answer.
        double snap = Math.Max(Chord.Snap, 4 * rounding / (end - start).Length);
        return from < to
            ? EdgeScan.Split(levelSet, start, end, startSign, endSign, snap)
            : EdgeScan.Split(levelSet, end, start, endSign, startSign, snap)?.Reversed();
    }

    private static void WriteCurved(in EdgeSplits splits, Side side, int material, PieceWriter writer)
    {
        writer.AddPiece(material, PieceShape.Curved);
        writer.AddFacet(new(default, default, Facet.Curved));
        for (int k = 0; k < 3; k++)
        {
            for (int part = splits[k].First == side ? 0 : 1; part <= splits[k].Roots; part += 2)
            {
                writer.AddFacet(Facet.Along(k, splits[k][part]));
            }
        }
    }

    private void RequireUsableCells()
    {
        // An element's second moment has the fourth power of its size.
        if (formulas.Cell is < 1e-70 or > 1e70)
        {
            throw ProblemErrors.Problem(
                $"The cells of {formulas.Problem.Name} are {formulas.Cell:G3} wide.",
                $"Choose units that put them between 1e-70 and 1e70.");
        }
    }

    private int[] ListSuspects()
    {
        int[] found = new int[materials.AsSpan().Count(MaterialSurvey.Suspect)];
        for (int k = 0, triangle = 0; k < found.Length; k++, triangle++)
        {
            triangle += materials.AsSpan(triangle).IndexOf(MaterialSurvey.Suspect);
            found[k] = triangle;
        }

        return found;
    }

    private (PieceTable, Sighting[]) CutSuspects()
    {
        WallShifts walls = new(mesh, formulas.Regions.Walls);
        var sightings = new List<Sighting>[(suspects.Length + PieceTable.ChunkSize - 1) / PieceTable.ChunkSize];
        PieceTable table = PieceTable.Build(suspects.Length, mesh.TriangleCount, context, (start, end, writer) =>
        {
            TriangleCutter cutter = new(mesh, formulas, walls, interpolates);
            List<Sighting> seen = sightings[start / PieceTable.ChunkSize] = new(end - start);
            foreach (int triangle in suspects.AsSpan(start..end))
            {
                materials[triangle] = (ushort)(cutter.Cut(triangle, writer, seen) ?? CutMesh.InBand);
            }

            cutter.SmallDiscs.ForEach(SmallDiscs.Enqueue);
        });

        var all = new Sighting[sightings.Sum(seen => seen.Count)];
        int count = 0;
        foreach (List<Sighting> seen in sightings)
        {
            seen.CopyTo(all, count);
            count += seen.Count;
        }

        return (table, all);
    }

    private CutMesh Finish(int order, PieceTable cut, ushort[] uncut, Dictionary<int, CurvedElement> curves)
    {
        // Each side of a periodic seam has its own materials. Where they differ, the seam is an interface.
        int[] doubtful = mesh.IsPeriodic ? [.. suspects.Union(mesh.RimTriangles())] : suspects;
        (PieceTable table, HashSet<int> touched) = new BandBuilder(mesh, cut, uncut, context).Build(doubtful);
        FacetLinker.Link(mesh, table, uncut, formulas, context);
        bool mayHaveHoles = formulas.Problem.Materials.Any(material => material.IsHole);
        return new(mesh, order, uncut, table, touched, curves)
        {
            MayHaveHoles = mayHaveHoles,
            IsInterpolated = interpolates,
        };
    }

    /// <summary>The neighbour's view of the very same edge: none across a periodic seam, where φ may differ.</summary>
    private HalfEdge SameEdge(HalfEdge edge) => mesh.IsSeam(edge) ? HalfEdge.None : mesh.Twin(edge);

    private void CopyDraft(int triangle, PieceWriter writer)
    {
        if (drafts.Has(triangle))
        {
            TriangleParts parts = drafts[triangle];
            for (int piece = 0; piece < parts.Pieces.Length; piece++)
            {
                writer.Copy(parts, piece);
            }

            writer.EndTriangle(triangle);
        }
    }

    /// <summary>Divides the edges at the true crossings, except where the neighbour keeps to chords.</summary>
    private EdgeSplits SplitEdges(in Sighting sighting, Dictionary<int, Sighting> lone)
    {
        Span<EdgeSplit?> found = stackalloc EdgeSplit?[3];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge twin = SameEdge(new(sighting.Triangle, k));
            bool follows = !twin.Exists
                || (lone.TryGetValue(twin.Triangle, out Sighting other)
                    && other.LevelSet.Field.Equals(sighting.LevelSet.Field));
            found[k] = follows ? Scan(sighting, k) : sighting.Chord.Split(k);
        }

        EdgeSplits splits = default;
        for (int k = 0; k < 3; k++)
        {
            // An edge along the curve belongs to the side that the rest of the triangle has there.
            Side? beside = found[Triple.Next(k)]?.First ?? found[Triple.Previous(k)]?.Last;
            splits[k] = found[k] ?? new(beside ?? sighting.LevelSet.SideAt(mesh.Shape(sighting.Triangle).Centroid));
        }

        return splits;
    }
}
