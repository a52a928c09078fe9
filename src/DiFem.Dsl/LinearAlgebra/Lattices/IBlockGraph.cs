using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>A network whose nodes lie in the blocks of a box, as <see cref="Aggregation"/> reads it.</summary>
internal interface IBlockGraph
{
    int Size { get; }

    (int X, int Y, int Z) Blocks { get; }

    /// <summary>The nodes that lie in no block, which are the last.</summary>
    int FirstHomeless { get; }

    /// <summary>Lists a block's nodes, those that are no unknowns too.</summary>
    void Members(int x, int y, int z, List<int> nodes);

    /// <summary>Lists the nodes that one is joined to, with the conductances.</summary>
    void Neighbours(int node, List<(int Node, double Conductance)> neighbours);

    IEnumerable<Leak> Leaks();

    /// <summary>
    /// Completes an array by node, so that it can be read at whatever <see cref="Neighbours"/> gives.
    /// </summary>
    void Complete<T>(T[] values);
}

/// <summary>A lattice's network, in blocks of two nodes each way.</summary>
internal sealed class LatticeGraph : IBlockGraph
{
    private readonly LatticeOperator matrix;
    private readonly Lattice lattice;
    private readonly BandRows band;

    // One more than the sparse row of each node; and of the first row at each home.
    private readonly int[] rows = [];
    private readonly int[] groups = [];

    public LatticeGraph(LatticeOperator matrix)
    {
        this.matrix = matrix;
        lattice = matrix.Lattice;
        band = matrix.Band;
        if (band.Count > 0)
        {
            rows = new int[matrix.Size];
            groups = new int[lattice.Size];
        }

        for (int row = band.Count - 1; row >= 0; row--)
        {
            rows[band.Nodes[row]] = row + 1;
            groups[Math.Max(band.Homes[row], 0)] = row + 1;
        }

        FirstHomeless = band.PlaneStarts[^2] < band.Count ? band.Nodes[band.PlaneStarts[^2]] : matrix.Size;
    }

    public int Size => matrix.Size;

    public (int X, int Y, int Z) Blocks => ((lattice.Nx + 1) / 2, (lattice.Ny + 1) / 2, (lattice.Nz + 1) / 2);

    public int FirstHomeless { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Members(int x, int y, int z, List<int> nodes)
    {
        for (int corner = 0; corner < 8; corner++)
        {
            (int i, int j, int k) = (2 * x + (corner & 1), 2 * y + (corner >> 1 & 1), 2 * z + (corner >> 2));
            if (i == lattice.Nx || j == lattice.Ny || k == lattice.Nz)
            {
                continue;
            }

            int home = lattice.Index(i, j, k);
            nodes.Add(home);
            int first = groups.Length == 0 ? -1 : groups[home] - 1;
            for (int row = first; row >= 0 && row < band.Count && band.Homes[row] == home; row++)
            {
                if (band.Nodes[row] != home)
                {
                    nodes.Add(band.Nodes[row]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Neighbours(int node, List<(int Node, double Conductance)> neighbours)
    {
        for (int axis = 0; axis < 3 && node < lattice.Size; axis++)
        {
            int stride = lattice.Stride(axis);
            double[] edges = matrix.Edges[axis];
            if (edges[node] != 0)
            {
                neighbours.Add((node + stride, edges[node]));
            }

            if (edges[node - stride] != 0)
            {
                neighbours.Add((node - stride, edges[node - stride]));
            }
        }

        if (rows.Length > 0 && rows[node] is > 0 and int next)
        {
            for (int entry = band.Starts[next - 1]; entry < band.Starts[next]; entry++)
            {
                neighbours.Add((band.Columns[entry], band.Values[entry]));
            }
        }
    }

    public IEnumerable<Leak> Leaks() => matrix.Leaks;

    public void Complete<T>(T[] values) => lattice.FillGhosts(values);
}

/// <summary>The network between the aggregates of a finer one, in blocks of two of its blocks each way.</summary>
internal sealed class AggregateGraph(Aggregation fine) : IBlockGraph
{
    private readonly SparseMatrix matrix = fine.Matrix;

    public int Size => matrix.Size;

    public (int X, int Y, int Z) Blocks { get; } =
        ((fine.Blocks.X + 1) / 2, (fine.Blocks.Y + 1) / 2, (fine.Blocks.Z + 1) / 2);

    public int FirstHomeless => fine.BlockStarts[^1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Members(int x, int y, int z, List<int> nodes)
    {
        (int across, int up, int high) = fine.Blocks;
        for (int line = 0; line < 4; line++)
        {
            (int j, int k) = (2 * y + (line & 1), 2 * z + (line >> 1));
            int first = across * (j + up * k);
            int end = j < up && k < high ? fine.BlockStarts[first + Math.Min(2 * x + 2, across)] : 0;
            for (int node = end == 0 ? 0 : fine.BlockStarts[first + 2 * x]; node < end; node++)
            {
                nodes.Add(node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Neighbours(int node, List<(int Node, double Conductance)> neighbours)
    {
        for (int entry = matrix.RowStart[node]; entry < matrix.RowStart[node + 1]; entry++)
        {
            neighbours.Add((matrix.Columns[entry], -matrix.Values[entry]));
        }
    }

    public IEnumerable<Leak> Leaks() =>
        matrix.Leak.Select((conductance, node) => new Leak(node, conductance)).Where(leak => leak.Conductance != 0);

    public void Complete<T>(T[] values)
    {
    }
}
