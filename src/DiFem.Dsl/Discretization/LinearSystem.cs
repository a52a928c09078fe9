using DiFem.Discretization.Auxiliary;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>A <see cref="DiscreteSystem"/> as the solvers see it.</summary>
internal sealed class LinearSystem(DiscreteSystem system, Formulas formulas, Contrast contrast, SolveContext context)
    : IMeshSystem
{
    private readonly Nodes nodes = system.Nodes;
    private readonly Triangulation mesh = system.Nodes.Mesh;

    public ILinearOperator Operator => system.Operator;

    public SparseMatrix Matrix => system.Matrix;

    public Range OwnRows => system.Own;

    public int Unknowns =>
        OwnRows.GetOffsetAndLength(nodes.Count).Length + (system.Stencil?.Unknowns ?? 0) - RepeatedConductors();

    /// <summary>Above order 1, the unknowns on a small piece or a short face hardly affect the solution.</summary>
    public bool HasSoftBand => nodes.Order > 1;

    public (double Conductance, double Pull) Ties(double[] values)
    {
        int offset = Operator.Size - Matrix.Size;
        double conductance = 0;
        double pull = 0;
        for (int row = OwnRows.Start.Value; row < OwnRows.End.Value; row++)
        {
            conductance += Math.Abs(Matrix.Leak[row]);
            pull += Math.Abs(Matrix.Leak[row] * values[offset + row]);
        }

        return (conductance, pull);
    }

    public double Dot(double[] first, double[] second)
    {
        int offset = Operator.Size - Matrix.Size;
        Range own = (offset + OwnRows.Start.Value)..(offset + OwnRows.End.Value);
        return Dense.Dot(first.AsSpan(..offset), second) + Dense.Dot(first.AsSpan(own), second.AsSpan(own));
    }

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

    public Position[] AllPositions() => system.Stencil is null
        ? Positions()
        : [.. VertexPositions().AsSpan(0, Operator.Size - nodes.Count), .. Positions().AsSpan(0, nodes.Count)];

    public UnknownKey[] Keys()
    {
        var keys = new UnknownKey[nodes.Count];
        for (int node = 0; node < nodes.Count; node++)
        {
            NodePlace place = system.Places[node];
            keys[node] = new(mesh.Partition.Global(place.Triangle), place.Seat);
        }

        return keys;
    }

    public AuxiliaryProblem Auxiliary(SolveContext matrixContext)
    {
        AuxiliaryOperator auxiliary = OnVertices();
        SparseMatrix matrix = auxiliary.Assemble(matrixContext);
        return new(matrix, Blends(auxiliary), VertexPositions, VertexKeys);
    }

    public GridOperator AuxiliaryGrid() => system.Stencil!.Complete(OnVertices());

    /// <summary>Each process has its own node for a conductor. The first takes the repeats off its count.</summary>
    private int RepeatedConductors()
    {
        Partition partition = mesh.Partition;
        int[] holes = partition.Gather([.. nodes.OnConductor.Keys.Where(key => key.Own).Select(key => key.Hole)]);
        return partition.Global(partition.Start) == 0 ? holes.Length - holes.Distinct().Count() : 0;
    }

    private AuxiliaryOperator OnVertices() => new(system, formulas, contrast);

    private UnknownKey[] VertexKeys()
    {
        var keys = new UnknownKey[mesh.VertexCount];
        Array.Fill(keys, UnknownKey.None);
        for (int triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                ref UnknownKey key = ref keys[mesh.Representative(mesh.Vertices(triangle)[corner])];
                key = key.Exists ? key : new(mesh.Partition.Global(triangle), corner);
            }
        }

        return keys;
    }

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

    private Blend[] Blends(AuxiliaryOperator auxiliary)
    {
        Blend[] blends = context.RentUninitialized<Blend>(nodes.Count);
        for (int node = 0; node < nodes.Count; node++)
        {
            NodePlace place = system.Places[node];
            if (!place.InBand)
            {
                blends[node] = Between(place.From, place.To, place.Fraction);
            }
            else
            {
                blends[node] = mesh.Partition == Partition.Whole ? Blend.None : FromOwnMaterial(place, auxiliary);
            }
        }

        return blends;
    }

    /// <summary>Blends an unknown of the band from its own material; a stiff neighbour's would be far off.</summary>
    private Blend FromOwnMaterial(in NodePlace place, AuxiliaryOperator auxiliary)
    {
        int material = nodes.Cut.Piece(place.Triangle, place.Piece).Material;
        Triple vertices = mesh.Vertices(place.Triangle);
        List<int> alike = [];
        for (int k = 0; k < 3; k++)
        {
            if (auxiliary.MaterialAt(new(place.Triangle, k)) == material)
            {
                alike.Add(vertices[k]);
            }
        }

        if (alike.Count == 0 || (alike.Contains(place.From) && alike.Contains(place.To)))
        {
            return Between(place.From, place.To, place.Fraction);
        }

        int nearest = alike.Contains(place.To) ? place.To : alike[0];
        nearest = alike.Contains(place.From) ? place.From : nearest;
        return Between(nearest, nearest, 0);
    }

    private Blend Between(int from, int to, double fraction) =>
        new(mesh.Representative(from), mesh.Representative(to), fraction);
}
