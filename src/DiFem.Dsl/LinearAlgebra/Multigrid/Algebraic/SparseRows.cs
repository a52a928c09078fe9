using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>A rectangular sparse matrix in rented arrays, with each row's entries in any order.</summary>
internal sealed record SparseRows(int Count, int[] Start, int[] Columns, double[] Values)
{
    /// <summary>Enough rows to outweigh the cost of starting a task.</summary>
    public const int TaskSize = 16384;

    /// <summary>Room for the rows, of which only the first start is set.</summary>
    public static SparseRows Rent(int count, int entries, SolveContext context)
    {
        int[] start = context.RentUninitialized<int>(count + 1);
        start[0] = 0;
        return new(count, start, context.RentUninitialized<int>(entries), context.RentUninitialized<double>(entries));
    }

    /// <summary>
    /// Builds rows of unknown length in parallel: each task writes a range of them, and the ranges are then joined.
    /// </summary>
    public static SparseRows Build(
        int count, int typicalLength, SolveContext context, Action<int, int, RowWriter> write)
    {
        var parts = new RowWriter[(count + TaskSize - 1) / TaskSize];
        context.ForRanges(count, TaskSize, (first, end) =>
        {
            var part = new RowWriter(end - first, typicalLength, context);
            parts[first / TaskSize] = part;
            write(first, end, part);
        });

        var offsets = new int[parts.Length + 1];
        for (int part = 0; part < parts.Length; part++)
        {
            offsets[part + 1] = checked(offsets[part] + parts[part].Entries);
        }

        SparseRows rows = Rent(count, offsets[^1], context);
        context.For(parts.Length, part => parts[part].MoveTo(rows, part * TaskSize, offsets[part]));
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> ColumnsOf(int row) => Columns.AsSpan(Start[row], Start[row + 1] - Start[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> ValuesOf(int row) => Values.AsSpan(Start[row], Start[row + 1] - Start[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Transpose(int columnCount, SolveContext context)
    {
        // Counting two places on, and filling through one place on, leaves each start where it belongs.
        int[] start = context.Rent<int>(columnCount + 2);
        int[] columns = context.RentUninitialized<int>(Start[Count]);
        double[] values = context.RentUninitialized<double>(Start[Count]);
        foreach (int column in Columns.AsSpan(0, Start[Count]))
        {
            start[column + 2]++;
        }

        for (int column = 0; column < columnCount; column++)
        {
            start[column + 2] += start[column + 1];
        }

        context.Cancellation.ThrowIfCancellationRequested();
        for (int row = 0; row < Count; row++)
        {
            for (int e = Start[row], end = Start[row + 1]; e < end; e++)
            {
                int at = start[Columns[e] + 1]++;
                columns[at] = row;
                values[at] = Values[e];
            }
        }

        return new(columnCount, start, columns, values);
    }

    /// <summary>Sets y = this · x, or adds that to y.</summary>
    public void Multiply(double[] x, double[] y, bool add, SolveContext context) =>
        context.ForRanges(Count, TaskSize, (first, end) => Multiply(x, y, add, first, end));

    public void Return(SolveContext context)
    {
        context.Return(Start);
        context.Return(Columns);
        context.Return(Values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Multiply(double[] x, double[] y, bool add, int first, int end)
    {
        fixed (int* start = Start, columns = Columns)
        fixed (double* values = Values, source = x)
        {
            for (int row = first; row < end; row++)
            {
                double sum = RowProduct.Of(columns, values, start[row], start[row + 1], source);
                y[row] = add ? y[row] + sum : sum;
            }
        }
    }
}
