using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid.Algebraic;

namespace DiFem.LinearAlgebra.Multigrid;

/// <summary>One symmetric V-cycle of classical (Ruge–Stüben) algebraic multigrid. An empty row gets zero.</summary>
internal static class AlgebraicMultigrid
{
    // A matrix up to this size is factored sooner than its hierarchy is built and cycled.
    private const int DirectSize = 4500;

    // A level goes to Cholesky at this size, or when it is this many times smaller than the finest and its cost is
    // lost.
    private const int CoarsestSize = DirectSize / 3, NegligibleRatio = 100;

    // If a level would keep more than this fraction of the nodes, coarsening has stalled and Cholesky takes over.
    private const double Stalled = 0.85;

    /// <summary>Builds the hierarchy. It reads the arguments only now, and lives as long as the context.</summary>
    public static IPreconditioner Create(SparseMatrix matrix, Position[] positions, SolveContext context)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(positions.Length, matrix.Size);
        if (matrix.Size <= DirectSize)
        {
            return SparseCholesky.Factor(matrix, positions, context);
        }

        var numbering = new LocalNumbering(matrix, context);
        var accumulators = new Accumulators(matrix.Size, context);
        IPreconditioner cycle = Level(numbering.Copy(positions));
        accumulators.Return();
        return numbering.Around(cycle);

        IPreconditioner Level(LevelOperator fine)
        {
            if (fine.Size <= Math.Max(CoarsestSize, matrix.Size / NegligibleRatio))
            {
                return fine.Factor(context);
            }

            var blocks = new RowBlocks(fine.Couplings, context);
            var splitting = new Splitting(fine.Couplings, blocks, context);
            if (splitting.CoarseCount > Stalled * fine.Size)
            {
                return fine.Factor(context);
            }

            var transfer = new ClassicalInterpolation(fine, splitting, accumulators, context);
            LevelOperator coarse = transfer.Coarsen();
            splitting.Return();
            var smoother = new GaussSeidel(fine, blocks, context);
            return new AlgebraicLevel(smoother, transfer.Prolongation, transfer.Restriction, Level(coarse), context);
        }
    }
}
