using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// How one row of values is stored: its even columns, then its odd ones, each half padded. Nodes of one colour, their
/// neighbours and the coarse nodes are then all unbroken vectors. The entry after the even half and the one before the
/// odd half are ghosts.
/// </summary>
internal readonly unsafe struct RowLayout<TLanes, T>(int columns, bool periodic)
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The number of even columns, which is the number of coarse ones.</summary>
    public int Half { get; } = (columns + 1) / 2;

    /// <summary>The offset of the odd half.</summary>
    public int Odd { get; } = ((columns + 1) / 2 + 2 * TLanes.Count - 1) / TLanes.Count * TLanes.Count;

    public int Length => 2 * Odd;

    /// <summary>Converts doubles, in their plain order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<double> source, double scale, T* target)
    {
        fixed (double* values = source)
        {
            nint i = 0;
            for (; i <= source.Length - TLanes.Count; i += TLanes.Count)
            {
                TLanes.Store(target + i, TLanes.LoadScaled(values + i, scale));
            }

            for (; i < source.Length; i++)
            {
                target[i] = T.CreateTruncating(values[i] * scale);
            }
        }
    }

    /// <summary>The inverse of <see cref="Narrow"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(T* source, double scale, Span<double> target)
    {
        fixed (double* values = target)
        {
            nint i = 0;
            for (; i <= target.Length - TLanes.Count; i += TLanes.Count)
            {
                TLanes.StoreScaled(values + i, TLanes.Load(source + i), scale);
            }

            for (; i < target.Length; i++)
            {
                values[i] = double.CreateTruncating(source[i]) * scale;
            }
        }
    }

    /// <summary>The offset of a column.</summary>
    public int At(int column) => (column >> 1) + (column & 1) * Odd;

    /// <summary>
    /// For the first node of one parity, its own offset and its west neighbour's. The east one follows that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Own, int West) Offsets(int parity) => parity == 0 ? (0, Odd - 1) : (Odd, 0);

    /// <summary>Reads a row of a grid's array into plain order, with zeros on the spare lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(double[] values, int row, GridAxis axis, double scale, T* plain)
    {
        for (int k = 0; k <= axis.Spare.Length; k++)
        {
            (int start, int end) = axis.Run(k);
            Narrow(values.AsSpan(row * axis.Count + start - k, end - start), scale, plain + start);
            plain[end] = T.Zero;
        }
    }

    /// <summary>The inverse of <see cref="Read"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(T* plain, GridAxis axis, double scale, double[] values, int row)
    {
        for (int k = 0; k <= axis.Spare.Length; k++)
        {
            (int start, int end) = axis.Run(k);
            Widen(plain + start, scale, values.AsSpan(row * axis.Count + start - k, end - start));
        }
    }

    /// <summary>
    /// Fills a whole row, padding and ghosts too, from plain order. The source is <see cref="Length"/> long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(T* plain, T* row)
    {
        new Span<T>(plain + columns, Length - columns).Clear();
        for (nint i = 0, odd = Odd; i < odd; i += TLanes.Count)
        {
            TLanes.Split(plain + 2 * i, row + i, row + odd + i);
        }

        Wrap(row);
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(T* row, T* plain)
    {
        for (nint i = 0, half = Half, odd = Odd; i < half; i += TLanes.Count)
        {
            TLanes.Join(row + i, row + odd + i, plain + 2 * i);
        }
    }

    /// <summary>Refreshes the ghosts of a periodic row. In other rows they stay zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wrap(T* row)
    {
        if (periodic)
        {
            row[Half] = row[0];
            row[Odd - 1] = row[Odd + Half - 1];
        }
    }
}
