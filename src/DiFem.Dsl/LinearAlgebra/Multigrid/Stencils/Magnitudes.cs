using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>The smallest magnitude other than zero, and the largest, which is NaN if any value is.</summary>
internal readonly record struct MagnitudeRange(double Smallest, double Largest)
{
    public static MagnitudeRange Empty => new(double.MaxValue, 0);

    public MagnitudeRange Union(MagnitudeRange other) =>
        new(Math.Min(Smallest, other.Smallest), Math.Max(Largest, other.Largest));
}

/// <summary>The ranges of the data, from which follow the precision and the scales that keep them within it.</summary>
internal static class Magnitudes
{
    // A megabyte of values, since the loop does little but read them.
    private const int TaskSize = 1 << 17;

    // Keeps a scale and its reciprocal among the normal numbers.
    private const int LargestExponent = 1000;

    // A sample need only find the order of magnitude: the cycle notices when it has not.
    private const int Samples = 64;

    // 2³² over the golden ratio. Its multiples spread evenly, and fall in step with no row length.
    private const uint GoldenStep = 0x9E3779B9;

    /// <summary>The power of two that brings a magnitude near 1. Multiplying by it rounds nothing.</summary>
    public static double Normaliser(double magnitude)
    {
        if (magnitude <= 0 || !double.IsFinite(magnitude))
        {
            return 1;
        }

        return Math.ScaleB(1, -Math.Clamp(Math.ILogB(magnitude), -LargestExponent, LargestExponent));
    }

    /// <summary>The range of the conductances: on the edges, and with the leaks.</summary>
    /// <exception cref="SolverException">One of them is not finite.</exception>
    public static (MagnitudeRange Edges, MagnitudeRange All) OfConductances(GridOperator grid, SolveContext context)
    {
        var leaks = new double[grid.Leaks.Count];
        for (int i = 0; i < leaks.Length; i++)
        {
            leaks[i] = grid.Leaks[i].Conductance;
        }

        MagnitudeRange edges = Of(grid.East, grid.Size, context).Union(Of(grid.North, grid.Size, context));
        MagnitudeRange all = edges.Union(Of(leaks));
        if (!double.IsFinite(all.Largest))
        {
            throw new SolverException("Multigrid met a conductance that is not finite.");
        }

        return (edges, all);
    }

    public static MagnitudeRange Of(double[] values, int count, SolveContext context)
    {
        var parts = new MagnitudeRange[(count + TaskSize - 1) / TaskSize];
        context.ForRanges(count, TaskSize, (start, end) => parts[start / TaskSize] = Of(values.AsSpan(start..end)));
        MagnitudeRange range = MagnitudeRange.Empty;
        foreach (MagnitudeRange part in parts)
        {
            range = range.Union(part);
        }

        return range;
    }

    /// <summary>The largest of a few scattered entries.</summary>
    public static double Sample(double[] values, int count)
    {
        double largest = 0;
        for (uint i = 0, fraction = 0; i < Samples; i++, fraction += GoldenStep)
        {
            largest = Math.Max(largest, Math.Abs(values[((long)fraction * count) >> 32]));
        }

        return largest;
    }

    // Magnitudes order as their bits do, with NaN on top; subtracting one sends zero to the top too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MagnitudeRange Of(ReadOnlySpan<double> values)
    {
        const ulong Unsigned = long.MaxValue;
        ulong low = BitConverter.DoubleToUInt64Bits(double.MaxValue) - 1, high = 0;
        Vector<ulong> lows = Vector.Create(low), highs = default;
        foreach (Vector<ulong> bits in MemoryMarshal.Cast<double, Vector<ulong>>(values))
        {
            Vector<ulong> magnitude = bits & Vector.Create(Unsigned);
            lows = Vector.Min(lows, magnitude - Vector<ulong>.One);
            highs = Vector.Max(highs, magnitude);
        }

        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
        {
            low = Math.Min(low, lows[lane]);
            high = Math.Max(high, highs[lane]);
        }

        foreach (ulong bits in MemoryMarshal.Cast<double, ulong>(values[^(values.Length % Vector<ulong>.Count)..]))
        {
            low = Math.Min(low, (bits & Unsigned) - 1);
            high = Math.Max(high, bits & Unsigned);
        }

        return new(BitConverter.UInt64BitsToDouble(low + 1), BitConverter.UInt64BitsToDouble(high));
    }
}
