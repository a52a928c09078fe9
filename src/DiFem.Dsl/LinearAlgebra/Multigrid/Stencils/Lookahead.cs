using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static DiFem.LinearAlgebra.Simd.Processor;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The memory that the next rows will need, handed out in chunks for the smoothing loops to prefetch. Those loops work
/// from cache, so the memory bus would otherwise idle during them and stall between them.
/// </summary>
internal unsafe struct Lookahead
{
    /// <summary>The vectors prefetched for each one smoothed, which gets through the next rows in time.</summary>
    public const int Pace = 4;

    private Ranges ranges;
    private int count, current;

    /// <summary>Prefetches <see cref="Pace"/> vectors' worth of a chunk, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<TLanes>(byte* chunk, nint offset)
        where TLanes : unmanaged
    {
        if (!Sse.IsSupported || chunk == null)
        {
            return;
        }

        byte* start = chunk + offset;
        Sse.Prefetch1(start);
        if (Pace * sizeof(TLanes) > CacheLine)
        {
            Sse.Prefetch1(start + CacheLine);
        }

        if (Pace * sizeof(TLanes) > 2 * CacheLine)
        {
            Sse.Prefetch1(start + 2 * CacheLine);
            Sse.Prefetch1(start + 3 * CacheLine);
        }
    }

    public void Clear()
    {
        count = 0;
        current = 0;
    }

    /// <summary>Adds one of at most four ranges. It need not be valid memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(void* start, nint bytes) => ranges[count++] = ((nint)start, (nint)start + bytes);

    /// <summary>The start of the next chunk, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Take(nint bytes)
    {
        if (current == count)
        {
            return null;
        }

        ref (nint Next, nint End) range = ref ranges[current];
        range.Next += bytes;

        // A remainder under an eighth of a chunk is not worth a turn.
        current += range.Next + bytes / 8 >= range.End ? 1 : 0;
        return (byte*)(range.Next - bytes);
    }

    [InlineArray(4)]
    private struct Ranges
    {
        private (nint Next, nint End) first;
    }
}
