using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// The numeric phase: each front gathers its matrix entries and its children's Schur complements, and is eliminated.
/// Within a job, fronts at even and at odd depth live on two stacks, so that a parent never buries its children and
/// nothing is moved.
/// </summary>
internal sealed unsafe class FrontalElimination<TLanes>(SparseMatrix matrix, AssemblyTree tree, SolveContext context)
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private const int Panel = Front.Panel;

    private readonly Front[] fronts = tree.Fronts;
    private readonly (long At, int Stack)[] homes = context.RentUninitialized<(long, int)>(tree.Count);

    // The last front of each job, kept until the job that holds its parent has run.
    private readonly ConcurrentDictionary<int, AlignedBuffer<double>> handedOn = [];

    /// <summary>Returns the pivots' columns of every front.</summary>
    public AlignedBuffer<double> Run(List<List<Job>> waves)
    {
        var stacks = waves.SelectMany(wave => wave).ToDictionary(job => job.Last, job => Plan(job.First, job.Last));
        RequireMemory(waves, stacks.Values.Select(stack => stack.Even + stack.Odd));

        // The backward substitution reads a little past the last pivot.
        var factor = new AlignedBuffer<double>(tree.FactorSize + Panel * Panel, context);
        foreach (List<Job> wave in waves)
        {
            context.For(wave.Count, i => RunJob(wave[i].First, wave[i].Last, stacks[wave[i].Last], factor));
        }

        context.Return(homes);
        context.Return(tree.EntryRows);
        return factor;
    }

    // At worst the largest jobs run at once, while the results of one wave wait for those of the next.
    private void RequireMemory(List<List<Job>> waves, IEnumerable<long> scratchOfJobs)
    {
        long scratch = scratchOfJobs.OrderDescending().Take(context.Threads).Sum();
        long results = 2 * waves.Max(wave => wave.Sum(job => fronts[job.Last].Entries));
        context.RequireMemory(sizeof(double) * (tree.FactorSize + tree.WorkSize + scratch + results));
    }

    // Gives each front of a job but the last a home, and returns the heights of the two stacks.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Even, long Odd) Plan(int first, int last)
    {
        for (int f = last; f >= first; f--)
        {
            homes[f].Stack = f == last || fronts[f].Parent < 0 ? 0 : 1 - homes[fronts[f].Parent].Stack;
        }

        Span<long> top = [0, 0], peak = [0, 0];
        for (int f = first; f < last; f++)
        {
            int stack = homes[f].Stack;
            homes[f].At = top[stack];
            peak[stack] = Math.Max(peak[stack], top[stack] + fronts[f].Entries);
            top[stack] += fronts[f].Parent < 0 ? 0 : fronts[f].Entries;
            if (fronts[f].FirstChild >= 0)
            {
                top[1 - stack] = homes[fronts[f].FirstChild].At;
            }
        }

        return (peak[0], peak[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunJob(int first, int last, (long Even, long Odd) heights, AlignedBuffer<double> factor)
    {
        int largest = 0;
        for (int f = first; f <= last; f++)
        {
            largest = Math.Max(largest, fronts[f].Size);
        }

        var scratch = new AlignedBuffer<double>(heights.Even + heights.Odd + largest, context);
        var result = new AlignedBuffer<double>(fronts[last].Entries, context);
        fixed (double* stacks = scratch, lastFront = result, columns = factor)
        {
            double* diagonal = stacks + heights.Even + heights.Odd;
            for (int f = first; f <= last; f++)
            {
                ref readonly Front front = ref fronts[f];
                double* dense = f == last ? lastFront : stacks + homes[f].Stack * heights.Even + homes[f].At;
                Assemble(front, dense, diagonal);
                for (int c = front.FirstChild; c >= 0; c = fronts[c].NextSibling)
                {
                    if (c >= first)
                    {
                        ExtendAdd(fronts[c], stacks + homes[c].Stack * heights.Even + homes[c].At, dense);
                        continue;
                    }

                    fixed (double* child = handedOn[c])
                    {
                        ExtendAdd(fronts[c], child, dense);
                    }

                    handedOn[c].Return(context);
                }

                Eliminate(front, dense, diagonal);
                Keep(front, dense, columns + front.FactorAt);
            }
        }

        scratch.Return(context);
        if (fronts[last].Parent < 0)
        {
            result.Return(context);
        }
        else
        {
            handedOn[last] = result;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(in Front front, double* dense, double* diagonal)
    {
        if (context.HasExtremeContrast)
        {
            RowSumElimination<TLanes>.Eliminate(dense, front.Size, front.Pivots, diagonal, context.Cancellation);
        }
        else
        {
            DenseElimination<TLanes>.Eliminate(dense, front.Size, front.Pivots, diagonal, context.Cancellation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(in Front front, double* dense, double* diagonal)
    {
        new Span<double>(dense, (int)front.Entries).Clear();
        int[] rows = tree.EntryRows;
        double[] values = matrix.Values;
        for (int j = 0; j < front.Pivots; j++)
        {
            int unknown = tree.Order[front.First + j];
            double sum = matrix.Leak[unknown];
            double* column = dense + j * Panel;
            for (int e = matrix.RowStart[unknown], end = matrix.RowStart[unknown + 1]; e < end; e++)
            {
                // Entries that an earlier column took land on the diagonal, without a branch, and are overwritten.
                int taken = rows[e] >> 31;
                column[Front.RowAt(rows[e] + (taken & (j + 1)))] = values[e];
                sum -= values[e];
            }

            column[Front.RowAt(j)] = context.HasExtremeContrast ? matrix.Leak[unknown] : sum;
            diagonal[j] = sum;
        }
    }

    // Adds a child's Schur complement to its parent. Two rows at a time share the loads of their column indices.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExtendAdd(in Front child, double* source, double* target)
    {
        fixed (int* rows = tree.ParentRows.AsSpan(child.BorderAt, child.Border))
        {
            int pivots = child.Pivots, border = child.Border, i = 0;
            source += pivots * Panel;
            for (; i + 1 < border; i += 2)
            {
                double* from0 = source + Front.RowAt(pivots + i), from1 = source + Front.RowAt(pivots + i + 1);
                double* to0 = target + Front.RowAt(rows[i]), to1 = target + Front.RowAt(rows[i + 1]);
                for (int* row = rows; row <= rows + i; row++, from0 += Panel, from1 += Panel)
                {
                    nint column = (nint)(*row) * Panel;
                    to0[column] += *from0;
                    to1[column] += *from1;
                }

                to1[rows[i + 1] * Panel] += *from1;
            }

            if (i < border)
            {
                double* from = source + Front.RowAt(pivots + i);
                double* to = target + Front.RowAt(rows[i]);
                for (nint j = 0; j <= i; j++)
                {
                    to[rows[j] * Panel] += from[j * Panel];
                }
            }
        }
    }

    // Copies the pivots' columns into the factor.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Keep(in Front front, double* dense, double* columns)
    {
        for (int panel = 0; panel < front.Panels; panel++)
        {
            int length = Math.Min(front.Pivots, (panel + 1) * Panel) * Panel;
            double* source = dense + Front.PanelAt(panel);
            for (int i = 0; i < length; i += TLanes.Count)
            {
                TLanes.Store(columns + i, TLanes.Load(source + i));
            }

            columns += length;
        }
    }
}
