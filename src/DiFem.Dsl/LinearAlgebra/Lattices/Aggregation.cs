using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// Coarsens a network by merging the nodes of each block that are strongly joined. Two good conductors that share a
/// block but do not touch stay apart, so the coarse network has every island that the fine one has, at any contrast.
/// </summary>
internal sealed class Aggregation
{
    // A conductance is strong if it is this share of the largest at each of its ends.
    private const double Strong = 0.1;

    private readonly IBlockGraph graph;
    private readonly float[] largest;
    private readonly bool merges;

    /// <param name="graph">The network.</param>
    /// <param name="merges">
    /// If false, each node stays alone, and the matrix is the network itself as sparse rows.
    /// </param>
    /// <param name="context">The solve.</param>
    public Aggregation(IBlockGraph graph, bool merges, SolveContext context)
    {
        this.graph = graph;
        this.merges = merges;
        Blocks = graph.Blocks;
        BlockStarts = new int[Blocks.X * Blocks.Y * Blocks.Z + 1];
        Of = context.RentUninitialized<int>(graph.Size);
        Array.Fill(Of, -1);
        largest = context.Rent<float>(graph.Size);
        context.For(Blocks.Z, MeasureSlab);
        foreach (Leak leak in graph.Leaks())
        {
            largest[leak.Node] = Math.Max(largest[leak.Node], float.Epsilon);
        }

        context.For(Blocks.Z, MergeSlab);
        context.Return(largest);
        for (int block = 1; block < BlockStarts.Length; block++)
        {
            BlockStarts[block] += BlockStarts[block - 1];
        }

        context.For(Blocks.Z, NumberSlab);
        for (int node = graph.FirstHomeless; node < graph.Size; node++)
        {
            Of[node] = BlockStarts[^1] + node - graph.FirstHomeless;
        }

        graph.Complete(Of);
        Matrix = Coarsen(BlockStarts[^1] + graph.Size - graph.FirstHomeless, context);
    }

    public (int X, int Y, int Z) Blocks { get; }

    /// <summary>The first aggregate of each block, x fastest, and then the first that lies in none.</summary>
    public int[] BlockStarts { get; }

    /// <summary>The aggregate of each node; −1 for one that is no unknown.</summary>
    public int[] Of { get; }

    /// <summary>The conductances between the aggregates.</summary>
    public SparseMatrix Matrix { get; }

    /// <summary>Where each aggregate lies, seen along the box's shortest axis.</summary>
    public Position[] Positions()
    {
        var positions = new Position[Matrix.Size];
        for (int block = 0; block + 1 < BlockStarts.Length; block++)
        {
            (int x, int y, int z) = (block % Blocks.X, block / Blocks.X % Blocks.Y, block / Blocks.X / Blocks.Y);
            Position seen = Blocks.Z <= Math.Min(Blocks.X, Blocks.Y) ? new(x, y) : new(Blocks.X < Blocks.Y ? y : x, z);
            positions.AsSpan(BlockStarts[block]..BlockStarts[block + 1]).Fill(seen);
        }

        return positions;
    }

    /// <summary>A conductance as its fourth root, which fits a float at any scale.</summary>
    private static float Size(double conductance) => (float)Math.Clamp(Math.Sqrt(Math.Sqrt(conductance)), 1e-37, 1e37);

    private Span<int> Members(int index, int z, List<int> room)
    {
        room.Clear();
        graph.Members(index % Blocks.X, index / Blocks.X, z, room);
        return CollectionsMarshal.AsSpan(room);
    }

