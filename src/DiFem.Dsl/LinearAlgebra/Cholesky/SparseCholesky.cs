using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// A direct solver for a positive definite matrix. An empty row is not an unknown and gets zero. The factor lives in
/// memory rented from the context, and so no longer than the solve.
/// </summary>
internal abstract class SparseCholesky : IPreconditioner
{
    // Up to this mean width, a profile's plain loops beat the bookkeeping of a tree of fronts.
    private const int ThinWidth = 20;

    // Just under the longest array that the runtime allows: 16 GB of doubles.
    private const long MostEntries = 2_000_000_000;

    /// <summary>Orders and factors the matrix. The positions only steer the ordering.</summary>
    /// <exception cref="SolverException">An entry is not finite.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The factor would not fit in one array.</exception>
    /// <exception cref="InsufficientMemoryException">It would not fit in memory.</exception>
    public static SparseCholesky Factor(SparseMatrix matrix, Position[] positions, SolveContext context)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(positions.Length, matrix.Size);
        var levels = new LevelOrder(matrix, context);
        if (levels.ProfileSize <= (long)ThinWidth * matrix.Size)
        {
            return new ProfileFactor(matrix, levels, context);
        }

        var tree = new AssemblyTree(matrix, new NestedDissection(matrix, positions, levels, context), context);
        return Processor.HasWideLanes
            ? new MultifrontalFactor<WideLanes<double>>(matrix, tree, context)
            : new MultifrontalFactor<PortableLanes<double>>(matrix, tree, context);
    }

    /// <inheritdoc/>
    public abstract void Apply(double[] residual, double[] correction);

    /// <summary>Refuses a factor that one array cannot hold.</summary>
    internal static void RequireIndexable(SparseMatrix matrix, long entries)
    {
        if (entries > MostEntries)
        {
            string message = $"The Cholesky factor of {matrix.Size} unknowns would exceed 16 GB.";
            throw new ArgumentOutOfRangeException(nameof(matrix), message);
        }
    }
}
