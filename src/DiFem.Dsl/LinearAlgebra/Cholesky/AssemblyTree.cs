using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// The symbolic phase: the fronts, children first, and the row of its front that each entry is added to.
/// </summary>
internal sealed class AssemblyTree
{
    // A first guess at the length of all borders together. The list grows if it is too small.
    private const long BorderRowsPerUnknown = 4;

    private readonly SolveContext context;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AssemblyTree(SparseMatrix matrix, NestedDissection dissection, SolveContext context)
    {
        int size = matrix.Size;
        this.context = context;
        Order = dissection.Order;
        Count = size - dissection.SubtreeStart.AsSpan(0, size).Count(-1);
        Fronts = context.RentUninitialized<Front>(Count);
        Link(dissection.SubtreeStart, size);

        EntryRows = context.RentUninitialized<int>(matrix.RowStart[size]);
        ParentRows = context.RentUninitialized<int>((int)Math.Min(BorderRowsPerUnknown * size, Array.MaxLength));

        // The dissection has no more use for this array.
        int[] marks = dissection.SubtreeStart;
        int[] merged = context.RentUninitialized<int>(size);
        marks.AsSpan(0, size).Fill(-1);
        for (int f = 0, borders = 0; f < Count; f++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            ref Front front = ref Fronts[f];
            front.Border = FindBorder(matrix, dissection.Rank, front, marks, merged);
            front.BorderAt = borders;
            front.WorkAt = (int)WorkSize;
            front.FactorAt = FactorSize;
            WorkSize += front.Panels * Front.Panel;
            FactorSize += front.FactorPanelAt(front.Panels);
            SparseCholesky.RequireIndexable(matrix, Math.Max(FactorSize, front.Entries));
            Reserve(borders, front.Border);
            merged.AsSpan(0, front.Border).CopyTo(ParentRows.AsSpan(borders));
            borders += front.Border;
            Localise(matrix, front, marks);
        }

        context.Return(marks);
        context.Return(merged);
        context.Return(dissection.Rank);
    }

    /// <summary>The unknown at each place.</summary>
    public int[] Order { get; }

    public Front[] Fronts { get; }

    public int Count { get; }

    /// <summary>
    /// For each matrix entry, its row in the front that holds its column, or −1 if an earlier front took it.
    /// </summary>
    public int[] EntryRows { get; }

    /// <summary>
    /// For each row of each border, its row in the parent's front. Until the parent is reached, its place.
    /// </summary>
    public int[] ParentRows { get; private set; }

    public long FactorSize { get; }

    public long WorkSize { get; }

    // Fronts still waiting for a parent form a stack, threaded through their sibling links.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int[] subtreeStart, int size)
    {
        for (int f = 0, first = 0, waiting = -1; f < Count; f++)
        {
            int end = first + 1;
            while (end < size && subtreeStart[end] < 0)
            {
                end++;
            }

            int child = -1;
            while (waiting >= 0 && Fronts[waiting].First >= subtreeStart[first])
            {
                ref Front adopted = ref Fronts[waiting];
                int nextWaiting = adopted.NextSibling;
                adopted.Parent = f;
                adopted.NextSibling = child;
                child = waiting;
                waiting = nextWaiting;
            }

            Fronts[f] = new()
            {
                First = first,
                SubtreeStart = subtreeStart[first],
                Pivots = end - first,
                Parent = -1,
                FirstChild = child,
                NextSibling = waiting,
            };
            waiting = f;
            first = end;
        }
    }

    // The sorted union of the children's borders and the pivots' neighbours, less the pivots. Leaves places in
    // EntryRows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindBorder(SparseMatrix matrix, int[] rank, in Front front, int[] marks, int[] border)
    {
        int count = 0, end = front.End;

        // Negative, so that it differs from the rows that Localise leaves in the same array.
        int mark = ~end;
        int[] columns = matrix.Columns, entryRows = EntryRows;
        for (int place = front.First; place < end; place++)
        {
            for (int e = matrix.RowStart[Order[place]], last = matrix.RowStart[Order[place] + 1]; e < last; e++)
            {
                int other = rank[columns[e]];
                entryRows[e] = other;
                border[count] = other;
                count += (other >= end) & (marks[other] != mark) ? 1 : 0;
                marks[other] = mark;
            }
        }

        border.AsSpan(0, count).Sort();
        for (int c = front.FirstChild; c >= 0; c = Fronts[c].NextSibling)
        {
            ReadOnlySpan<int> inherited = ParentRows.AsSpan(Fronts[c].BorderAt, Fronts[c].Border);
            int own = count - 1;
            foreach (int other in inherited)
            {
                count += (other >= end) & (marks[other] != mark) ? 1 : 0;
                marks[other] = mark;
            }

            // Merging from the back needs no second buffer, and is complete once the gap has closed.
            for (int to = count - 1, from = inherited.Length - 1; to > own; to--)
            {
                int a = own >= 0 ? border[own] : -1;
                int b = inherited[from];
                border[to] = Math.Max(a, b);
                own -= a >= b ? 1 : 0;
                from -= b >= a ? 1 : 0;
            }
        }

        return count;
    }

    // Turns places into rows of this front, for its matrix entries and its children's borders.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Localise(SparseMatrix matrix, in Front front, int[] rows)
    {
        for (int i = 0; i < front.Pivots; i++)
        {
            rows[front.First + i] = i;
        }

        for (int i = 0; i < front.Border; i++)
        {
            rows[ParentRows[front.BorderAt + i]] = front.Pivots + i;
        }

        for (int place = front.First; place < front.End; place++)
        {
            int start = matrix.RowStart[Order[place]];
            foreach (ref int other in EntryRows.AsSpan(start, matrix.RowStart[Order[place] + 1] - start))
            {
                // All ones, which is −1, where the other unknown comes earlier.
                int taken = (other - place) >> 31;
                other = rows[other] | taken;
            }
        }

        for (int c = front.FirstChild; c >= 0; c = Fronts[c].NextSibling)
        {
            foreach (ref int other in ParentRows.AsSpan(Fronts[c].BorderAt, Fronts[c].Border))
            {
                other = rows[other];
            }
        }
    }

    private void Reserve(int used, int more)
    {
        if (used + more > ParentRows.Length)
        {
            int[] larger = context.RentUninitialized<int>((int)Math.Min(2L * (used + more), Array.MaxLength));
            ParentRows.AsSpan(0, used).CopyTo(larger);
            context.Return(ParentRows);
            ParentRows = larger;
        }
    }
}
