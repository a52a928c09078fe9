using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// One level's matrix, as a <see cref="SparseMatrix"/> but with unsorted rows, and its unknowns' positions.
/// </summary>
internal sealed record LevelOperator(SparseRows Couplings, double[] Leak, Position[] Positions)
{
    public int Size => Couplings.Count;

    /// <summary>Hands the level over to Cholesky, and gives up its memory.</summary>
    public SparseCholesky Factor(SolveContext context)
    {
        // The pattern is symmetric, so transposing sorts the rows.
        SparseRows sorted = Couplings.Transpose(Size, context);
        var matrix = new SparseMatrix(Size, sorted.Start, sorted.Columns, sorted.Values, Leak);
        var factor = SparseCholesky.Factor(matrix, Positions, context);
        sorted.Return(context);
        Couplings.Return(context);
        context.Return(Leak);
        context.Return(Positions);
        return factor;
    }
}
