using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Blocks of consecutive rows, coloured so that two of one colour never touch. A sequential sweep then runs a colour at
/// a time on any number of threads, with one result.
/// </summary>
internal sealed class RowBlocks
{
    // A set of blocks is the bits of one integer.
    private const int MostBlocks = 32;

    // 2¹³ rows outweigh the cost of starting a task.
    private const int SmallestShift = 13;

    private readonly int size, shift;
    private readonly int[] colourOf;
    private readonly int[][] colours;
    private readonly SolveContext context;

    public RowBlocks(SparseRows matrix, SolveContext context)
    {
        this.context = context;
        size = matrix.Count;
        shift = Math.Max(SmallestShift, BitOperations.Log2((uint)size / MostBlocks) + 1);
        var touches = new uint[((size - 1) >> shift) + 1];
        context.For(touches.Length, block => touches[block] = BlocksTouched(matrix, block));

        // Each block takes the first colour that no earlier neighbour has.
        colourOf = new int[touches.Length];
        for (int block = 0; block < touches.Length; block++)
        {
            uint taken = 0;
            for (int other = 0; other < block; other++)
            {
                taken |= ((touches[block] >> other) & 1) << colourOf[other];
            }

            colourOf[block] = BitOperations.TrailingZeroCount(~taken);
        }

        IEnumerable<int> blocks = Enumerable.Range(0, touches.Length);
        colours = [.. blocks.GroupBy(block => colourOf[block]).Select(colour => colour.ToArray())];
    }

    /// <summary>A key that rises in the order in which a forward sweep reaches rows that touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Turn(int row) => ((long)colourOf[row >> shift] << 32) + row;

    /// <summary>Runs a task on each block's range of rows, one colour after another.</summary>
    public void Sweep(bool forward, Action<int, int> task)
    {
        for (int step = 0; step < colours.Length; step++)
        {
            int[] blocks = colours[forward ? step : colours.Length - 1 - step];
            context.For(blocks.Length, i => task(blocks[i] << shift, End(blocks[i])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint BlocksTouched(SparseRows matrix, int block)
    {
        uint touched = 0;
        foreach (int column in matrix.Columns.AsSpan(matrix.Start[block << shift]..matrix.Start[End(block)]))
        {
            touched |= 1u << (column >> shift);
        }

        return touched;
    }

    private int End(int block) => (int)Math.Min(size, (block + 1L) << shift);
}
