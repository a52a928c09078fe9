using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The even or the odd nodes of a row, and the two loops in which the cycle spends its time. Each finds the values at
/// which the nodes would satisfy their equations. Coefficients stay in registers for as long as successive vectors
/// repeat them.
/// </summary>
internal unsafe struct Colour<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public NodeCouplings<TLanes, T> Nodes;

    /// <summary>For each vector of nodes, where its coefficients are read.</summary>
    public int* Offsets;

    public nint Count;

    /// <summary>The right side, and the iterate at three neighbours. The east neighbour follows the west one.</summary>
    public T* Load, West, North, South;

    /// <summary>The offset from any node of this parity to its west neighbour.</summary>
    public nint ToWest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void BalanceFive(T* values, byte* ahead)
    {
        T* b = Load, w = West, n = North, s = South;
        int* offset = Offsets;
        for (nint i = 0, count = Count; i < count;)
        {
            int k = *offset;
            TLanes west = Nodes.West(k), east = Nodes.East(k);
            TLanes north = Nodes.North(k), south = Nodes.South(k);
            TLanes inverse = Nodes.Inverse(k);
            do
            {
                Lookahead.Fetch<TLanes>(ahead, Lookahead.Pace * sizeof(T) * i);
                TLanes along = Add(west, w + i, Add(east, w + i + 1, TLanes.Load(b + i)));
                TLanes.Store(values + i, Add(north, n + i, Add(south, s + i, along)) * inverse);
                i += TLanes.Count;
                offset++;
            }
            while (*offset == k && i < count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly void BalanceNine(T* values, byte* ahead)
    {
        T* b = Load, w = West, n = North, s = South;
        T* nw = n + ToWest, sw = s + ToWest;
        int* offset = Offsets;
        for (nint i = 0, count = Count; i < count;)
        {
            int k = *offset;
            TLanes west = Nodes.West(k), east = Nodes.East(k);
            TLanes north = Nodes.North(k), south = Nodes.South(k);
            TLanes inverse = Nodes.Inverse(k);
            TLanes northWest = Nodes.NorthWest(k), northEast = Nodes.NorthEast(k);
            TLanes southWest = Nodes.SouthWest(k), southEast = Nodes.SouthEast(k);
            do
            {
                Lookahead.Fetch<TLanes>(ahead, Lookahead.Pace * sizeof(T) * i);
                TLanes along = Add(west, w + i, Add(east, w + i + 1, TLanes.Load(b + i)));
                TLanes above = Add(northWest, nw + i, Add(northEast, nw + i + 1, north * TLanes.Load(n + i)));
                TLanes below = Add(southWest, sw + i, Add(southEast, sw + i + 1, Add(south, s + i, along)));
                TLanes.Store(values + i, (above + below) * inverse);
                i += TLanes.Count;
                offset++;
            }
            while (*offset == k && i < count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Add(TLanes conductance, T* neighbour, TLanes sum) =>
        TLanes.MultiplyAdd(conductance, TLanes.Load(neighbour), sum);
}
