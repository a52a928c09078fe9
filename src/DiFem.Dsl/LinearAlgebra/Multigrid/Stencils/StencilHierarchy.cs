using System.Numerics;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// Builds the levels in one precision, and hands over to a sparse solver where the grids end or stop being of use.
/// </summary>
internal static class StencilHierarchy<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Below this contrast, shorting two islands does little harm.
    private const double HighContrast = 200;

    // A shorted pair of islands costs a few iterations. Handing over early costs about as much for this many nodes of
    // the level.
    private const int NodesPerShort = 400_000;

    // Above this size algebraic multigrid is cheaper than Cholesky, unless the level is so many times smaller than the
    // finest that either cost is lost.
    private const int DirectSize = 20_000, NegligibleRatio = 200;

    /// <summary>
    /// At most <paramref name="depth"/> levels, for a grid whose conductances lie in the given range.
    /// </summary>
    public static IPreconditioner Build(
        GridOperator grid, int depth, MagnitudeRange range, double scale, SolveContext context)
    {
        var columns = new GridAxis(grid.Columns, grid.Periodic ? 1 << depth : 1);
        var rows = new GridAxis(grid.Rows, grid.Periodic ? 1 << depth : 1);
        Stencil<TLanes, T> finest = FinestStencil<TLanes, T>.Read(grid, columns, rows, scale, context);
        double middle = Math.Sqrt(range.Smallest) * Math.Sqrt(range.Largest) * scale;
        bool highContrast = range.Largest > HighContrast * range.Smallest;
        Islands<TLanes, T>? islands = highContrast ? new(finest, middle, context) : null;
        IPreconditioner cycle = Level(finest, columns, rows, 0);
        islands?.Return();
        return cycle;

        IPreconditioner Level(Stencil<TLanes, T> stencil, GridAxis x, GridAxis y, int level)
        {
            int size = stencil.Columns * stencil.Rows;
            bool isLast = level == depth;
            if (!isLast && islands is { Count: > 1 })
            {
                int shortedPairs = islands.Coarsen(stencil);
                isLast = shortedPairs > size / NodesPerShort;
            }

            if (isLast)
            {
                var sparse = level == 0 ? StencilMatrix.Of(grid, context) : StencilMatrix.Of(stencil, context);
                stencil.Return(context);
                bool direct = size <= Math.Max(DirectSize, grid.Size / NegligibleRatio);
                return sparse.HandTo(direct ? SparseCholesky.Factor : AlgebraicMultigrid.Create);
            }

            Stencil<TLanes, T> coarse = GalerkinProduct<TLanes, T>.Of(stencil, context);
            Interpolation<TLanes, T>.ReplaceLeaksByWeights(stencil, context);
            IPreconditioner coarser = Level(coarse, new(coarse.Columns, 1), new(coarse.Rows, 1), level + 1);
            return new StencilLevel<TLanes, T>(stencil, x, y, level == 0 ? scale : null, coarser, context);
        }
    }
}
