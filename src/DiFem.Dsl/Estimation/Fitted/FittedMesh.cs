using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Estimation.Fitted;

/// <summary>
/// The pieces of a cut mesh as one conforming mesh of triangles, with holes left out. It has two sets of nodes, corners
/// and traces, which neighbours share unless a <see cref="Face"/> lies between them. In both, node 0 is the ground, at
/// which u is zero, and the next few are the floating conductors.
/// </summary>
internal sealed class FittedMesh
{
    public const int Ground = 0;

    private readonly CutMesh cut;
    private readonly SolveContext context;

    // The triangle at each of the cut mesh's places.
    private readonly int[] byPlace;

    public FittedMesh(ResolvedMesh resolved, Formulas formulas, SolveContext context)
    {
        Cutter = resolved.Cutter;
        Touching = resolved.Touching;
        this.context = context;
        Formulas = formulas;
        Boundary = new(Cutter.Chords.Mesh, formulas, []);
        cut = PolygonSplitter.Split(Cutter.Chords, IsPolygon, formulas, context);
        byPlace = context.Allocate<int>(cut.PlaceCount);
        Firsts = context.Allocate<int>(Background.TriangleCount + 1);
        Count = NumberTriangles();
        Shapes = context.Allocate<Triangle>(Count);
        Parents = context.Allocate<int>(Count);
        Materials = context.Allocate<ushort>(Count);
        Neighbours = context.Allocate<int>(3 * Count);
        Faces = DescribeTriangles();

        int[] conductors = [.. Enumerable.Range(0, formulas.MaterialCount).Where(Boundary.IsConductor)];
        SharedNodes = 1 + conductors.Length;
        (Corners, CornerCount) = NumberCorners(SharedNodes);
        (Traces, TraceCount) = NumberTraces(SharedNodes);
        foreach (Face face in Faces)
        {
            int beyond = face.Site is { IsHole: true } hole ? 1 + Array.IndexOf(conductors, hole.Index) : Ground;
            SetNodes(face, beyond);
        }

        bool IsPolygon(in StoredPiece piece, ReadOnlySpan<Facet> facets) =>
            facets.Length > 3 && !formulas.IsHole(piece.Material);
    }

    public Cutter Cutter { get; }

    /// <inheritdoc cref="ResolvedMesh.Touching"/>
    public HashSet<int> Touching { get; }

    public Formulas Formulas { get; }

    public BoundaryMap Boundary { get; }

    public Triangulation Background => cut.Mesh;

    public int Count { get; }

    public Triangle[] Shapes { get; }

    public ushort[] Materials { get; }

    /// <summary>The background triangle that each lies in.</summary>
    public int[] Parents { get; }

    /// <summary>For each background triangle its first fitted one, and at the end their count.</summary>
    public int[] Firsts { get; }

    /// <summary>
    /// For each side, at three times its triangle plus its index, the same side from across; −1 at a face.
    /// </summary>
    public int[] Neighbours { get; }

    /// <summary>The node at the start of each side.</summary>
    public int[] Corners { get; }

    public int CornerCount { get; }

    /// <summary>The node in the middle of each side.</summary>
    public int[] Traces { get; }

    public int TraceCount { get; }

    /// <summary>How many nodes the ground and the conductors take.</summary>
    public int SharedNodes { get; }

    /// <summary>In the order of their inner sides.</summary>
    public Face[] Faces { get; }

    /// <summary>The index of the first face of a triangle, or of any later one.</summary>
    public int FirstFaceFrom(int triangle) => ~Faces.AsSpan().BinarySearch(new Before(3 * triangle));

    /// <summary>Whether a triangle is a cut part of its parent, and so may be a sliver.</summary>
    public bool IsPart(int triangle) => !cut.IsPlain(Parents[triangle]);

    private int NumberTriangles()
    {
        int count = 0;
        for (int parent = 0; parent < Background.TriangleCount; parent++)
        {
            Firsts[parent] = count;
            for (int index = 0; index < cut.PieceCount(parent); index++)
            {
                byPlace[cut.PlaceOf(parent, index)] = Formulas.IsHole(cut.Piece(parent, index).Material) ? -1 : count++;
            }
        }

        return Firsts[Background.TriangleCount] = count;
    }

