using DiFem.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// The sets of nodes that couplings above a threshold join, across the ranks. Each has its lowest-numbered node as its
/// root. A node with no such coupling is its own root, and a set that is tied as firmly to the ground has none.
/// </summary>
internal sealed class StiffIslands
{
    private const int Grounded = -1;

    // Each own node's root: an own node, a ghost of the halo below, or none.
    private readonly int[] roots;
    private readonly Halo rootHalo;
    private readonly double[] sums, levels;

    /// <param name="objects">The solve's objects.</param>
    /// <param name="own">This rank's rows.</param>
    /// <param name="threshold">The conductance above which a coupling joins two nodes.</param>
    /// <param name="numbers">The nodes' numbers.</param>
    /// <param name="halo">The ghosts that the rows refer to.</param>
    /// <param name="partition">The line to the other ranks.</param>
    public StiffIslands(
        PetscObjects objects,
        SparseMatrix own,
        double threshold,
        GlobalNumbers numbers,
        Halo halo,
        StripPartition partition)
    {
        double[] labels = Label(own, threshold, numbers, halo, partition);
        Dictionary<long, int> foreign = [];
        roots = new int[own.Size];
        for (int node = 0; node < own.Size; node++)
        {
            long root = (long)labels[node];
            roots[node] = root == Grounded ? Grounded : PlaceOf(root);
            if (roots[node] == node && StrongNeighbours(own, node, threshold).Any())
            {
                OwnRoots.Add(node);
            }
        }

        rootHalo = Halo.Trailing(objects, own.Size, [.. foreign.Keys], partition);
        sums = new double[own.Size + foreign.Count];
        levels = new double[sums.Length];

        int PlaceOf(long root)
        {
            if (root >= numbers.FirstNumber)
            {
                return (int)(root - numbers.FirstNumber);
            }

            foreign.TryAdd(root, own.Size + foreign.Count);
            return foreign[root];
        }
    }

    /// <summary>The own nodes that are roots of more than themselves.</summary>
    public List<int> OwnRoots { get; } = [];

    /// <summary>Adds a correction that is level on each island, from a cycle on each island's whole residual.</summary>
    public void AddLevels(BoomerAmg cycle, double[] residual, double[] correction)
    {
        Array.Clear(sums);
        for (int node = 0; node < roots.Length; node++)
        {
            if (roots[node] != Grounded)
            {
                sums[roots[node]] += residual[node];
            }
        }

        rootHalo.Collect(sums);
        cycle.Apply(sums, levels);
        rootHalo.Fill(levels);
        for (int node = 0; node < roots.Length; node++)
        {
            correction[node] += roots[node] == Grounded ? 0 : levels[roots[node]];
        }
    }

    private static IEnumerable<int> StrongNeighbours(SparseMatrix rows, int row, double threshold)
    {
        for (int k = rows.RowStart[row]; k < rows.RowStart[row + 1]; k++)
        {
            if (-rows.Values[k] > threshold)
            {
                yield return rows.Columns[k];
            }
        }
    }

    /// <summary>The number of each node's root. The lowest label spreads one rank further in each round.</summary>
    private static double[] Label(
        SparseMatrix own, double threshold, GlobalNumbers numbers, Halo halo, StripPartition partition)
    {
        double[] labels = new double[own.Size + halo.Ghosts.Length];
        for (int node = 0; node < own.Size; node++)
        {
            labels[node] = own.Leak[node] > threshold ? Grounded : numbers.AtPlace(node);
        }

        List<int[]> groups = [.. Groups(own, threshold)];
        bool changed;
        do
        {
            halo.Fill(labels);
            changed = false;
            foreach (int[] group in groups)
            {
                double lowest = group.Min(node => labels[node]);
                foreach (int node in group.Where(halo.Owns))
                {
                    changed |= labels[node] != lowest;
                    labels[node] = lowest;
                }
            }
        }
        while (partition.Gather(changed).Contains(true));

        return labels;
    }

    /// <summary>The islands as far as the own rows show them, each with the ghosts that it touches.</summary>
    private static IEnumerable<int[]> Groups(SparseMatrix own, double threshold)
    {
        bool[] reached = new bool[own.Size];
        List<int> group = [];
        for (int seed = 0; seed < own.Size; seed++)
        {
            if (reached[seed])
            {
                continue;
            }

            reached[seed] = true;
            group.Clear();
            group.Add(seed);
            for (int next = 0; next < group.Count; next++)
            {
                if (group[next] < own.Size)
                {
                    Reach(group[next]);
                }
            }

            if (group.Count > 1)
            {
                yield return [.. group];
            }
        }

        void Reach(int from)
        {
            foreach (int node in StrongNeighbours(own, from, threshold))
            {
                if (node >= own.Size)
                {
                    group.Add(node);
                }
                else if (!reached[node])
                {
                    reached[node] = true;
                    group.Add(node);
                }
            }
        }
    }
}
