using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Lattices;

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
