using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Ruge and Stüben's choice of coarse nodes. A block decides only its own nodes, after those of earlier colours.
/// </summary>
internal sealed class Splitting
{
    // A coupling is strong above this fraction of its row's strongest: the customary value in two dimensions.
    private const double Strength = 0.25;

    // During the passes, a positive state is an undecided node's measure plus one.
    private const int Coarse = 0, Fine = -1;

    // A hashed set of one node's strong coarse neighbours, with far more slots than a node has neighbours.
    private const int SlotBits = 12;

    private readonly SparseRows matrix;
    private readonly SolveContext context;
    private readonly double[] threshold;
    private readonly int[] state;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Splitting(SparseRows matrix, RowBlocks blocks, SolveContext context)
    {
        this.matrix = matrix;
        this.context = context;
        threshold = context.RentUninitialized<double>(matrix.Count);
        state = context.RentUninitialized<int>(matrix.Count);
        context.ForRanges(matrix.Count, SparseRows.TaskSize, FindThresholds);
        blocks.Sweep(forward: true, ChooseIndependentSet);
        blocks.Sweep(forward: true, EnsureCommonNeighbours);

        // Without a branch: a coarse node (0) takes the next index and is counted, and a fine one (−1) stays as it is.
        int count = 0;
        foreach (ref int node in state.AsSpan(0, matrix.Count))
        {
            int kind = node;
            node = kind | count;
            count += 1 + kind;
        }

        CoarseCount = count;
    }

    public int CoarseCount { get; }

    /// <summary>Each node's index on the coarse level, or −1.</summary>
    public int[] CoarseIndex => state;

    /// <summary>
    /// A node depends strongly on the neighbours whose entries are below its threshold, which is never positive.
    /// </summary>
    public double[] Threshold => threshold;

    public void Return()
    {
        context.Return(threshold);
        context.Return(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindThresholds(int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            double lowest = 0;
            foreach (double value in matrix.ValuesOf(i))
            {
                lowest = double.MinNative(lowest, value);
            }

            threshold[i] = Strength * lowest;
            state[i] = 1;
        }
    }

    // Repeatedly makes coarse the node that most others depend on, counting fine ones twice, and makes those others
    // fine.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseIndependentSet(int first, int end)
    {
        (_, int[] start, int[] columns, double[] values) = matrix;

        // A node is queued once, and again at most once for each of its neighbours.
        int additions = end - first + start[end] - start[first];
        (int, int)[] storage = context.RentUninitialized<(int, int)>(MeasureQueue.Measures + additions);
        var queue = new MeasureQueue(storage);
        uint length = (uint)(end - first);
        for (int i = first; i < end; i++)
        {
            int measure = 0, covered = 0;
            for (int e = start[i], last = start[i + 1]; e < last; e++)
            {
                int j = columns[e];
                measure += values[e] < threshold[j] ? 1 : 0;
                if ((uint)(j - first) >= length)
                {
                    measure += values[e] < threshold[j] && state[j] == Fine ? 1 : 0;
                    covered |= values[e] < threshold[i] && state[j] == Coarse ? 1 : 0;
                }
            }

            state[i] = covered == 0 ? measure + 1 : Fine;
            queue.Add(i, measure);
        }

        while (queue.TryTake(out int i))
        {
            if (state[i] <= 0)
            {
                continue;
            }

            state[i] = Coarse;
            for (int e = start[i], last = start[i + 1]; e < last; e++)
            {
                int j = columns[e];
                if ((uint)(j - first) >= length || state[j] <= 0 || values[e] >= threshold[j])
                {
                    continue;
                }

                state[j] = Fine;
                double strong = threshold[j];
                for (int f = start[j], stop = start[j + 1]; f < stop; f++)
                {
                    int k = columns[f];
                    if (((uint)(k - first) < length) & (state[k] > 0) & (values[f] < strong))
                    {
                        queue.Add(k, state[k]);
                        state[k]++;
                    }
                }
            }
        }

        foreach (ref int node in state.AsSpan(first..end))
        {
            node = node == Coarse ? Coarse : Fine;
        }

        context.Return(storage);
    }

    // A fine node's strong fine neighbours must depend on one of its coarse ones. The first that does not is made
    // coarse; if there is a second, the node itself is instead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnsureCommonNeighbours(int first, int end)
    {
        (_, int[] start, int[] columns, double[] values) = matrix;

        // A collision in this set can only add a coarse node.
        Span<(int Owner, int Node)> sources = stackalloc (int, int)[1 << SlotBits];
        sources.Fill((-1, -1));
        for (int i = first; i < end; i++)
        {
            if (state[i] != Fine)
            {
                continue;
            }

            int promoted = -1, last = start[i + 1];
            double strong = threshold[i];
            for (int e = start[i]; e < last; e++)
            {
                if ((values[e] < strong) & (state[columns[e]] == Coarse))
                {
                    sources[Slot(columns[e])] = (i, columns[e]);
                }
            }

            for (int e = start[i]; e < last; e++)
            {
                int j = columns[e];
                if ((values[e] >= strong) | (state[j] != Fine))
                {
                    continue;
                }

                bool shared = false;
                double alsoStrong = threshold[j];
                for (int f = start[j], stop = start[j + 1]; f < stop; f++)
                {
                    (int owner, int node) = sources[Slot(columns[f])];
                    shared |= (owner == i) & (node == columns[f]) & (values[f] < alsoStrong);
                }

                if (shared)
                {
                    continue;
                }

                bool inBlock = j >= first && j < end;
                if (promoted >= 0 || !inBlock)
                {
                    promoted = i;
                    break;
                }

                promoted = j;
                sources[Slot(j)] = (i, j);
            }

            if (promoted >= 0)
            {
                state[promoted] = Coarse;
            }
        }

        // Fibonacci hashing: the factor is 2³² over the golden ratio.
        static int Slot(int node) => (int)(((uint)node * 0x9E3779B9) >> (32 - SlotBits));
    }
}
