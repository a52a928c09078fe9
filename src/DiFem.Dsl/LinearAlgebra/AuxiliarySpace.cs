using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Multigrid;

namespace DiFem.LinearAlgebra;

/// <summary>
/// A preconditioner for any mesh and order, on one process or many: Gauss–Seidel, an exact solve on the band, and a
/// correction from an <see cref="AuxiliaryProblem"/>, then the same backwards.
/// </summary>
/// <param name="smoother">Sweeps the own rows outside the band.</param>
/// <param name="band">Solves the band.</param>
/// <param name="blends">How each unknown follows the auxiliary nodes.</param>
/// <param name="coarse">Solves the auxiliary problem, roughly.</param>
/// <param name="coarseSize">The number of auxiliary nodes.</param>
/// <param name="context">The solve.</param>
internal sealed class AuxiliarySpace(
    ChunkedGaussSeidel smoother,
    IBandSolver band,
    Blend[] blends,
    IPreconditioner coarse,
    int coarseSize,
    SolveContext context) : IPreconditioner
{
    private readonly double[] work = context.RentUninitialized<double>(smoother.Size);
    private readonly double[] coarseResidual = context.RentUninitialized<double>(coarseSize);
    private readonly double[] coarseCorrection = context.RentUninitialized<double>(coarseSize);

    /// <summary>Copies into a vector the entries that belong to other processes, if there are any.</summary>
    public Action<double[]>? FillGhosts { get; init; }

    /// <summary>The cycle in one process, with algebraic multigrid on an auxiliary problem.</summary>
    public static AuxiliarySpace Around(
        SparseMatrix matrix, bool[] inBand, Position[] positions, AuxiliaryProblem auxiliary, SolveContext context)
    {
        IPreconditioner coarse = AlgebraicMultigrid.Create(auxiliary.Matrix, auxiliary.Positions(), context);
        ChunkedGaussSeidel smoother = new(matrix, ..matrix.Size, inBand, context);
        var band = BandSolver.Of(matrix, inBand, positions, context);
        return new(smoother, band, auxiliary.Blends, coarse, auxiliary.Matrix.Size, context);
    }

    /// <summary>The same with the system as its own auxiliary problem, which then hides no layer.</summary>
    public static AuxiliarySpace OnAllUnknowns(
        SparseMatrix matrix, bool[] inBand, Position[] positions, SolveContext context)
    {
        Blend[] identity = [.. Enumerable.Range(0, matrix.Size).Select(row => new Blend(row, row, 0))];
        return Around(matrix, inBand, positions, new(matrix, identity, () => positions, () => []), context);
    }

    public void Apply(double[] residual, double[] correction)
    {
        smoother.Forward(residual, correction);
        FillGhosts?.Invoke(correction);
        smoother.Remainder(residual, correction, work);
        band.Eliminate(work);

        Restrict();
        coarse.Apply(coarseResidual, coarseCorrection);
        smoother.ForChunks((start, end) => Prolong(start, end, correction));

        band.Substitute(residual, work);
        FillGhosts?.Invoke(work);
        smoother.Backward(residual, work, correction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict()
    {
        Array.Clear(coarseResidual);
        int end = smoother.Rows.End.Value;
        for (int row = smoother.Rows.Start.Value; row < end; row++)
        {
            Blend blend = blends[row];
            if (blend.Exists)
            {
                coarseResidual[blend.From] += (1 - blend.Fraction) * work[row];
                coarseResidual[blend.To] += blend.Fraction * work[row];
            }
        }
    }

    /// <summary>Sets the work vector to <paramref name="x"/> plus the coarse correction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(int start, int end, double[] x)
    {
        for (int row = start; row < end; row++)
        {
            Blend blend = blends[row];
            work[row] = x[row];
            if (blend.Exists)
            {
                double from = coarseCorrection[blend.From];
                work[row] = x[row] + from + blend.Fraction * (coarseCorrection[blend.To] - from);
            }
        }
    }
}
