using System.Numerics;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid.Stencils;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid;

/// <summary>One symmetric V-cycle of multigrid on a grid, with Dendy's operator-dependent interpolation and Galerkin coarse operators.</summary>
internal static class StencilMultigrid
{
    // Rounding a floating island's potential to single precision adds an energy of about 4e-15 × contrast per node to one of order 1.
    private const double SinglePrecisionLimit = 5e13;

    // A side of the coarsest grid keeps at least this many nodes.
    private const int ShortestSide = 8;

    private const int MostLevels = 4;

    /// <summary>Builds the hierarchy. It reads the grid's arrays only now, and lives as long as the context.</summary>
    public static IPreconditioner Create(GridOperator grid, SolveContext context)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(grid.East.Length, grid.North.Length), grid.Size);
        (double weakest, double strongest) = Magnitudes.OfConductances(grid, context);
        bool single = strongest / weakest * grid.Size <= SinglePrecisionLimit;
        double scale = Magnitudes.Normaliser(strongest);
        int depth = Depth(grid);
        return (single && depth > 0, Processor.HasWideLanes) switch
        {
            (true, true) => Build<WideLanes<float>, float>(grid, depth, scale, context),
            (true, false) => Build<PortableLanes<float>, float>(grid, depth, scale, context),
            (false, true) => Build<WideLanes<double>, double>(grid, depth, scale, context),
            (false, false) => Build<PortableLanes<double>, double>(grid, depth, scale, context),
        };
    }

    // Coarse stencils cannot keep nearby islands apart, so Cholesky takes over as soon as its cost is lost in the finest level's.
    private static int Depth(GridOperator grid)
    {
        int depth = 0;
        while (depth < MostLevels && Math.Min(grid.Columns, grid.Rows) >> depth >= 2 * ShortestSide && grid.Size >> 2 * depth > 400)
        {
            depth++;
        }

        return depth;
    }

    private static IPreconditioner Build<TLanes, T>(GridOperator grid, int depth, double scale, SolveContext context)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var x = new GridAxis(grid.Columns, grid.Periodic ? 1 << depth : 1);
        var y = new GridAxis(grid.Rows, grid.Periodic ? 1 << depth : 1);
        if (depth == 0)
        {
            (SparseMatrix matrix, Point[] positions) = StencilMatrix.Of(grid, context);
            return SparseCholesky.Factor(matrix, positions, context);
        }

        return Level(FinestStencil<TLanes, T>.Read(grid, x, y, scale, context), x, y, depth, scale);

        IPreconditioner Level(Stencil<TLanes, T> stencil, GridAxis x, GridAxis y, int depth, double? scale)
        {
            if (depth == 0)
            {
                (SparseMatrix matrix, Point[] positions) = StencilMatrix.Of(stencil, context);
                return SparseCholesky.Factor(matrix, positions, context);
            }

            Stencil<TLanes, T> coarse = GalerkinProduct<TLanes, T>.Of(stencil, context);
            Interpolation<TLanes, T>.ReplaceLeaksByWeights(stencil, context);
            IPreconditioner coarser = Level(coarse, new(coarse.Columns, 1), new(coarse.Rows, 1), depth - 1, null);
            return new StencilLevel<TLanes, T>(stencil, x, y, scale, coarser, context);
        }
    }
}
