using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra;

namespace DiFem.Discretization;

/// <summary>Sums blocks into a matrix and loads, always in the same order, and moves the fixed nodes across.</summary>
internal static class SparseAssembly
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseMatrix Matrix(IReadOnlyList<BlockList> blocks, int size, SolveContext context)
    {
        int[] start = RowBounds(blocks, size, context);
        int[] end = context.RentUninitialized<int>(size + 1);
        Array.Copy(start, end, size + 1);
        int[] columns = context.RentUninitialized<int>(start[size]);
        double[] values = context.RentUninitialized<double>(start[size]);
        double[] leak = context.Rent<double>(size);
        foreach (BlockList list in blocks)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (Block block in list)
            {
                Scatter(block, end, columns, values, leak);
            }
        }

        context.ForRanges(size, 4096, (first, last) =>
        {
            for (int row = first; row < last; row++)
            {
                Range entries = start[row]..end[row];
                end[row] = start[row] + SparseMatrix.Merge(columns.AsSpan(entries), values.AsSpan(entries));

                // A piece too small to hold a quadrature point leaves nodes that nothing uses.
                leak[row] = end[row] == start[row] && leak[row] == 0 ? 1 : leak[row];
            }
        });

        int count = 0;
        for (int row = 0; row < size; row++)
        {
            int from = start[row];
            for (start[row] = count; from < end[row]; from++, count++)
            {
                columns[count] = columns[from];
                values[count] = values[from];
            }
        }

        start[size] = count;
        context.Return(end);
        return new(size, start, columns, values, leak);
    }

    /// <summary>Adds the loads, and the pull of the fixed nodes and of a periodic cell's imposed gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLoads(IReadOnlyList<BlockList> blocks, List<double> given, Point gradient, Span<double> load)
    {
        foreach (BlockList list in blocks)
        {
            foreach (Block block in list)
            {
                ReadOnlySpan<int> nodes = block.Nodes;
                for (int j = 0; j < nodes.Length; j++)
                {
                    if (nodes[j] >= 0)
                    {
                        load[nodes[j]] += block.Load[j];
                    }

                    for (int i = 0; i < nodes.Length && (nodes[j] < 0 || gradient != default); i++)
                    {
                        if (nodes[i] >= 0 && i != j)
                        {
                            load[nodes[i]] -= block[i, j] * Imposed(block, i, j);
                        }
                    }
                }
            }
        }

        double Imposed(Block block, int i, int j) =>
            block.Nodes[j] < 0 ? given[~block.Nodes[j]] : gradient.Dot(block.Places[j] - block.Places[i]);
    }

    /// <summary>
    /// The bilinear form between two solutions of a periodic cell, over the couplings whose lower node is in a range.
    /// </summary>
    public static double Energy(IReadOnlyList<BlockList> blocks, NodalValues u, NodalValues v, Range own)
    {
        double sum = 0;
        foreach (BlockList list in blocks)
        {
            foreach (Block block in list)
            {
                for (int i = 0; i < block.Size; i++)
                {
                    for (int j = 0; j < i && block.Nodes[i] >= 0; j++)
                    {
                        int lower = Math.Min(block.Nodes[i], block.Nodes[j]);
                        if (lower >= own.Start.Value && lower < own.End.Value)
                        {
                            sum -= block[i, j] * block.Rise(i, j, u) * block.Rise(i, j, v);
                        }
                    }
                }
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] RowBounds(IReadOnlyList<BlockList> blocks, int size, SolveContext context)
    {
        int[] start = context.Rent<int>(size + 1);
        foreach (BlockList list in blocks)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (Block block in list)
            {
                foreach (int node in block.Nodes)
                {
                    start[Math.Max(node + 1, 0)] += block.Size - 1;
                }
            }
        }

        start[0] = 0;
        for (int row = 0; row < size; row++)
        {
            if ((long)start[row] + start[row + 1] > Array.MaxLength)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(size), $"The matrix of {size} unknowns is past the limit of 2³¹ entries. Use fewer cells.");
            }

            start[row + 1] += start[row];
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(Block block, int[] end, int[] columns, double[] values, double[] leak)
    {
        ReadOnlySpan<int> nodes = block.Nodes;
        ReadOnlySpan<double> couplings = block.Couplings;
        for (int i = 1, k = 0; i < nodes.Length; i++)
        {
            int row = nodes[i];
            foreach (int column in nodes[..i])
            {
                double value = couplings[k++];
                if (value == 0 || row == column || (row & column) < 0)
                {
                    continue;
                }

                if ((row | column) < 0)
                {
                    leak[Math.Max(row, column)] -= value;
                    continue;
                }

                columns[end[row]] = column;
                values[end[row]++] = value;
                columns[end[column]] = row;
                values[end[column]++] = value;
            }
        }
    }
}
