using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.Cutting;

/// <summary>A piece as it is stored. Its facets are a range of its triangle's.</summary>
internal record struct StoredPiece(int FirstFacet, int FacetCount, ushort Material, PieceShape Shape, PieceRole Role);

/// <summary>The stored pieces and facets of one triangle.</summary>
internal readonly ref struct TriangleParts(Span<StoredPiece> pieces, Span<Facet> facets, int firstFacet)
{
    public Span<StoredPiece> Pieces { get; } = pieces;

    public Span<Facet> Facets { get; } = facets;

    /// <summary>The place of the first facet among all those of the table.</summary>
    public int FirstFacet => firstFacet;

    public Span<Facet> FacetsOf(int piece) => Facets.Slice(Pieces[piece].FirstFacet, Pieces[piece].FacetCount);
}

/// <summary>Collects the pieces of successive triangles. An instance is a reusable buffer for one thread.</summary>
internal sealed class PieceWriter
{
    private readonly List<int> triangles = [];
    private readonly List<(int Piece, int Facet)> starts = [(0, 0)];
    private readonly List<StoredPiece> pieces = [];
    private readonly List<Facet> facets = [];

    /// <summary>Starts a piece, to which facets are then added.</summary>
    public void AddPiece(int material, PieceShape shape, PieceRole role = default) =>
        pieces.Add(new(facets.Count - starts[^1].Facet, 0, (ushort)material, shape, role));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFacet(in Facet facet)
    {
        facets.Add(facet);
        CollectionsMarshal.AsSpan(pieces)[^1].FacetCount++;
    }

    /// <summary>Adds a piece as it is.</summary>
    public void Copy(in TriangleParts parts, int piece)
    {
        AddPiece(parts.Pieces[piece].Material, parts.Pieces[piece].Shape, parts.Pieces[piece].Role);
        foreach (Facet facet in parts.FacetsOf(piece))
        {
            AddFacet(facet);
        }
    }

    /// <summary>Gives a triangle the pieces added since the last one. With none, it is left out of the table.</summary>
    public void EndTriangle(int triangle)
    {
        if (pieces.Count > starts[^1].Piece)
        {
            triangles.Add(triangle);
            starts.Add((pieces.Count, facets.Count));
        }
    }

    public PieceChunk Flush()
    {
        PieceChunk chunk = new([.. triangles], [.. starts], [.. pieces], [.. facets]);
        triangles.Clear();
        starts.RemoveRange(1, starts.Count - 1);
        pieces.Clear();
        facets.Clear();
        return chunk;
    }
}

/// <summary>The pieces of a run of triangles. The starts have one more entry, for the end.</summary>
internal sealed record PieceChunk(
    int[] Triangles, (int Piece, int Facet)[] Starts, StoredPiece[] Pieces, Facet[] Facets)
{
    public long Bytes => (long)Facets.Length * Unsafe.SizeOf<Facet>();
}

/// <summary>The pieces and facets of some of a mesh's triangles.</summary>
internal sealed class PieceTable
{
    /// <summary>The triangles of one task. Few enough that a chunk's arrays stay off the large object heap.</summary>
    public const int ChunkSize = 128;

    // How often, in chunks, the memory that the rest will take is checked.
    private const int MemoryCheckPeriod = 64;

    [ThreadStatic]
    private static PieceWriter? spareWriter;

    private readonly PieceChunk[] chunks;
    private readonly int[] firstFacets;
    private readonly IndexMap places;

    private PieceTable(PieceChunk[] chunks, int triangleCount)
    {
        this.chunks = chunks;
        firstFacets = new int[chunks.Length];
        places = new(triangleCount);
        Triangles = new int[chunks.Sum(chunk => chunk.Triangles.Length)];
        for (int c = 0, count = 0; c < chunks.Length; c++)
        {
            firstFacets[c] = FacetCount;
            FacetCount = checked(FacetCount + chunks[c].Facets.Length);
            PieceCount += chunks[c].Pieces.Length;
            for (int k = 0; k < chunks[c].Triangles.Length; k++)
            {
                Triangles[count++] = chunks[c].Triangles[k];
                places[chunks[c].Triangles[k]] = c * ChunkSize + k;
            }
        }
    }

    /// <summary>Writes the pieces of the items from one index up to another.</summary>
    public delegate void ChunkTask(int start, int end, PieceWriter writer);

    /// <summary>The triangles in the table, rising.</summary>
    public int[] Triangles { get; }

    public int PieceCount { get; }

    public int FacetCount { get; }

    public TriangleParts this[int triangle]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (uint c, uint k) = Math.DivRem((uint)places[triangle], ChunkSize);
            PieceChunk chunk = chunks[c];
            (int firstPiece, int firstFacet) = chunk.Starts[k];
            (int endPiece, int endFacet) = chunk.Starts[k + 1];
            return new(
                chunk.Pieces.AsSpan(firstPiece, endPiece - firstPiece),
                chunk.Facets.AsSpan(firstFacet, endFacet - firstFacet),
                firstFacets[c] + firstFacet);
        }
    }

    /// <summary>Builds a table in parallel, from items that each give at most one triangle, in rising order.</summary>
    public static PieceTable Build(int items, int triangleCount, SolveContext context, ChunkTask task)
    {
        var chunks = new PieceChunk[(items + ChunkSize - 1) / ChunkSize];
        long written = 0;
        context.ForRanges(items, ChunkSize, (start, end) =>
        {
            // A writer that a failure leaves half full is dropped.
            PieceWriter writer = spareWriter ?? new();
            spareWriter = null;
            task(start, end, writer);
            PieceChunk chunk = writer.Flush();
            spareWriter = writer;
            chunks[start / ChunkSize] = chunk;
            long bytes = Interlocked.Add(ref written, chunk.Bytes);
            if (start / ChunkSize % MemoryCheckPeriod == MemoryCheckPeriod - 1)
            {
                RequireMemory((double)bytes / end * (items - end), items);
            }
        });
        return new(chunks, triangleCount);
    }

    public bool Has(int triangle) => places.Contains(triangle);

    private static void RequireMemory(double bytes, int triangles)
    {
        if (!MemoryLimit.Fits(bytes))
        {
            string shortfall = MemoryLimit.Shortfall(bytes);
            throw new ArgumentOutOfRangeException(
                null, $"Cutting {triangles} triangles needs {shortfall}. Use fewer cells or shapes.");
        }
    }
}
