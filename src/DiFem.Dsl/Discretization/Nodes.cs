using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// The unknowns: nodal values of u on primal pieces, and of its trace on the other facets of mixed ones. An unknown's
/// number is zero or more; a node with a given value has the complement of its index in <see cref="Fixed"/>.
/// </summary>
internal sealed class Nodes(CutMesh cut, BoundaryMap boundary)
{
    /// <summary>The fixed node with the value <see cref="Level"/>.</summary>
    public const int Ground = ~0;

    // By vertex, the node of the primal pieces that hold it, unless an interface passes through it.
    private readonly IndexMap atVertex = new(cut.Mesh.VertexCount);

    // By corner, the node of each primal piece in the band or at a periodic seam.
    private readonly IndexMap atCorner = new(3 * cut.Mesh.TriangleCount);

    public CutMesh Cut => cut;

    public Triangulation Mesh { get; } = cut.Mesh;

    public int Order { get; } = cut.Order;

    public int Count { get; set; }

    /// <summary>The given values, less <see cref="Level"/>.</summary>
    public List<double> Fixed { get; } = [];

    /// <summary>What all nodal values are measured from, so that a large constant in u costs no accuracy.</summary>
    public double Level { get; set; }

    /// <summary>By half-edge, the first primal node inside an edge. Of two that share them, one has them.</summary>
    public IndexMap InEdge { get; } = new(cut.Order > 1 ? 3 * cut.Mesh.TriangleCount : 0);

    /// <summary>By <see cref="Facet.Slot"/>, the first of a trace's nodes.</summary>
    public IndexMap OnTrace { get; } = new(cut.SlotCount);

    /// <summary>By cut triangle, the first of its interior primal nodes. Uncut triangles eliminate theirs.</summary>
    public IndexMap InTriangle { get; } = new(cut.Order > 2 ? cut.Mesh.TriangleCount : 0);

    /// <summary>The node of each conductor: one for a process's own triangles, and one for its neighbours'.</summary>
    public Dictionary<(int Hole, bool Own), int> OnConductor { get; } = [];

    /// <summary>The one point at which a periodic cell's mean gradient acts on all of a conductor.</summary>
    public Point ConductorPlace { get; } = cut.Mesh.Bounds.Middle();

    /// <summary>Adds a node with a given value of u.</summary>
    public int Fix(double value)
    {
        Fixed.Add(value - Level);
        return ~(Fixed.Count - 1);
    }

    /// <summary>Measures all values from another level.</summary>
    public void MoveLevel(double level)
    {
        for (int f = ~Ground + 1; f < Fixed.Count; f++)
        {
            Fixed[f] -= level - Level;
        }

        Level = level;
    }

    public bool IsOnConductor(in Facet facet) => facet.Kind == FacetKind.Hole && boundary.IsConductor(facet.Beyond);

    public int OfConductor(int hole, int triangle) => OnConductor[(hole, Mesh.Partition.Owns(triangle))];

    /// <summary>The node of a triangle's primal piece at the start of a half-edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Corner(HalfEdge corner, int vertex) =>
        cut.IsPlain(corner.Triangle) && !Mesh.HasImages(vertex) ? atVertex[vertex] : atCorner[corner.Id];

    /// <summary>As <see cref="Corner"/>, while nodes are still being numbered: it may be missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindCorner(in Piece piece, HalfEdge corner)
    {
        int vertex = Mesh.Ends(corner).From;
        int node = Corner(corner, vertex);
        if (node == IndexMap.Missing && !cut.IsPlain(piece.Triangle) && Holds(piece, corner, vertex))
        {
            node = atCorner[corner.Id] = atVertex[vertex];
        }

        return node;
    }