    private Span<(int Node, double Conductance)> Neighbours(int node, List<(int, double)> room)
    {
        room.Clear();
        graph.Neighbours(node, room);
        return CollectionsMarshal.AsSpan(room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureSlab(int z)
    {
        (List<int> members, List<(int, double)> neighbours) = ([], []);
        for (int index = 0; index < Blocks.X * Blocks.Y; index++)
        {
            foreach (int node in Members(index, z, members))
            {
                double most = 0;
                foreach ((_, double conductance) in Neighbours(node, neighbours))
                {
                    most = Math.Max(most, Math.Abs(conductance));
                }

                largest[node] = most > 0 ? Size(most) : 0;
            }
        }
    }

    /// <summary>Numbers the aggregates within each block, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeSlab(int z)
    {
        (List<int> room, List<(int, double)> neighbours) = ([], []);
        int[] parents = [];
        for (int index = 0; index < Blocks.X * Blocks.Y; index++)
        {
            Span<int> members = Members(index, z, room);
            parents = parents.Length < members.Length ? new int[2 * members.Length] : parents;
            for (int m = 0; m < members.Length; m++)
            {
                parents[m] = m;
            }

            for (int m = 0; merges && m < members.Length; m++)
            {
                Join(m, members, Neighbours(members[m], neighbours), parents);
            }

            int count = 0;
            for (int m = 0; m < members.Length; m++)
            {
                int root = DisjointSets.Root(parents, m);
                Of[members[m]] = largest[members[m]] == 0 ? -1 : root == m ? count++ : Of[members[root]];
            }

            BlockStarts[index + z * Blocks.X * Blocks.Y + 1] = count;
        }
    }

    /// <summary>
    /// Joins a node to its strong neighbours in the block. With none, it goes with one that it hangs on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int own, Span<int> members, Span<(int Node, double Conductance)> neighbours, int[] parents)
    {
        (int Member, double Conductance) best = (-1, 0);
        bool hasStrong = false;
        foreach ((int node, double conductance) in neighbours)
        {
            if (conductance < Strong * Largest(members[own]) || members.IndexOf(node) is not (>= 0 and int other))
            {
                continue;
            }

            best = conductance > best.Conductance ? (other, conductance) : best;
            if (conductance >= Strong * Largest(node))
            {
                hasStrong = true;
                Unite(other);
            }
        }

        if (!hasStrong && best.Member >= 0)
        {
            Unite(best.Member);
        }

        void Unite(int other)
        {
            int first = DisjointSets.Root(parents, own);
            int second = DisjointSets.Root(parents, other);
            parents[Math.Max(first, second)] = Math.Min(first, second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Largest(int node)
    {
        double square = (double)largest[node] * largest[node];
        return square * square;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberSlab(int z)
    {
        List<int> members = [];
        for (int index = 0; index < Blocks.X * Blocks.Y; index++)
        {
            foreach (int node in Members(index, z, members))
            {
                Of[node] += Of[node] < 0 ? 0 : BlockStarts[index + z * Blocks.X * Blocks.Y];
            }
        }
    }

    private SparseMatrix Coarsen(int size, SolveContext context)
    {
        int[] starts = new int[size + 1];
        var parts = new (int[] Columns, double[] Values)[Blocks.Z + 1];
        context.For(parts.Length, z => parts[z] = RowsOfSlab(z, starts));
        for (int row = 0; row < size; row++)
        {
            starts[row + 1] = checked(starts[row + 1] + starts[row]);
        }

        int[] columns = context.RentUninitialized<int>(starts[size]);
        double[] values = context.RentUninitialized<double>(starts[size]);
        int count = 0;
        foreach ((int[] partColumns, double[] partValues) in parts)
        {
            partColumns.CopyTo(columns, count);
            partValues.CopyTo(values, count);
            count += partColumns.Length;
        }

        double[] leak = new double[size];
        foreach ((int node, double conductance) in graph.Leaks())
        {
            leak[Of[node]] += conductance;
        }

        return new(size, starts, columns, values, leak);
    }

    /// <summary>
    /// The slab past the last stands for the nodes in no block. Each row's length is written after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[], double[]) RowsOfSlab(int z, int[] lengths)
    {
        (List<int> room, List<(int, double)> neighbours) = ([], []);
        (List<int> columns, List<double> values) = ([], []);
        for (int index = 0; z < Blocks.Z && index < Blocks.X * Blocks.Y; index++)
        {
            Span<int> members = Members(index, z, room);
            int block = index + z * Blocks.X * Blocks.Y;
            for (int row = BlockStarts[block]; row < BlockStarts[block + 1]; row++)
            {
                AddRow(row, members);
            }
        }

        for (int node = graph.FirstHomeless; z == Blocks.Z && node < graph.Size; node++)
        {
            AddRow(Of[node], [node]);
        }

        return ([.. columns], [.. values]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void AddRow(int row, ReadOnlySpan<int> members)
        {
            int start = columns.Count;
            foreach (int member in members)
            {
                foreach ((int node, double conductance) in Of[member] == row ? Neighbours(member, neighbours) : [])
                {
                    if (Of[node] != row && conductance != 0)
                    {
                        columns.Add(Of[node]);
                        values.Add(-conductance);
                    }
                }
            }

            int length = SparseMatrix.Merge(
                CollectionsMarshal.AsSpan(columns)[start..], CollectionsMarshal.AsSpan(values)[start..]);
            CollectionsMarshal.SetCount(columns, start + length);
            CollectionsMarshal.SetCount(values, start + length);
            lengths[row + 1] = length;
        }
    }
}
