using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// For each vector of nodes, the place of an earlier one with exactly the same coefficients, or else its own. Within a uniform material
/// the cycle then reads the same few cache lines again and again, instead of streaming copies of them from memory.
/// </summary>
internal sealed unsafe class Twins<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int LikeWest = 1, LikeSouth = 2;

    private readonly Stencil<TLanes, T> stencil;
    private readonly int vectors;
    private readonly int[] offsets;
    private readonly bool[] varied;

    /// <summary>The stencil must be complete, with its weights.</summary>
    public Twins(Stencil<TLanes, T> stencil, SolveContext context)
    {
        (this.stencil, vectors) = (stencil, stencil.Layout.Odd / TLanes.Count);
        offsets = context.RentUninitialized<int>(stencil.Rows * vectors);
        varied = context.Rent<bool>(stencil.Rows);
        context.ForRanges(stencil.Rows, 4 * stencil.RowsPerTask, Find);
    }

    public ref int GetPinnableReference() => ref offsets[0];

    /// <summary>For each vector of a row, the offset to read it at. Row 0 has no twins, and stands for the rows outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* Of(int* origin, int row) => origin + Math.Max(stencil.Resolve(row), 0) * vectors;

    /// <summary>Whether much of a row is read from the row itself.</summary>
    public bool IsVaried(int row) => varied[Math.Max(stencil.Resolve(row), 0)];

    /// <summary>Prefetches the few vectors of a row that have no twin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FetchSingles(T* origin, int row)
    {
        ReadOnlySpan<int> twins = offsets.AsSpan(Math.Max(stencil.Resolve(row), 0) * vectors, vectors);
        T* here = stencil.At(origin, row, default);
        for (int v = 0; v < twins.Length && Sse.IsSupported; v++)
        {
            if (twins[v] == v * TLanes.Count)
            {
                for (nint i = twins[v], length = stencil.RowLength, odd = stencil.Layout.Odd; i < length; i += odd)
                {
                    Sse.Prefetch1(here + i);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(int first, int end)
    {
        Span<byte> flags = vectors <= 1024 ? stackalloc byte[2 * vectors] : new byte[2 * vectors];
        for (int j = first; j < end; j++)
        {
            Span<byte> here = flags.Slice((j & 1) * vectors, vectors), below = flags.Slice((~j & 1) * vectors, vectors);
            Span<int> twins = offsets.AsSpan(j * vectors, vectors);
            Compare(j, here);
            int own = 0;
            for (int v = 0, west = vectors - 1; v < vectors; west = v++)
            {
                // A node's coefficients are spread over its own vector, the one to the west, and the two below those.
                int like = j < first + 3 ? 0 : here[v] & here[west] & below[v] & below[west];
                twins[v] = (like & LikeWest) != 0 ? twins[v - 1]
                    : (like & LikeSouth) != 0 ? offsets[(j - 2) * vectors + v] - 2 * stencil.RowLength
                    : v * TLanes.Count;
                own += like == 0 ? 1 : 0;
            }

            varied[j] = 3 * own > vectors;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compare(int row, Span<byte> flags)
    {
        fixed (T* origin = stencil)
        {
            T* here = stencil.At(origin, row, default), south = stencil.At(origin, row - 2, default);
            for (int v = 0, length = stencil.RowLength, odd = stencil.Layout.Odd; v < flags.Length; v++)
            {
                bool likeWest = v > 0, likeSouth = true;
                for (nint i = v * TLanes.Count; i < length && (likeWest || likeSouth); i += odd)
                {
                    likeWest = likeWest && TLanes.AreEqual(TLanes.Load(here + i), TLanes.Load(here + i - TLanes.Count));
                    likeSouth = likeSouth && TLanes.AreEqual(TLanes.Load(here + i), TLanes.Load(south + i));
                }

                flags[v] = (byte)((likeWest ? LikeWest : 0) | (likeSouth ? LikeSouth : 0));
            }
        }
    }
}
