using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>A <see cref="DiscreteSystem"/> as the solvers see it.</summary>
internal sealed class LinearSystem(DiscreteSystem system, Formulas formulas, Contrast contrast, SolveContext context)
    : ILinearSystem
{
    private readonly Nodes nodes = system.Nodes;
    private readonly Triangulation mesh = system.Nodes.Mesh;

    public ILinearOperator Operator => system.Operator;

    public SparseMatrix Matrix => system.Matrix;

    public Range OwnRows => system.Own;

    public int Unknowns => OwnRows.GetOffsetAndLength(nodes.Count).Length + (system.Stencil?.Unknowns ?? 0);

    /// <summary>Above order 1, the unknowns on a small piece or a short face hardly affect the solution.</summary>
    public bool HasSoftBand => nodes.Order > 1;

    public bool[] InBand()
    {
        bool[] inBand = context.RentUninitialized<bool>(nodes.Count);
        for (int node = 0; node < nodes.Count; node++)
        {
            inBand[node] = system.Places[node].InBand;
        }

        return inBand;
    }

    public Position[] Positions()
    {
        Position[] positions = context.RentUninitialized<Position>(nodes.Count);
        for (int node = 0; node < nodes.Count; node++)
        {
            NodePlace place = system.Places[node];
            Point from = mesh.Vertex(place.From);
            Point point = from + place.Fraction * (mesh.Vertex(place.To) - from);
            positions[node] = new(point.X, point.Y);
        }

        return positions;
    }

    public UnknownKey[] Keys() => UnknownKeys.OfNodes(nodes);

    public AuxiliaryProblem Auxiliary(SolveContext matrixContext)
    {
        Surrogate surrogate = Surrogate();
        SparseMatrix matrix = surrogate.Assemble(matrixContext);
        return new(matrix, Blends(surrogate), VertexPositions, () => UnknownKeys.OfVertices(mesh));
    }

    public GridOperator AuxiliaryGrid() => system.Stencil!.Complete(Surrogate());

    private Surrogate Surrogate() => new(nodes, formulas, contrast, system.Holds, system.PinnedVertex);

    private Position[] VertexPositions()
    {
        Position[] positions = context.RentUninitialized<Position>(mesh.VertexCount);
        for (int v = 0; v < mesh.VertexCount; v++)
        {
            Point vertex = mesh.Vertex(v);
            positions[v] = new(vertex.X, vertex.Y);
        }

        return positions;
    }

    private Blend[] Blends(Surrogate surrogate)
    {
        Blend[] blends = context.RentUninitialized<Blend>(nodes.Count);
        for (int node = 0; node < nodes.Count; node++)
        {
            NodePlace place = system.Places[node];
            blends[node] = place.InBand ? Blend.None : Between(place.From, place.To, place.Fraction);
        }

        if (mesh.Partition != Partition.Whole)
        {
            BlendBand(surrogate, blends);
        }

        return blends;
    }

    /// <summary>Blends each unknown of the band from its own side; the other's would be far off, if it is stiff.</summary>
    private void BlendBand(Surrogate surrogate, Blend[] blends)
    {
        foreach (int triangle in mesh.Partition.Own(nodes.Cut.Band))
        {
            for (int slot = 0; slot < UnknownKeys.Slots; slot++)
            {
                (int node, Side side) = UnknownKeys.NodeAt(nodes, triangle, slot);
                if (node < 0 || blends[node].Exists)
                {
                    continue;
                }

                NodePlace place = system.Places[node];
                blends[node] = Between(place.From, place.To, place.Fraction);
                if (surrogate.SideOf(place.From) == side && surrogate.SideOf(place.To) == side)
                {
                    continue;
                }

                (int a, int b, int c) = mesh.Vertices(triangle);
                foreach (int vertex in (ReadOnlySpan<int>)[place.From, place.To, a, b, c])
                {
                    if (surrogate.SideOf(vertex) == side)
                    {
                        blends[node] = Between(vertex, vertex, 0);
                        break;
                    }
                }
            }
        }
    }

    private Blend Between(int from, int to, double fraction) =>
        new(mesh.Representative(from), mesh.Representative(to), fraction);
}
