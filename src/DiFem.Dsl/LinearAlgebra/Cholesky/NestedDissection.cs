using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// Orders each connected component as two halves and then the separator between them, recursively, by straight cuts.
/// </summary>
internal sealed class NestedDissection
{
    // A part this small costs less as one dense front than as a tree of smaller ones.
    private const int LeafSize = 20;

    // Enough unknowns to outweigh the cost of starting a task.
    private const int TaskSize = 16384;

    // A plane mesh has separators of about √n. This many times more means that the positions say little about the
    // graph.
    private const double SeparatorExcess = 6;

    // Up to this size a poor separator costs less than the search for a better one.
    private const int SmallPart = 128;

    private readonly SparseMatrix matrix;
    private readonly SeparatorRange[] ranges;

    /// <summary>Takes over the arrays of <paramref name="levels"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NestedDissection(SparseMatrix matrix, Position[] positions, LevelOrder levels, SolveContext context)
    {
        this.matrix = matrix;
        Order = levels.Order;
        Rank = levels.Rank;
        SubtreeStart = levels.Reach;
        ranges = context.RentUninitialized<SeparatorRange>(matrix.Size);
        MeasureRanges(positions, context);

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

        context.Return(ranges);
        context.ForRanges(matrix.Size, TaskSize, Invert);
    }

    /// <summary>The unknown at each place.</summary>
    public int[] Order { get; }

    /// <summary>The place of each unknown.</summary>
    public int[] Rank { get; }

    /// <summary>
    /// At the first place of a separator or leaf, the first place of the part that it completes; elsewhere −1.
    /// </summary>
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
        Span<SeparatorRange> part = ranges.AsSpan(start..end);
        Span<int> unknowns = Order.AsSpan(start..end);
        Bisection bisection = Bisection.Best(part);

        // A graph distance has one direction only, so it is measured afresh for every cut.
        bool byGraphDistance = part[0].HasOneDirection && part[^1].HasOneDirection;
        bool poor = !bisection.Divides || bisection.Separator > SeparatorExcess * Math.Sqrt(part.Length);
        if (part.Length > SmallPart && (byGraphDistance || poor))
        {
            GraphDistance.Measure(matrix, unknowns, part);
            bisection = Bisection.Best(part);
        }

        if (!bisection.Divides)
        {
            SubtreeStart[start] = start;
            return;
        }

        bisection.Arrange(part, unknowns);
        Schedule(start, start + bisection.Left, later);
        Schedule(start + bisection.Left, end - bisection.Separator, later);
        if (bisection.Separator > 0)
        {
            SubtreeStart[end - bisection.Separator] = start;
        }
    }

    private void MeasureRanges(Position[] positions, SolveContext context)
    {
        int size = matrix.Size;
        Vector128<float>[] coordinates = context.RentUninitialized<Vector128<float>>(size);
        Vector128<float>[] high = context.RentUninitialized<Vector128<float>>(size);
        (Position origin, double scale) = Frame(positions.AsSpan(0, size));
        context.ForRanges(size, TaskSize, SetCoordinates);
        context.ForRanges(size, TaskSize, SetHigh);
        context.ForRanges(size, TaskSize, SetRanges);
        context.Return(coordinates);
        context.Return(high);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void SetCoordinates(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                double x = scale * (positions[row].X - origin.X);
                double y = scale * (positions[row].Y - origin.Y);
                coordinates[row] = double.IsFinite(x + y) ? SeparatorRange.Coordinates((float)x, (float)y) : default;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void SetHigh(int start, int end)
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
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void SetRanges(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                Vector128<float> smallest = high[row];
                foreach (int column in Neighbours(row))
                {
                    smallest = Vector128.MinNative(smallest, high[column]);
                }

                ranges[Rank[row]] = new() { Low = smallest, High = high[row] };
            }
        }
    }

    // The map onto the unit square, where single precision is enough.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Position Origin, double Scale) Frame(ReadOnlySpan<Position> positions)
    {
        Vector128<double> low = Vector128.Create(double.MaxValue);
        Vector128<double> high = Vector128.Create(double.MinValue);
        foreach (Vector128<double> p in MemoryMarshal.Cast<Position, Vector128<double>>(positions))
        {
            low = Vector128.Min(low, p);
            high = Vector128.Max(high, p);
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
