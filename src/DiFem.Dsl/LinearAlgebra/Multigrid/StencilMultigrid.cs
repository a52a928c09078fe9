using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid.Stencils;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid;

/// <summary>One symmetric V-cycle of multigrid on a grid, with Dendy's operator-dependent interpolation.</summary>
internal static class StencilMultigrid
{
    // Rounding a floating island's potential to single precision adds an energy of about 4e-15 × contrast per node to
    // one of order 1.
    private const double SinglePrecisionLimit = 5e13;

    // A side of the coarsest grid keeps at least this many nodes.
    private const int ShortestSide = 8;

    // Four halvings leave 1/256 of the nodes, on which Cholesky costs next to nothing.
    private const int MostLevels = 4;

    // A grid of up to this many nodes is not worth coarsening.
    private const int DirectSize = 400;

    /// <summary>Builds the hierarchy. It reads the grid's arrays only now, and lives as long as the context.</summary>
    public static IPreconditioner Create(GridOperator grid, SolveContext context)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(grid.East.Length, grid.North.Length), grid.Size);
        (MagnitudeRange edges, MagnitudeRange all) = Magnitudes.OfConductances(grid, context);
        int depth = Depth(grid);
        if (depth == 0)
        {
            return StencilMatrix.Of(grid, context).HandTo(SparseCholesky.Factor);
        }

        double scale = Magnitudes.Normaliser(all.Largest);
        bool singlePrecision = all.Largest / all.Smallest * grid.Size <= SinglePrecisionLimit;
        return (singlePrecision, Processor.HasWideLanes) switch
        {
            (true, true) => StencilHierarchy<WideLanes<float>, float>.Build(grid, depth, edges, scale, context),
            (true, false) => StencilHierarchy<PortableLanes<float>, float>.Build(grid, depth, edges, scale, context),
            (false, true) => StencilHierarchy<WideLanes<double>, double>.Build(grid, depth, edges, scale, context),
            (false, false) => StencilHierarchy<PortableLanes<double>, double>.Build(grid, depth, edges, scale, context),
        };
    }

    // Each level costs a little convergence, so Cholesky takes over as soon as its cost is lost in the finest level's.
    private static int Depth(GridOperator grid)
    {
        for (int depth = 0; depth < MostLevels; depth++)
        {
            int shorterSide = Math.Min(grid.Columns, grid.Rows) >> depth;
            int nodes = grid.Size >> (2 * depth);
            if (shorterSide < 2 * ShortestSide || nodes <= DirectSize)
            {
                return depth;
            }
        }

        return MostLevels;
    }
}
