using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>Ruge and Stüben's choice of coarse nodes. A block decides only its own nodes, after those of earlier colours.</summary>
internal sealed class Splitting
{
    private const double Strength = 0.25;

    // During the passes, a positive state is an undecided node's measure plus one.
    private const int Coarse = 0, Fine = -1;

    private readonly SparseRows matrix;
    private readonly SolveContext context;
    private readonly double[] threshold;
    private readonly int[] state;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Splitting(SparseRows matrix, RowBlocks blocks, SolveContext context)
    {
        (this.matrix, this.context) = (matrix, context);
        threshold = context.RentUninitialized<double>(matrix.Count);
        state = context.RentUninitialized<int>(matrix.Count);
        context.ForRanges(matrix.Count, SparseRows.TaskSize, FindThresholds);
        blocks.Sweep(forward: true, ChooseIndependentSet);
        blocks.Sweep(forward: true, EnsureCommonNeighbours);
        int count = 0;
        foreach (ref int node in state.AsSpan(0, matrix.Count))
        {
            (node, count) = (node | count, count + 1 + node);
        }

        CoarseCount = count;
    }

    public int CoarseCount { get; }

    /// <summary>Each node's index on the coarse level, or −1.</summary>
    public int[] CoarseIndex => state;

    /// <summary>A node depends strongly on the neighbours whose entries are below its threshold, which is never positive.</summary>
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

            (threshold[i], state[i]) = (Strength * lowest, 1);
        }
    }

    // Repeatedly makes coarse the node that most others depend on, counting fine ones twice, and makes those others fine.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseIndependentSet(int first, int end)
    {
        (int[] start, int[] columns, double[] values) = (matrix.Start, matrix.Columns, matrix.Values);
        (int, int)[] storage = context.RentUninitialized<(int, int)>(MeasureQueue.Measures + end - first + start[end] - start[first]);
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

        for (int i; (i = queue.Take()) >= 0;)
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
                        queue.Add(k, state[k]++);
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

    // A fine node's strong fine neighbours must depend on one of its coarse ones. The first that does not is made coarse; if there
    // is a second, the node itself is instead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnsureCommonNeighbours(int first, int end)
    {
        (int[] start, int[] columns, double[] values) = (matrix.Start, matrix.Columns, matrix.Values);

        // A small hashed set of the node's strong coarse neighbours. A collision can only add a coarse node.
        const int Slots = 4096;
        Span<(int Owner, int Node)> sources = stackalloc (int, int)[Slots + 1];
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

            for (int e = start[i]; e < last && state[i] == Fine; e++)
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

                if (!shared && promoted < 0 && j >= first && j < end)
                {
                    sources[Slot(j)] = (i, promoted = j);
                }
                else if (!shared)
                {
                    (state[i], promoted) = (Coarse, -1);
                }
            }

            if (promoted >= 0)
            {
                state[promoted] = Coarse;
            }
        }

        static int Slot(int node) => (int)((uint)node * 0x9E3779B9 >> 20);
    }
}