    private Face[] DescribeTriangles()
    {
        const int Chunk = 4096;
        Dictionary<HalfEdge, int> walls = Background.BoundaryEdges.Index().ToDictionary(w => w.Item, w => w.Index);
        var faces = new List<Face>[(Background.TriangleCount + Chunk - 1) / Chunk];
        context.ForRanges(Background.TriangleCount, Chunk, (start, end) =>
        {
            List<Face> found = faces[start / Chunk] = [];
            for (int parent = start; parent < end; parent++)
            {
                for (int index = 0; index < cut.PieceCount(parent); index++)
                {
                    Describe(cut.Piece(parent, index), walls, found);
                }
            }
        });
        return [.. faces.SelectMany(found => found)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe(in Piece piece, Dictionary<HalfEdge, int> walls, List<Face> faces)
    {
        int triangle = byPlace[cut.PlaceOf(piece.Triangle, piece.Index)];
        if (triangle < 0)
        {
            return;
        }

        Triangle shape = Background.Shape(piece.Triangle);
        ReadOnlySpan<Facet> facets = cut.Facets(piece, stackalloc Facet[3]);
        Point first = facets[0].From;
        Point origin = shape.Origin + shape.Offset(first);
        Shapes[triangle] = new(origin, shape.Offset(facets[1].From - first), shape.Offset(facets[2].From - first));
        Parents[triangle] = piece.Triangle;
        Materials[triangle] = (ushort)piece.Material;
        for (int k = 0; k < 3; k++)
        {
            ref readonly Facet facet = ref facets[k];
            int side = 3 * triangle + k;
            HalfEdge edge = new(piece.Triangle, facet.Edge);
            Neighbours[side] = -1;
            if (facet.IsBoundary)
            {
                Site site = facet.Kind == FacetKind.Wall ? Site.Wall(walls[edge]) : Site.Hole(facet.Beyond);
                faces.Add(new(side, -1, site, Arc.Over(Cutter, piece.Triangle, facet), default));
                continue;
            }

            int across = byPlace[cut.PlaceOf(facet.AcrossTriangle, facet.AcrossIndex)];
            int outer = 3 * across + cut.IndexAcross(piece.Triangle, facet);
            bool isSeam = facet.IsOnEdge && Background.IsSeam(edge);
            if (facet.Kind == FacetKind.Joint && !isSeam)
            {
                Neighbours[side] = outer;
            }
            else if (IsInner(piece.Material, facet.Beyond, side < outer))
            {
                Arc arc = Arc.Over(Cutter, piece.Triangle, facet);
                faces.Add(new(side, outer, null, arc, isSeam ? ShiftAcross(edge) : default));
            }
        }
    }

    /// <summary>The inner side of a face is the Minus side of its contact, if it has one.</summary>
    private bool IsInner(int material, int beyond, bool isFirst) =>
        material != beyond && Formulas.Between(material, beyond) is { } contact ? contact.Minus == material : isFirst;

    private Point ShiftAcross(HalfEdge seam) =>
        Background.Vertex(Background.Ends(Background.Twin(seam)).To) - Background.Vertex(Background.Ends(seam).From);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Nodes, int Count) NumberCorners(int count)
    {
        int[] nodes = context.Allocate<int>(3 * Count);
        Array.Fill(nodes, -1);
        for (int first = 0; first < nodes.Length; first++)
        {
            if (nodes[first] >= 0)
            {
                continue;
            }

            // Go round the corner one way as far as joints lead, and then the other.
            for (int side = first; side >= 0 && nodes[side] < 0;)
            {
                nodes[side] = count;
                side = Neighbours[side] < 0 ? -1 : HalfEdge.NextId(Neighbours[side]);
            }

            for (int side = Neighbours[HalfEdge.PreviousId(first)]; side >= 0 && nodes[side] < 0;)
            {
                nodes[side] = count;
                side = Neighbours[HalfEdge.PreviousId(side)];
            }

            count++;
        }

        return (nodes, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Nodes, int Count) NumberTraces(int count)
    {
        int[] nodes = context.Allocate<int>(3 * Count);
        for (int side = 0; side < nodes.Length; side++)
        {
            int twin = Neighbours[side];
            nodes[side] = twin >= 0 && twin < side ? nodes[twin] : count++;
        }

        return (nodes, count);
    }

    private void SetNodes(Face face, int beyond)
    {
        bool isEnd = face.Outer < 0;
        int outerTrace = isEnd ? beyond : Traces[face.Outer];
        face.Traces = new(Traces[face.Inner], Traces[face.Inner], outerTrace, outerTrace);
        face.Corners = new(
            Corners[face.Inner],
            Corners[HalfEdge.NextId(face.Inner)],
            isEnd ? beyond : Corners[HalfEdge.NextId(face.Outer)],
            isEnd ? beyond : Corners[face.Outer]);
    }

    private readonly record struct Before(int Side) : IComparable<Face>
    {
        public int CompareTo(Face? other) => other!.Inner < Side ? 1 : -1;
    }
}
