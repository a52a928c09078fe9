using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Lattices;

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
