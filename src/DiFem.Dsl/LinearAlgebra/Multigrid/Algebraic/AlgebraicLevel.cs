using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>One level of the V-cycle.</summary>
internal sealed class AlgebraicLevel(
    GaussSeidel smoother,
    SparseRows prolongation,
    SparseRows restriction,
    IPreconditioner coarser,
    SolveContext context) : IPreconditioner
{
    private readonly double[] remainder = context.RentUninitialized<double>(prolongation.Count);
    private readonly double[] coarseResidual = context.RentUninitialized<double>(restriction.Count);
    private readonly double[] coarseCorrection = context.RentUninitialized<double>(restriction.Count);

    public void Apply(double[] residual, double[] correction)
    {
        smoother.Presmooth(residual, correction, remainder);
        restriction.Multiply(remainder, coarseResidual, add: false, context);
        coarser.Apply(coarseResidual, coarseCorrection);
        prolongation.Multiply(coarseCorrection, correction, add: true, context);
        smoother.Postsmooth(residual, correction);
    }
}
