using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// Dendy's weights for the nodes in the middle of one row's coarse edges: the stencil is summed across the edge, and
/// the three-point equation that remains is solved. An even row has horizontal edges and an odd row vertical ones.
/// </summary>
internal readonly unsafe struct Interpolation<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A leak up to this multiple of the node's conductances is taken for a Dirichlet boundary beside the edge.
    private const double SidewaysLeak = 8;

    private readonly NodeCouplings<TLanes, T> nodes;
    private readonly T* lowerEnd, upperEnd;
    private readonly bool horizontal;
    private readonly T sideways = T.CreateTruncating(SidewaysLeak);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interpolation(Stencil<TLanes, T> stencil, T* origin, int row)
    {
        horizontal = (row & 1) == 0;
        nodes = new(stencil, origin, row, horizontal ? 1 : 0);
        lowerEnd = stencil.At(origin, horizontal ? row : row - 1, Plane.Inverse);
        upperEnd = horizontal ? lowerEnd + 1 : stencil.At(origin, row + 1, Plane.Inverse);
    }

    /// <summary>Once the coarse operator is built, the cycle needs the weights and no longer the leaks.</summary>
    public static void ReplaceLeaksByWeights(Stencil<TLanes, T> stencil, SolveContext context) =>
        context.ForRanges(stencil.Rows, stencil.RowsPerTask, (first, end) => StoreWeights(stencil, first, end));

    /// <summary>The weights of the two ends and of the ground, which add up to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(nint i, out TLanes lower, out TLanes upper, out TLanes ground)
    {
        TLanes low = horizontal ? nodes.West(i) : nodes.South(i);
        TLanes high = horizontal ? nodes.East(i) : nodes.North(i);
        if (nodes.NinePoint)
        {
            low += nodes.SouthWest(i) + (horizontal ? nodes.NorthWest(i) : nodes.SouthEast(i));
            high += nodes.NorthEast(i) + (horizontal ? nodes.SouthEast(i) : nodes.NorthWest(i));
        }

        low = TLanes.WherePositive(TLanes.Load(lowerEnd + i), TLanes.Max(low, default));
        high = TLanes.WherePositive(TLanes.Load(upperEnd + i), TLanes.Max(high, default));

        // Beside a Dirichlet boundary the flux from the interior feeds the leak, and the error is still smooth along
        // the edge.
        TLanes allowance = TLanes.All(sideways) * nodes.Conductance(i);
        TLanes excused = TLanes.WherePositive(low, TLanes.WherePositive(high, allowance));
        TLanes leak = TLanes.Max(nodes.Leak(i) - TLanes.Max(excused, default), default);
        TLanes total = low + high + leak;
        TLanes one = TLanes.All(T.One);
        lower = TLanes.WherePositive(total, low / total);
        upper = TLanes.WherePositive(total, high / total);

        // A node with no coupling at all takes the ground's value.
        ground = TLanes.WherePositive(total, leak / total) + (one - TLanes.WherePositive(total, one));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StoreWeights(Stencil<TLanes, T> stencil, int first, int end)
    {
        fixed (T* origin = stencil)
        {
            for (int j = first; j < end; j++)
            {
                var edges = new Interpolation<TLanes, T>(stencil, origin, j);
                T* weights = stencil.At(origin, j, Plane.Weights);
                for (nint i = 0; i < stencil.Layout.Half; i += TLanes.Count)
                {
                    edges.Weigh(i, out TLanes lower, out TLanes upper, out _);
                    TLanes.Store(weights + i, lower);
                    TLanes.Store(weights + stencil.Layout.Odd + i, upper);
                }
            }
        }
    }
}
