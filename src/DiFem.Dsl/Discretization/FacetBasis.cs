using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>Where the nodes that give u on a facet come from.</summary>
internal enum FacetNodes
{
    /// <summary>A trace of its own, between mixed pieces or on the boundary of one.</summary>
    Trace,

    /// <summary>The primal nodes along the triangle's edge.</summary>
    OwnEdge,

    /// <summary>The primal nodes along the neighbour's edge, which runs the other way.</summary>
    NeighbourEdge,

    /// <summary>All of the triangle's primal nodes, for a facet inside it.</summary>
    Triangle,
}

/// <summary>
/// u on a facet. If either piece is primal it is that piece's polynomial, and otherwise a trace one degree lower. This
/// is the whole coupling: the mixed piece takes it as its Dirichlet value, and returns its flux to the same nodes.
/// </summary>
internal readonly struct FacetBasis
{
    /// <summary>The most nodes that a facet has.</summary>
    public const int MaxCount = Lagrange.MaxOnTriangle;

    private readonly Nodes nodes;
    private readonly int triangle;
    private readonly Facet facet;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetBasis(Nodes nodes, in Piece piece, in Facet facet)
    {
        this.nodes = nodes;
        this.facet = facet;
        triangle = piece.Triangle;
        Source = SourceOf(nodes.Cut, piece, facet);
    }

    public FacetNodes Source { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FacetNodes SourceOf(CutMesh cut, in Piece piece, in Facet facet)
    {
        if (!piece.IsPrimal && (facet.IsBoundary || !cut.Across(facet).IsPrimal))
        {
            return FacetNodes.Trace;
        }

        if (!facet.IsOnEdge)
        {
            return FacetNodes.Triangle;
        }

        return piece.IsPrimal ? FacetNodes.OwnEdge : FacetNodes.NeighbourEdge;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Nodes(Span<int> room) => Source switch
    {
        FacetNodes.Trace => nodes.OfTrace(triangle, facet, room),
        FacetNodes.OwnEdge => nodes.OfEdge(new(triangle, facet.Edge), room),
        FacetNodes.NeighbourEdge => nodes.OfEdge(nodes.Mesh.Twin(new(triangle, facet.Edge)), room),
        _ => nodes.OfTriangle(triangle, whole: false, room),
    };

    /// <summary>The value of each node's function at a point of the facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(in Triangle shape, in FacetPoint point, Span<double> values)
    {
        switch (Source)
        {
            case FacetNodes.Trace:
                Lagrange.OnLine(Lagrange.TracePoints(nodes.Order), point.OnTrace, values);
                break;

            case FacetNodes.OwnEdge:
                Lagrange.OnLine(Lagrange.EdgePoints(nodes.Order), point.OnEdge, values);
                break;

            case FacetNodes.NeighbourEdge:
                Lagrange.OnLine(Lagrange.EdgePoints(nodes.Order), 1 - point.OnEdge, values);
                break;

            default:
                Lagrange.OnTriangle(nodes.Order, shape.Reference(point.Offset), values, []);
                break;
        }
    }

    /// <summary>The offset at which a periodic cell's mean gradient acts on a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Place(in Triangle shape, in FacetRule rule, int node) => Source switch
    {
        FacetNodes.Trace when nodes.IsOnConductor(facet) => nodes.ConductorPlace - shape.Origin,
        FacetNodes.Trace => rule.OnTrace(Lagrange.TracePoints(nodes.Order)[node]),
        FacetNodes.OwnEdge => shape.OnEdge(facet.Edge, Lagrange.EdgePoints(nodes.Order)[node]),
        FacetNodes.NeighbourEdge => shape.OnEdge(facet.Edge, 1 - Lagrange.EdgePoints(nodes.Order)[node]),
        _ => shape.Offset(Lagrange.Node(nodes.Order, node)),
    };

    /// <summary>
    /// The conditions that a mixed piece must impose on a facet. Between two mixed pieces the trace is u on the Plus
    /// side, so the Minus piece imposes them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Runtime.Contact? Contact(Evaluation.Formulas formulas, int material)
    {
        Runtime.Contact? contact = facet.Kind == FacetKind.Interface ? formulas.Between(material, facet.Beyond) : null;
        return Source != FacetNodes.Trace || contact?.Minus == material ? contact : null;
    }
}