    /// <summary>
    /// Gives a primal piece its node at a corner. Where the piece does not hold the vertex, each fan of joined pieces
    /// round it has a node of its own: a single one would short-circuit a thin insulating layer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetCorner(in Piece piece, HalfEdge corner, int node)
    {
        int vertex = Mesh.Ends(corner).From;
        bool holds = Holds(piece, corner, vertex);
        if (holds)
        {
            atVertex[vertex] = node;
        }

        if (!holds || !cut.IsPlain(piece.Triangle))
        {
            atCorner[corner.Id] = node;
        }

        if (!holds)
        {
            SetFan(piece, corner, node, clockwise: true);
            SetFan(piece, corner, node, clockwise: false);
        }
    }

    /// <summary>The primal piece that another is joined to across an edge, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece? JoinedAcross(in Piece piece, int edge)
    {
        foreach (ref readonly Facet facet in cut.Facets(piece, stackalloc Facet[3]))
        {
            if (facet.Edge == edge && facet.Kind == FacetKind.Joint && cut.Across(facet) is { IsPrimal: true } other)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>The order + 1 primal nodes along an edge, in its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> OfEdge(HalfEdge edge, Span<int> nodes)
    {
        (int from, int to) = Mesh.Ends(edge);
        nodes[0] = Corner(edge, from);
        nodes[Order] = Corner(edge with { Index = Triple.Next(edge.Index) }, to);
        InsideEdge(edge, nodes[1..Order]);
        return nodes[..(Order + 1)];
    }

    /// <summary>A triangle's primal nodes, ordered as <see cref="Lagrange.Node"/>; if whole, the outer ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> OfTriangle(int triangle, bool whole, Span<int> nodes)
    {
        Triple vertices = Mesh.Vertices(triangle);
        for (int k = 0; k < 3; k++)
        {
            nodes[k] = Corner(new(triangle, k), vertices[k]);
            InsideEdge(new(triangle, k), nodes.Slice(3 + k * (Order - 1), Order - 1));
        }

        int outer = 3 * Order;
        int count = whole ? outer : Lagrange.OnTriangle(Order);
        for (int n = outer; n < count; n++)
        {
            nodes[n] = InTriangle[triangle] + n - outer;
        }

        return nodes[..count];
    }

    /// <summary>The nodes of a facet's trace, in the facet's direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> OfTrace(int triangle, scoped in Facet facet, Span<int> nodes)
    {
        nodes = nodes[..Order];
        if (IsOnConductor(facet))
        {
            nodes.Fill(OfConductor(facet.Beyond, triangle));
        }
        else
        {
            Run(OnTrace[facet.Slot], facet.IsReversed, nodes);
        }

        return nodes;
    }

    private static void Run(int first, bool reversed, Span<int> nodes)
    {
        int step = first < 0 ? -1 : 1;
        for (int m = 0; m < nodes.Length; m++)
        {
            nodes[m] = first + step * (reversed ? nodes.Length - 1 - m : m);
        }
    }

    /// <summary>Whether a piece has a vertex inside it, clear of interfaces and seams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Holds(in Piece piece, HalfEdge corner, int vertex)
    {
        if (Mesh.HasImages(vertex) || cut.IsPlain(piece.Triangle))
        {
            return !Mesh.HasImages(vertex);
        }

        foreach (ref readonly Facet facet in cut.Facets(piece, []))
        {
            if (facet.Edge == corner.Index && facet.Stretch.From == 0)
            {
                return !cut.Touched.Contains(vertex);
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFan(Piece piece, HalfEdge corner, int node, bool clockwise)
    {
        while (JoinedAcross(piece, corner.Spoke(clockwise).Index) is { } next)
        {
            piece = next;
            corner = Mesh.NextCorner(corner, clockwise);
            if (atCorner.Contains(corner.Id))
            {
                return;
            }

            atCorner[corner.Id] = node;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void InsideEdge(HalfEdge edge, Span<int> nodes)
    {
        if (!nodes.IsEmpty)
        {
            bool borrowed = !InEdge.Contains(edge.Id);
            Run(InEdge[borrowed ? Mesh.Twin(edge).Id : edge.Id], reversed: borrowed, nodes);
        }
    }
}
