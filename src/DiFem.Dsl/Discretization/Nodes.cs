using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// The unknowns: nodal values of u on the primal side, and of its trace on the mixed parts of edges. An unknown's number is
/// zero or more; a node with a given value has the complement of its index in <see cref="Fixed"/>.
/// </summary>
internal sealed class Nodes(CutMesh cut, Side mixed)
{
    /// <summary>The fixed node with the value <see cref="Level"/>.</summary>
    public const int Ground = ~0;

    public CutMesh Cut => cut;

    public Triangulation Mesh { get; } = cut.Mesh;

    public int Order { get; } = cut.Order;

    public Side Mixed => mixed;

    public Side Primal { get; } = mixed.Other();

    public int Count { get; set; }

    /// <summary>The given values, less <see cref="Level"/>.</summary>
    public List<double> Fixed { get; } = [];

    /// <summary>What all nodal values are measured from, so that a large constant in u costs no accuracy.</summary>
    public double Level { get; set; }

    /// <summary>By vertex, the node of each vertex inside the primal side.</summary>
    public IndexMap AtVertex { get; } = new(cut.Mesh.VertexCount);

    /// <summary>By corner, the node of any other vertex: one for each fan of primal pieces round it, so a thin layer is not shorted.</summary>
    public IndexMap AtFan { get; } = new(3 * cut.Mesh.TriangleCount);

    /// <summary>By owning half-edge, the first of the primal nodes inside an edge.</summary>
    public IndexMap InEdge { get; } = new(cut.Order > 1 ? 3 * cut.Mesh.TriangleCount : 0);

    /// <summary>By owning half-edge, the first of an edge's trace nodes.</summary>
    public IndexMap OnTrace { get; } = new(3 * cut.Mesh.TriangleCount);

    /// <summary>By cut triangle, the first of its interior primal nodes. Uncut triangles eliminate theirs.</summary>
    public IndexMap InTriangle { get; } = new(cut.Order > 2 ? cut.Mesh.TriangleCount : 0);

    /// <summary>The half-edge that stands for an edge whose nodes both triangles share.</summary>
    public static HalfEdge Owner(HalfEdge edge, HalfEdge twin) => twin.Exists && twin.Id < edge.Id ? twin : edge;

    /// <summary>The node <paramref name="m"/> places after the first of a run.</summary>
    public static int After(int first, int m) => first < 0 ? first - m : first + m;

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

    public bool IsInsidePrimal(int vertex) => cut.Signs[vertex] == Primal.Sign() && !Mesh.HasImages(vertex);

    /// <summary>The node at the start of a half-edge.</summary>
    public int Corner(HalfEdge edge, int vertex) => IsInsidePrimal(vertex) ? AtVertex[vertex] : AtFan[edge.Id];

    /// <summary>The order + 1 primal nodes along an edge, in its direction.</summary>
    public Span<int> OfEdge(HalfEdge edge, Span<int> nodes)
    {
        (int from, int to) = Mesh.Ends(edge);
        (nodes[0], nodes[Order]) = (Corner(edge, from), Corner(edge with { Index = Triple.Next(edge.Index) }, to));
        Inside(edge, nodes[1..Order]);
        return nodes[..(Order + 1)];
    }

    /// <summary>A triangle's primal nodes, in the order of <see cref="Lagrange.Node"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> OfTriangle(int triangle, Span<int> nodes)
    {
        Triple vertices = Mesh.Vertices(triangle);
        for (int k = 0; k < 3; k++)
        {
            nodes[k] = Corner(new(triangle, k), vertices[k]);
            Inside(new(triangle, k), nodes.Slice(3 + k * (Order - 1), Order - 1));
        }

        int count = cut.IsCut(triangle) ? Lagrange.OnTriangle(Order) : 3 * Order;
        for (int n = 3 * Order; n < count; n++)
        {
            nodes[n] = InTriangle[triangle] + n - 3 * Order;
        }

        return nodes[..count];
    }

    /// <summary>The trace nodes of an edge, in its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> OfTrace(HalfEdge edge, HalfEdge twin, Span<int> nodes)
    {
        HalfEdge owner = Owner(edge, twin);
        return Run(OnTrace[owner.Id], owner != edge, nodes[..Order]);
    }

    private void Inside(HalfEdge edge, Span<int> nodes)
    {
        if (!nodes.IsEmpty)
        {
            int first = InEdge[edge.Id];
            Run(first == IndexMap.Missing ? InEdge[Mesh.Twin(edge).Id] : first, first == IndexMap.Missing, nodes);
        }
    }

    private static Span<int> Run(int first, bool reversed, Span<int> nodes)
    {
        for (int m = 0; m < nodes.Length; m++)
        {
            nodes[m] = After(first, reversed ? nodes.Length - 1 - m : m);
        }

        return nodes;
    }
}
