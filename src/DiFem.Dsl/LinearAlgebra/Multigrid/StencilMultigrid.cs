using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid.Stencils;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid;

/// <summary>One symmetric V-cycle of multigrid on a grid, with Dendy's operator-dependent interpolation.</summary>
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
        ((double Weakest, double Strongest) edges, (double Weakest, double Strongest) all) = Magnitudes.OfConductances(grid, context);
        int depth = Depth(grid);
        if (depth == 0)
        {
            return StencilMatrix.Of(grid, context).HandTo(SparseCholesky.Factor);
        }

        double scale = Magnitudes.Normaliser(all.Strongest);
        return (all.Strongest / all.Weakest * grid.Size <= SinglePrecisionLimit, Processor.HasWideLanes) switch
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
        int depth = 0;
        while (depth < MostLevels && Math.Min(grid.Columns, grid.Rows) >> depth >= 2 * ShortestSide && grid.Size >> 2 * depth > 400)
        {
            depth++;
        }

        return depth;
    }
}
