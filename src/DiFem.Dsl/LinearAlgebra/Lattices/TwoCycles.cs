using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>Two steps of a cycle, as one preconditioner. On every level it makes the cycle a W.</summary>
internal sealed class TwoCycles(SparseMatrix matrix, IPreconditioner cycle, SolveContext context) : IPreconditioner
{
    private readonly SparseOperator product = new(matrix, context);
    private readonly double[] remainder = new double[matrix.Size];
    private readonly double[] second = new double[matrix.Size];

    public void Apply(double[] residual, double[] correction)
    {
        cycle.Apply(residual, correction);
        product.Multiply(correction, remainder);
        Dense.AddScaled(-1, residual.AsSpan(0, matrix.Size), remainder);
        cycle.Apply(remainder, second);
        Dense.AddScaled(-1, second, correction);
    }
}
