using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>The connected parts of the domain, alike on every process. A conductor joins all that touch it.</summary>
internal sealed class Bodies
{
    private readonly CutMesh cut;

    // By place: a plain triangle's is its number, and a stored piece's follows those. Null where there is one body.
    private readonly int[]? labels;

    /// <param name="cut">The mesh, with roles.</param>
    /// <param name="boundary">Tells conductors from other holes.</param>
    /// <param name="hasHoles">Whether any process has a hole. A grid without one is connected.</param>
    public Bodies(CutMesh cut, BoundaryMap boundary, bool hasHoles)
    {
        this.cut = cut;
        if (cut.Mesh is Grid && !hasHoles)
        {
            return;
        }

        DisjointSets sets = new(cut.PlaceCount);
        List<(Piece Piece, Facet Facet)> outward = [];
        for (int triangle = 0; triangle < cut.Mesh.TriangleCount; triangle++)
        {
            if (cut.Mesh.Partition.Assembles(triangle) && !JoinInterior(triangle, sets))
            {
                JoinFacets(triangle, boundary, sets, outward);
            }
        }

        (int[] local, int count) = Label(sets);
        BodyGraph graph = new(cut, count, piece => local[PlaceOf(piece)], Outsiders(local, count), outward);
        Count = graph.Count;
        SpansX = graph.SpansX;
        SpansY = graph.SpansY;
        labels = Count > 1 ? Array.ConvertAll(local, label => label < 0 ? -1 : graph.BodyOf(label)) : null;
    }

    public int Count { get; } = 1;

    /// <summary>In a periodic cell, whether any body runs on for ever along x.</summary>
    public bool SpansX { get; } = true;

    /// <summary>The same along y.</summary>
    public bool SpansY { get; } = true;

    /// <summary>The body of a piece that is not void.</summary>
    public int Of(in Piece piece) => labels is null ? 0 : labels[PlaceOf(piece)];

    public int Of(int triangle, int piece) => labels is null ? 0 : Of(cut.Piece(triangle, piece));

    /// <summary>Adds up, over all processes, what each has for each body.</summary>
    public double[] Sum(double[] own)
    {
        double[] all = cut.Mesh.Partition.Gather(own);
        double[] sums = new double[own.Length];
        for (int k = 0; k < all.Length; k++)
        {
            sums[k % own.Length] += all[k];
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(in Piece piece) => cut.PlaceOf(piece.Triangle, piece.Index);

    /// <summary>Within a block of plain cells of a grid, a triangle simply belongs with the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool JoinInterior(int triangle, DisjointSets sets)
    {
        if (cut.Mesh is not Grid grid || cut.Mesh.Partition != Partition.Whole || triangle < 2 * grid.Nx + 2)
        {
            return false;
        }

        int cell = triangle & ~1;
        int column = cell / 2 % grid.Nx;
        ushort material = cut.Materials[triangle];
        bool offRim = column > 0 && column < grid.Nx - 1 && cell + 2 * grid.Nx < grid.TriangleCount;
        bool interior = material != CutMesh.InBand && offRim
            && !cut.Materials.AsSpan(cell - 2, 4).ContainsAnyExcept(material)
            && !cut.Materials.AsSpan(cell - 2 - 2 * grid.Nx, 4).ContainsAnyExcept(material);
        if (interior && cut.PlainRoles[material] != PieceRole.Void)
        {
            sets.Join(triangle, triangle - 1);
        }

        return interior;
    }

    /// <summary>Joins a triangle's pieces to their neighbours, and lists the facets that lead anywhere else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinFacets(int triangle, BoundaryMap boundary, DisjointSets sets, List<(Piece, Facet)> outward)
    {
        Partition partition = cut.Mesh.Partition;
        Span<Facet> room = stackalloc Facet[3];
        foreach (Piece piece in cut.Pieces(triangle))
        {
            foreach (ref readonly Facet facet in cut.Facets(piece, room))
            {
                bool onConductor = facet.Kind == FacetKind.Hole && boundary.IsConductor(facet.Beyond);
                bool onSeam = !facet.IsBoundary && facet.IsOnEdge && cut.Mesh.IsSeam(new(triangle, facet.Edge));
                bool leaves = !facet.IsBoundary && !partition.Owns(facet.AcrossTriangle);
                if (partition.Owns(triangle) && (onConductor || onSeam || leaves))
                {
                    outward.Add((piece, facet));
                }

                if (!facet.IsBoundary && !onSeam && partition.Assembles(facet.AcrossTriangle))
                {
                    sets.Join(PlaceOf(piece), PlaceOf(cut.Across(facet)));
                }
            }
        }
    }

    /// <summary>Numbers the sets that hold pieces, and gives each place its number or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Labels, int Count) Label(DisjointSets sets)
    {
        int[] found = new int[sets.Count];
        Array.Fill(found, -1);
        int count = 0;
        for (int triangle = 0; triangle < cut.Mesh.TriangleCount; triangle++)
        {
            if (!cut.Mesh.Partition.Assembles(triangle))
            {
                continue;
            }

            foreach (Piece piece in cut.Pieces(triangle))
            {
                int place = PlaceOf(piece);
                int root = sets.Root(place);
                found[root] = found[root] < 0 ? count++ : found[root];
                found[place] = found[root];
            }
        }

        return (found, count);
    }

    /// <summary>One piece of each set that reaches into another process's triangles.</summary>
    private List<Piece> Outsiders(int[] local, int count)
    {
        Partition partition = cut.Mesh.Partition;
        List<Piece> found = [];
        bool[] seen = new bool[count];
        IEnumerable<int> triangles = partition == Partition.Whole ? [] : Enumerable.Range(0, cut.Mesh.TriangleCount);
        foreach (int triangle in triangles.Where(partition.Assembles).Where(triangle => !partition.Owns(triangle)))
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                if (!seen[local[PlaceOf(piece)]])
                {
                    seen[local[PlaceOf(piece)]] = true;
                    found.Add(piece);
                }
            }
        }

        return found;
    }
}
