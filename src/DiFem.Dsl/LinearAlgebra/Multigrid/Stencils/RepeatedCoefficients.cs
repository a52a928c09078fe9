using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// For each vector of nodes, the place of an earlier one with exactly the same coefficients, or else its own. Within a
/// uniform material the cycle then reads the same few cache lines again and again, instead of streaming copies of them
/// from memory.
/// </summary>
internal sealed unsafe class RepeatedCoefficients<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A vector equals the one before it in its row, or the one two rows below, which is of the same colour.
    private const int LikeWest = 1, LikeSouth = 2;

    // A task's first rows have nothing to repeat, so its range is made longer than usual to have few of them.
    private const int OriginalRows = 3, TaskMultiple = 4;

    // If more than one vector in this many is an original, the whole row is prefetched.
    private const int VariedRatio = 3;

    private const int MostStackBytes = 2048;

    private readonly Stencil<TLanes, T> stencil;
    private readonly int vectors;
    private readonly int[] offsets;
    private readonly bool[] varied;

    /// <summary>The stencil must be complete, with its weights.</summary>
    public RepeatedCoefficients(Stencil<TLanes, T> stencil, SolveContext context)
    {
        this.stencil = stencil;
        vectors = stencil.Layout.Odd / TLanes.Count;
        offsets = context.RentUninitialized<int>(stencil.Rows * vectors);
        varied = context.Rent<bool>(stencil.Rows);
        context.ForRanges(stencil.Rows, TaskMultiple * stencil.RowsPerTask, Find);
    }

    public ref int GetPinnableReference() => ref offsets[0];

    /// <summary>
    /// For each vector of a row, the offset to read it at. Row 0 repeats nothing, and stands for the rows outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* Of(int* origin, int row) => origin + Math.Max(stencil.Resolve(row), 0) * vectors;

    /// <summary>Whether much of a row is read from the row itself.</summary>
    public bool IsVaried(int row) => varied[Math.Max(stencil.Resolve(row), 0)];

    /// <summary>Prefetches the few vectors of a row that repeat no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FetchOriginals(T* origin, int row)
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        ReadOnlySpan<int> readAt = offsets.AsSpan(Math.Max(stencil.Resolve(row), 0) * vectors, vectors);
        T* here = stencil.At(origin, row, default);
        for (int v = 0; v < readAt.Length; v++)
        {
            if (readAt[v] == v * TLanes.Count)
            {
                for (nint i = readAt[v], length = stencil.RowLength, odd = stencil.Layout.Odd; i < length; i += odd)
                {
                    Sse.Prefetch1(here + i);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(int first, int end)
    {
        Span<byte> flags = 2 * vectors <= MostStackBytes ? stackalloc byte[2 * vectors] : new byte[2 * vectors];
        for (int j = first; j < end; j++)
        {
            Span<byte> here = flags.Slice((j & 1) * vectors, vectors);
            Span<byte> below = flags.Slice((~j & 1) * vectors, vectors);
            Span<int> readAt = offsets.AsSpan(j * vectors, vectors);
            Compare(j, here);
            int originals = 0;
            int west = vectors - 1;
            for (int v = 0; v < vectors; v++)
            {
                // A node's coefficients are spread over its own vector, the one to the west, and the two below those.
                int like = j < first + OriginalRows ? 0 : here[v] & here[west] & below[v] & below[west];
                if ((like & LikeWest) != 0)
                {
                    readAt[v] = readAt[v - 1];
                }
                else if ((like & LikeSouth) != 0)
                {
                    readAt[v] = offsets[(j - 2) * vectors + v] - 2 * stencil.RowLength;
                }
                else
                {
                    readAt[v] = v * TLanes.Count;
                    originals++;
                }

                west = v;
            }

            varied[j] = VariedRatio * originals > vectors;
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
                    TLanes own = TLanes.Load(here + i);
                    likeWest = likeWest && TLanes.AreEqual(own, TLanes.Load(here + i - TLanes.Count));
                    likeSouth = likeSouth && TLanes.AreEqual(own, TLanes.Load(south + i));
                }

                flags[v] = (byte)((likeWest ? LikeWest : 0) | (likeSouth ? LikeSouth : 0));
            }
        }
    }
}
