using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>The unknowns in breadth-first order, one connected component after another.</summary>
internal sealed class LevelOrder
{
    // Well under a millisecond of work.
    private const int RowsBetweenCancellationChecks = 1 << 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LevelOrder(SparseMatrix matrix, SolveContext context)
    {
        int size = matrix.Size;
        int[] rowStart = matrix.RowStart, columns = matrix.Columns;
        int[] order = context.RentUninitialized<int>(size + 1);
        int[] rank = context.RentUninitialized<int>(size);
        int[] reach = context.RentUninitialized<int>(size);
        rank.AsSpan(0, size).Fill(-1);
        long profile = 0;
        for (int head = 0, tail = 0, seed = 0; head < size; head++)
        {
            if (head % RowsBetweenCancellationChecks == 0)
            {
                context.Cancellation.ThrowIfCancellationRequested();
            }

            if (head == tail)
            {
                while (rank[seed] >= 0)
                {
                    seed++;
                }

                rank[seed] = tail;
                order[tail++] = seed;
            }

            int row = order[head];
            foreach (int column in columns.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]))
            {
                // Whether a neighbour is new cannot be predicted, so there is no branch: the mask is −1 if it is.
                int known = rank[column];
                int isNew = known >> 31;
                order[tail] = column;
                rank[column] = known + (isNew & (tail + 1));
                tail -= isNew;
            }

            reach[head] = tail;
            profile += tail - head;
        }

        Order = order;
        Rank = rank;
        Reach = reach;
        ProfileSize = profile;
    }

    /// <summary>The unknown at each place.</summary>
    public int[] Order { get; }

    /// <summary>The place of each unknown.</summary>
    public int[] Rank { get; }

    /// <summary>For each place, the end of the places that it or any earlier one is coupled to.</summary>
    public int[] Reach { get; }

    /// <summary>The number of entries in a Cholesky factor that fills each column as far as its reach.</summary>
    public long ProfileSize { get; }

    public bool EndsComponent(int place) => Reach[place] == place + 1;
}
