using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// The coarse problem of the multigrid solvers: one unknown per vertex, joined by conductances. Away from the interface they are
/// the linear element's. An edge that crosses it adds its parts' resistances, and the contact resistance, in series; averaging β
/// instead would weld together stiff islands that nearly touch.
/// </summary>
internal sealed class Surrogate
{
    private readonly Nodes nodes;
    private readonly Formulas formulas;
    private readonly Contrast contrast;
    private readonly CutMesh cut;
    private readonly Triangulation mesh;

    public Surrogate(Nodes nodes, Formulas formulas, Contrast contrast, double[] holds, int pinned)
    {
        (this.nodes, this.formulas, this.contrast, cut, mesh) = (nodes, formulas, contrast, nodes.Cut, nodes.Mesh);
        for (int part = 0; part < holds.Length; part++)
        {
            if (holds[part] > 0)
            {
                Hold(mesh.BoundaryEdges[part / 2], (Side)(part % 2), holds[part]);
            }
        }

        if (pinned >= 0)
        {
            Leaks.Add((mesh.Representative(pinned), contrast[SideOf(pinned)]));
        }
    }

    /// <summary>The vertices with Dirichlet values.</summary>
    public HashSet<int> Fixed { get; } = [];

    public List<(int Vertex, double Conductance)> Leaks { get; } = [];

    /// <summary>A vertex on the interface counts as primal, since that side has an unknown there.</summary>
    public Side SideOf(int vertex) => cut.Signs[mesh.Representative(vertex)] switch { 0 => nodes.Primal, < 0 => Side.Minus, _ => Side.Plus };

    /// <summary>The triangle's share of the conductance of one of its edges.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="shape">Its triangle.</param>
    /// <param name="extra">A share of the edge's length to add to its mixed part, if it crosses the interface.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Conductance(HalfEdge edge, in Triangle shape, double extra = 0)
    {
        Point before = shape.Edge(Triple.Previous(edge.Index)).Normal, after = shape.Edge(Triple.Next(edge.Index)).Normal;
        if (cut.IsPlain(edge.Triangle))
        {
            return -Beta(edge.Triangle, shape, (Side)cut.Kinds[edge.Triangle]).Times(before).Dot(after) / (4 * shape.Area);
        }

        EdgeSplit split = cut.Split(edge);
        Point along = shape.Edge(edge.Index);
        (int from, int to) = mesh.Ends(edge);
        int crossings = split.Roots + (SideOf(from) == split.First ? 0 : 1) + (SideOf(to) == split.Last ? 0 : 1);
        double resistance = 0;
        for (int k = 0; k <= split.Roots; k++)
        {
            // Shortening a part much would tie its vertex to the other side, and short a narrow gap.
            double length = Math.Max(split[k].Length + (split[k].Side == nodes.Mixed ? extra : 0), Math.Min(split[k].Length, 0.5));
            resistance += length * along.Dot(along) / Beta(edge.Triangle, shape, split[k].Side).Times(along).Dot(along);
        }

        if (crossings > 0 && formulas.Problem.ContactResistance is not null)
        {
            Point place = shape.Origin + shape.OnEdge(edge.Index, split.Roots > 0 ? split.Root(0) : SideOf(from) == split.First ? 1 : 0);
            resistance += crossings * formulas.Interface(place, split.First.Other().Sign() * along.Unit).Resistance / along.Length;
        }

        // The floor keeps a thin layer joined along an edge opposite a right or obtuse angle.
        return Math.Max(-before.Dot(after) / (4 * shape.Area), crossings > 0 ? 0.01 : 0.1) / resistance;
    }

    /// <summary>The matrix on all vertices. Fixed ones, and periodic images, are left with no couplings.</summary>
    public SparseMatrix Assemble(SolveContext context)
    {
        const int Chunk = 4096;
        var lists = new BlockList[(mesh.TriangleCount + Chunk - 1) / Chunk + 1];
        context.ForRanges(mesh.TriangleCount, Chunk, (start, end) =>
        {
            BlockList list = lists[start / Chunk] = new(context, false, end - start, 3);
            for (int t = start; t < end; t++)
            {
                if (!mesh.Partition.Assembles(t))
                {
                    continue;
                }

                (Triangle shape, Triple v) = (mesh.Shape(t), mesh.Vertices(t));
                Block block = list.Add([Node(v.A), Node(v.B), Node(v.C)], []);
                for (int k = 0; k < 3; k++)
                {
                    block[k, Triple.Next(k)] = -Conductance(new(t, k), shape);
                }
            }
        });

        lists[^1] = new(context, false, Leaks.Count, 2);
        Leaks.ForEach(leak => lists[^1].Link(Node(leak.Vertex), Nodes.Ground, leak.Conductance, default));
        SparseMatrix matrix = SparseAssembly.Matrix(lists, mesh.VertexCount, context);
        Array.ForEach(lists, list => list.Release());
        foreach (int vertex in Fixed)
        {
            matrix.Leak[vertex] = 0;
        }

        return matrix;
    }

    private int Node(int vertex) => Fixed.Contains(vertex) ? Nodes.Ground : mesh.Representative(vertex);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SymmetricTensor Beta(int triangle, in Triangle shape, Side side)
    {
        if (formulas.IsUniform(side) && !formulas.Problem[side].Coefficient.Is(Runtime.RoleTraits.Tensor))
        {
            return new(contrast[side], 0, contrast[side]);
        }

        Point centre = cut.IsCut(triangle) ? cut.Rule(triangle, shape, side, stackalloc Point[6], stackalloc double[6]).Centroid : (shape.A + shape.B) / 3;
        return formulas.Coefficient(side, shape.Origin + centre);
    }

    private void Hold(HalfEdge edge, Side side, double strength)
    {
        (int from, int to) = mesh.Ends(edge);
        EdgeSplit split = cut.Split(edge);
        bool first = split.First == side, last = split.Last == side;
        foreach ((int vertex, bool own) in (ReadOnlySpan<(int, bool)>)[(from, first), (to, last)])
        {
            if (own && double.IsInfinity(strength))
            {
                Fixed.Add(vertex);
            }
            else if (own || !first && !last)
            {
                Leaks.Add((vertex, own ? strength / (first && last ? 2 : 1) : Math.Min(strength, Math.Min(contrast.Minus, contrast.Plus))));
            }
        }
    }
}
