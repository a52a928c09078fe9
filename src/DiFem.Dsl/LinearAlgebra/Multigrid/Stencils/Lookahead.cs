using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The memory that the next rows will need, handed out in pieces for the smoothing loops to prefetch. Those loops work from cache, so
/// the memory bus would otherwise idle during them and stall between them.
/// </summary>
internal unsafe struct Lookahead
{
    private const int CacheLine = 64;

    private Ranges ranges;
    private int count, current;

    /// <summary>Prefetches four vectors' worth of a piece, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<TLanes>(byte* piece, nint offset)
        where TLanes : unmanaged
    {
        if (!Sse.IsSupported || piece == null)
        {
            return;
        }

        byte* start = piece + offset;
        Sse.Prefetch1(start);
        if (4 * sizeof(TLanes) > CacheLine)
        {
            Sse.Prefetch1(start + CacheLine);
        }

        if (4 * sizeof(TLanes) > 2 * CacheLine)
        {
            Sse.Prefetch1(start + 2 * CacheLine);
            Sse.Prefetch1(start + 3 * CacheLine);
        }
    }

    public void Clear() => count = current = 0;

    /// <summary>Adds one of at most four ranges. It need not be valid memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(void* start, nint bytes) => ranges[count++] = ((nint)start, (nint)start + bytes);

    /// <summary>The start of the next piece, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Take(nint bytes)
    {
        if (current == count)
        {
            return null;
        }

        ref (nint Next, nint End) range = ref ranges[current];
        range.Next += bytes;
        current += range.Next + bytes / 8 >= range.End ? 1 : 0;
        return (byte*)(range.Next - bytes);
    }

    [InlineArray(4)]
    private struct Ranges
    {
        private (nint Next, nint End) first;
    }
}
