using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>Lends accumulators to tasks, so that there are no more of them than are in use at once.</summary>
internal sealed class Accumulators(int size, SolveContext context)
{
    private readonly ConcurrentStack<Accumulator> idle = [];

    public Accumulator Take() => idle.TryPop(out Accumulator accumulator)
        ? accumulator
        : new(context.Rent<double>(size), context.Rent<byte>(size), context.RentUninitialized<int>(size + 1));

    /// <summary>Takes back an accumulator whose entries have all been removed.</summary>
    public void Give(Accumulator accumulator) => idle.Push(accumulator);

    public void Return()
    {
        foreach (Accumulator accumulator in idle)
        {
            context.Return(accumulator.Sums);
            context.Return(accumulator.Present);
            context.Return(accumulator.Indices);
        }
    }
}

/// <summary>
/// A sparse vector being summed. The caller keeps the number of its indices, so that it can stay in a register.
/// </summary>
internal readonly record struct Accumulator(double[] Sums, byte[] Present, int[] Indices)
{
    /// <summary>
    /// Returns the new number of indices. Whether an index is new cannot be predicted, so there is no branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int count, int index, double value)
    {
        Indices[count] = index;
        count += 1 - Present[index];
        Present[index] = 1;
        Sums[index] += value;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remove(int index)
    {
        double sum = Sums[index];
        Sums[index] = 0;
        Present[index] = 0;
        return sum;
    }
}
