using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// The serial solver's composition, across ranks: Gauss–Seidel off the band, exact solves on it, a correction from multigrid on
/// the vertices, then the same backwards.
/// </summary>
internal sealed class StripPreconditioner
{
    private readonly StripMatrix matrix;
    private readonly StripBand band;
    private readonly Blend[] blends;
    private readonly double[] inverse, exchange;

    public StripPreconditioner(StripMatrix matrix, StripBand band, Blend[] blends, Func<int, bool> inBand, VertexMultigrid multigrid)
    {
        (this.matrix, this.band, this.blends, Multigrid) = (matrix, band, blends, multigrid);
        (inverse, exchange) = (new double[blends.Length], new double[matrix.Window.Size]);
        SparseMatrix rows = matrix.Window;
        for (int row = matrix.First; row < matrix.End; row++)
        {
            // Half of each coupling to another rank joins the diagonal, which keeps the sweep convergent.
            double diagonal = rows.Diagonal(row), outside = 0;
            for (int k = rows.RowStart[row]; k < rows.RowStart[row + 1]; k++)
            {
                outside += matrix.Owns(rows.Columns[k]) ? 0 : Math.Abs(rows.Values[k]) / 2;
            }

            inverse[row - matrix.First] = inBand(row) ? 0 : 1 / (diagonal + Math.Max(0, outside - diagonal / 4));
        }
    }

    public VertexMultigrid Multigrid { get; }

    public void Apply(ReadOnlySpan<double> residual, Span<double> correction)
    {
        (double[] x, Halo halo) = (matrix.Scratch, matrix.Halo);
        Array.Clear(x);
        Sweep(residual, x, matrix.First, 1);
        halo.Fill(x);
        band.Inner.Solve(residual, x);
        halo.Fill(x);
        band.Border.Solve(residual, x, exchange);
        halo.Fill(x);

        Restrict(residual, x);
        Multigrid.Apply();
        Prolong(x);

        halo.Fill(x);
        band.Border.Solve(residual, x, exchange);
        halo.Fill(x);
        band.Inner.Solve(residual, x);
        halo.Fill(x);
        Sweep(residual, x, matrix.End - 1, -1);
        x.AsSpan(matrix.First..matrix.End).CopyTo(correction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(ReadOnlySpan<double> residual, double[] x, int start, int step)
    {
        for (int row = start, k = start - matrix.First; (uint)k < (uint)inverse.Length; row += step, k += step)
        {
            x[row] += inverse[k] * (residual[k] - matrix.Times(row, x));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(ReadOnlySpan<double> residual, double[] x)
    {
        double[] coarse = Multigrid.Residual;
        Array.Clear(coarse);
        for (int k = 0; k < blends.Length; k++)
        {
            if (blends[k] is { InBand: false } blend)
            {
                double left = residual[k] - matrix.Times(matrix.First + k, x);
                coarse[blend.From] += (1 - blend.Fraction) * left;
                coarse[blend.To] += blend.Fraction * left;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(double[] x)
    {
        double[] coarse = Multigrid.Correction;
        for (int k = 0; k < blends.Length; k++)
        {
            if (blends[k] is { InBand: false } blend)
            {
                x[matrix.First + k] += coarse[blend.From] + blend.Fraction * (coarse[blend.To] - coarse[blend.From]);
            }
        }
    }
}
