using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The energy of the interpolant within one coarse cell, as conductances between its corners and leaks from them. It is
/// summed from differences of weights, edge by edge, so a region with no leak gets exactly none, in any precision.
/// </summary>
internal struct CellEnergy<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public TLanes Bottom, Top, Left, Right, Rising, Falling;
    public TLanes LeakSouthWest, LeakSouthEast, LeakNorthWest, LeakNorthEast;

    /// <summary>Adds a fine edge between two nodes. A leak is an edge to the ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(TLanes conductance, in CornerWeights<TLanes, T> a, in CornerWeights<TLanes, T> b)
    {
        TLanes sw = a.SouthWest - b.SouthWest, se = a.SouthEast - b.SouthEast;
        TLanes nw = a.NorthWest - b.NorthWest, ne = a.NorthEast - b.NorthEast;
        TLanes minus = default(TLanes) - conductance;
        TLanes fromSw = minus * sw, fromSe = minus * se;
        TLanes toGround = minus * (a.Ground - b.Ground);
        Bottom = TLanes.MultiplyAdd(fromSw, se, Bottom);
        Left = TLanes.MultiplyAdd(fromSw, nw, Left);
        Rising = TLanes.MultiplyAdd(fromSw, ne, Rising);
        Falling = TLanes.MultiplyAdd(fromSe, nw, Falling);
        Right = TLanes.MultiplyAdd(fromSe, ne, Right);
        Top = TLanes.MultiplyAdd(minus * nw, ne, Top);
        LeakSouthWest = TLanes.MultiplyAdd(toGround, sw, LeakSouthWest);
        LeakSouthEast = TLanes.MultiplyAdd(toGround, se, LeakSouthEast);
        LeakNorthWest = TLanes.MultiplyAdd(toGround, nw, LeakNorthWest);
        LeakNorthEast = TLanes.MultiplyAdd(toGround, ne, LeakNorthEast);
    }
}

/// <summary>The weights of a coarse cell's corners and of the ground in a fine node's value. Their sum is 1.</summary>
internal struct CornerWeights<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public TLanes SouthWest, SouthEast, NorthWest, NorthEast, Ground;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(TLanes weight, in CornerWeights<TLanes, T> other)
    {
        SouthWest = TLanes.MultiplyAdd(weight, other.SouthWest, SouthWest);
        SouthEast = TLanes.MultiplyAdd(weight, other.SouthEast, SouthEast);
        NorthWest = TLanes.MultiplyAdd(weight, other.NorthWest, NorthWest);
        NorthEast = TLanes.MultiplyAdd(weight, other.NorthEast, NorthEast);
        Ground = TLanes.MultiplyAdd(weight, other.Ground, Ground);
    }
}
