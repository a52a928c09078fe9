using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>Orders each connected component as two halves and then the separator between them, recursively, by straight cuts.</summary>
internal sealed class NestedDissection
{
    private const int LeafSize = 20;
    private const int TaskSize = 16384;

    private readonly SparseMatrix matrix;
    private readonly CutSpan[] spans;

    /// <summary>Takes over the arrays of <paramref name="levels"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NestedDissection(SparseMatrix matrix, Position[] positions, LevelOrder levels, SolveContext context)
    {
        (this.matrix, Order, Rank, SubtreeStart) = (matrix, levels.Order, levels.Rank, levels.Reach);
        spans = context.RentUninitialized<CutSpan>(matrix.Size);
        MeasureSpans(positions, context);

        List<(int Start, int End)> parts = [];
        for (int place = 0, start = 0; place < matrix.Size; place++)
        {
            bool ends = levels.EndsComponent(place);
            SubtreeStart[place] = -1;
            if (ends)
            {
                Schedule(start, place + 1, parts.Add);
                start = place + 1;
            }
        }

        while (parts.Count > 0)
        {
            parts = Divide(parts, context);
        }

        context.Return(spans);
        context.ForRanges(matrix.Size, TaskSize, Invert);
    }

    /// <summary>The unknown at each place.</summary>
    public int[] Order { get; }

    /// <summary>The place of each unknown.</summary>
    public int[] Rank { get; }

    /// <summary>At the first place of a separator or leaf, the first place of the part that it completes; elsewhere −1.</summary>
    public int[] SubtreeStart { get; }

    // One round of tasks: a large part is cut once, and a small one all the way down.
    private List<(int Start, int End)> Divide(List<(int Start, int End)> parts, SolveContext context)
    {
        var halves = new (int Start, int End)[2 * parts.Count];
        context.For(parts.Count, i =>
        {
            var pending = new Stack<(int Start, int End)>();
            Action<(int, int)> push = pending.Push;
            Bisect(parts[i].Start, parts[i].End, push);
            if (parts[i].End - parts[i].Start > TaskSize)
            {
                pending.CopyTo(halves, 2 * i);
                return;
            }

            while (pending.TryPop(out (int Start, int End) part))
            {
                Bisect(part.Start, part.End, push);
            }
        });
        return [.. halves.Where(half => half.End > half.Start)];
    }

    private void Schedule(int start, int end, Action<(int, int)> later)
    {
        if (end - start > LeafSize)
        {
            later((start, end));
        }
        else
        {
            SubtreeStart[start] = start;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bisect(int start, int end, Action<(int, int)> later)
    {
        Span<CutSpan> part = spans.AsSpan(start..end);
        Span<int> unknowns = Order.AsSpan(start..end);
        Cut cut = Cut.Best(part);

        // A plane mesh has separators of about √n. Far more means that the positions say little about the graph.
        // A graph distance has one direction only, so it is measured afresh for every cut.
        bool oneDirection = part[0].HasOneDirection && part[^1].HasOneDirection;
        if (part.Length > 128 && (oneDirection || !cut.Divides || cut.Separator > 6 * Math.Sqrt(part.Length)))
        {
            GraphDistance.Measure(matrix, unknowns, part);
            cut = Cut.Best(part);
        }

        if (!cut.Divides)
        {
            SubtreeStart[start] = start;
            return;
        }

        cut.Arrange(part, unknowns);
        Schedule(start, start + cut.Left, later);
        Schedule(start + cut.Left, end - cut.Separator, later);
        if (cut.Separator > 0)
        {
            SubtreeStart[end - cut.Separator] = start;
        }
    }

    private void MeasureSpans(Position[] positions, SolveContext context)
    {
        (Position origin, double scale) = Frame(positions.AsSpan(0, matrix.Size));
        Vector128<float>[] coordinates = context.RentUninitialized<Vector128<float>>(matrix.Size);
        Vector128<float>[] high = context.RentUninitialized<Vector128<float>>(matrix.Size);
        context.ForRanges(matrix.Size, TaskSize, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                double x = scale * (positions[row].X - origin.X);
                double y = scale * (positions[row].Y - origin.Y);
                coordinates[row] = double.IsFinite(x + y) ? CutSpan.Coordinates((float)x, (float)y) : default;
            }
        });
        context.ForRanges(matrix.Size, TaskSize, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                Vector128<float> largest = coordinates[row];
                foreach (int column in Neighbours(row))
                {
                    largest = Vector128.MaxNative(largest, coordinates[column]);
                }

                high[row] = largest;
            }
        });
        context.ForRanges(matrix.Size, TaskSize, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                Vector128<float> smallest = high[row];
                foreach (int column in Neighbours(row))
                {
                    smallest = Vector128.MinNative(smallest, high[column]);
                }

                spans[Rank[row]] = new() { Low = smallest, High = high[row] };
            }
        });
        context.Return(coordinates);
        context.Return(high);
    }

    // The map onto the unit square, where single precision is enough.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Position Origin, double Scale) Frame(ReadOnlySpan<Position> positions)
    {
        Vector128<double> low = Vector128.Create(double.MaxValue), high = -low;
        foreach (Vector128<double> p in MemoryMarshal.Cast<Position, Vector128<double>>(positions))
        {
            (low, high) = (Vector128.Min(low, p), Vector128.Max(high, p));
        }

        return (new(low[0], low[1]), 1 / Math.Max(high[0] - low[0], high[1] - low[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Neighbours(int row) =>
        matrix.Columns.AsSpan(matrix.RowStart[row], matrix.RowStart[row + 1] - matrix.RowStart[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(int start, int end)
    {
        for (int place = start; place < end; place++)
        {
            Rank[Order[place]] = place;
        }
    }
}
