using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>The conductances round the even or the odd nodes of one row, a vector of nodes at a time.</summary>
internal readonly unsafe struct NodeCouplings<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // Each points into the first plane: at the node, at its west neighbour, and at the two below those.
    private readonly T* own, west, south, southWest;
    private readonly nint plane;

    [MethodImpl(Inline)]
    public NodeCouplings(Stencil<TLanes, T> stencil, T* origin, int row, int parity)
    {
        (int self, int before) = stencil.Layout.Offsets(parity);
        T* here = stencil.At(origin, row, default), below = stencil.At(origin, row - 1, default);
        own = here + self;
        west = here + before;
        south = below + self;
        southWest = below + before;
        plane = stencil.Layout.Length;
        NinePoint = stencil.NinePoint;
    }

    /// <summary>Whether the four diagonal conductances exist.</summary>
    public bool NinePoint { get; }

    [MethodImpl(Inline)]
    public TLanes East(nint i) => Load(own, Plane.East, i);

    [MethodImpl(Inline)]
    public TLanes West(nint i) => Load(west, Plane.East, i);

    [MethodImpl(Inline)]
    public TLanes North(nint i) => Load(own, Plane.North, i);

    [MethodImpl(Inline)]
    public TLanes South(nint i) => Load(south, Plane.North, i);

    [MethodImpl(Inline)]
    public TLanes NorthEast(nint i) => Load(own, Plane.Rising, i);

    [MethodImpl(Inline)]
    public TLanes SouthWest(nint i) => Load(southWest, Plane.Rising, i);

    [MethodImpl(Inline)]
    public TLanes NorthWest(nint i) => Load(west, Plane.Falling, i);

    [MethodImpl(Inline)]
    public TLanes SouthEast(nint i) => Load(south, Plane.Falling, i);

    [MethodImpl(Inline)]
    public TLanes Leak(nint i) => Load(own, Plane.Leak, i);

    [MethodImpl(Inline)]
    public TLanes Inverse(nint i) => Load(own, Plane.Inverse, i);

    /// <summary>The sum of all four or eight.</summary>
    [MethodImpl(Inline)]
    public TLanes Conductance(nint i)
    {
        TLanes sum = East(i) + West(i) + (North(i) + South(i));
        return NinePoint ? sum + (NorthEast(i) + SouthWest(i) + (NorthWest(i) + SouthEast(i))) : sum;
    }

    [MethodImpl(Inline)]
    private TLanes Load(T* node, Plane which, nint i) => TLanes.Load(node + (int)which * plane + i);
}
