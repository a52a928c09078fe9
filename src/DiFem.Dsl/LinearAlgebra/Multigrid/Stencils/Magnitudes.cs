using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>The ranges of the data, from which follow the precision and the scales that keep them within it.</summary>
internal static class Magnitudes
{
    private const int TaskSize = 1 << 17;

    /// <summary>The power of two that brings a magnitude near 1. Multiplying by it rounds nothing.</summary>
    public static double Normaliser(double magnitude) =>
        magnitude > 0 && double.IsFinite(magnitude) ? Math.ScaleB(1, -Math.Clamp(Math.ILogB(magnitude), -1000, 1000)) : 1;

    /// <summary>The range of the conductances other than zero: on the edges, and with the leaks.</summary>
    /// <exception cref="SolverException">One of them is not finite.</exception>
    public static ((double, double) Edges, (double, double) All) OfConductances(GridOperator grid, SolveContext context)
    {
        var leaks = new double[grid.Leaks.Count];
        for (int i = 0; i < leaks.Length; i++)
        {
            leaks[i] = grid.Leaks[i].Conductance;
        }

        (double, double) edges = Union(Of(grid.East, grid.Size, context), Of(grid.North, grid.Size, context));
        (double Smallest, double Largest) all = Union(edges, Of(leaks));
        return double.IsFinite(all.Largest) ? (edges, all) : throw new SolverException("Multigrid met a conductance that is not finite.");
    }

    /// <summary>The smallest magnitude other than zero, and the largest, which is NaN if any value is.</summary>
    public static (double Smallest, double Largest) Of(double[] values, int count, SolveContext context)
    {
        var ranges = new (double, double)[(count + TaskSize - 1) / TaskSize];
        context.ForRanges(count, TaskSize, (start, end) => ranges[start / TaskSize] = Of(values.AsSpan(start..end)));
        (double, double) range = (double.MaxValue, 0);
        foreach ((double, double) part in ranges)
        {
            range = Union(range, part);
        }

        return range;
    }

    /// <summary>The largest of a few scattered entries.</summary>
    public static double Sample(double[] values, int count)
    {
        double largest = 0;
        for (uint i = 0, fraction = 0; i < 64; i++, fraction += 0x9E3779B9)
        {
            largest = Math.Max(largest, Math.Abs(values[(long)fraction * count >> 32]));
        }

        return largest;
    }

    private static (double, double) Union((double Smallest, double Largest) a, (double Smallest, double Largest) b) =>
        (Math.Min(a.Smallest, b.Smallest), Math.Max(a.Largest, b.Largest));

    // Magnitudes order as their bits do, with NaN on top; subtracting one sends zero to the top too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double, double) Of(ReadOnlySpan<double> values)
    {
        const ulong Unsigned = long.MaxValue;
        ulong low = BitConverter.DoubleToUInt64Bits(double.MaxValue) - 1, high = 0;
        Vector<ulong> lows = Vector.Create(low), highs = default;
        foreach (Vector<ulong> bits in MemoryMarshal.Cast<double, Vector<ulong>>(values))
        {
            Vector<ulong> magnitude = bits & Vector.Create(Unsigned);
            (lows, highs) = (Vector.Min(lows, magnitude - Vector<ulong>.One), Vector.Max(highs, magnitude));
        }

        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        foreach (ulong bits in MemoryMarshal.Cast<double, ulong>(values[^(values.Length % Vector<ulong>.Count)..]))
        {
            (low, high) = (Math.Min(low, (bits & Unsigned) - 1), Math.Max(high, bits & Unsigned));
        }

        return (BitConverter.UInt64BitsToDouble(low + 1), BitConverter.UInt64BitsToDouble(high));
    }
}
