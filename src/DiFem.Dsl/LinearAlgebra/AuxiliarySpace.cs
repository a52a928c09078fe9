using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>An unknown's value as a blend of two in a coarser space. A negative index marks an unknown of the band.</summary>
internal readonly record struct Blend(int From, int To, double Fraction)
{
    public bool InBand => From < 0;
}

/// <summary>
/// A preconditioner for any mesh and order: Gauss–Seidel, an exact solve on the band, and a correction from a coarse space,
/// then the same backwards. Gauss–Seidel runs in fixed chunks, which threads share out without changing the result.
/// </summary>
internal sealed class AuxiliarySpace : IPreconditioner
{
    private const int Chunk = 1 << 14;

    private readonly SparseMatrix matrix;
    private readonly Blend[] blends;
    private readonly IPreconditioner coarse;
    private readonly SolveContext context;
    private readonly BandSolver band;
    private readonly double[] inverse, excess, work, coarseResidual, coarseCorrection;

    public AuxiliarySpace(SparseMatrix matrix, Blend[] blends, Point[] positions, IPreconditioner coarse, int coarseSize, SolveContext context)
    {
        (this.matrix, this.blends, this.coarse, this.context) = (matrix, blends, coarse, context);
        (inverse, excess, work) = (context.Rent<double>(matrix.Size), context.Rent<double>(matrix.Size), context.RentUninitialized<double>(matrix.Size));
        (coarseResidual, coarseCorrection) = (context.RentUninitialized<double>(coarseSize), context.RentUninitialized<double>(coarseSize));
        context.ForRanges(matrix.Size, Chunk, InvertDiagonal);
        band = ExtractBand(positions);
    }

    public void Apply(double[] residual, double[] correction)
    {
        context.ForRanges(matrix.Size, Chunk, (start, end) => SweepForward(start, end, residual, correction));
        context.ForRanges(matrix.Size, Chunk, (start, end) => Remainder(start, end, residual, correction));
        band.Eliminate(work);
        Restrict();
        coarse.Apply(coarseResidual, coarseCorrection);
        context.ForRanges(matrix.Size, Chunk, (start, end) => Prolong(start, end, correction));
        band.Substitute(residual, work);
        context.ForRanges(matrix.Size, Chunk, (start, end) => SweepBackward(start, end, residual, correction));
    }

    /// <summary>Half of each coupling to another chunk joins the diagonal, which keeps the sweep convergent.</summary>
    private void InvertDiagonal(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                excess[row] += matrix.Columns[k] < start || matrix.Columns[k] >= end ? Math.Abs(matrix.Values[k]) / 2 : 0;
            }

            double diagonal = matrix.Diagonal(row);
            excess[row] = Math.Max(0, excess[row] - diagonal / 4);
            inverse[row] = blends[row].InBand ? 0 : 1 / (diagonal + excess[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward(int start, int end, double[] residual, double[] x)
    {
        (int[] rowStart, int[] columns, double[] values) = (matrix.RowStart, matrix.Columns, matrix.Values);
        for (int row = start; row < end; row++)
        {
            double sum = residual[row];
            for (int k = rowStart[row], last = rowStart[row + 1]; k < last && columns[k] < row; k++)
            {
                sum -= columns[k] >= start ? values[k] * x[columns[k]] : 0;
            }

            x[row] = sum * inverse[row];
        }
    }

    /// <summary>The residual after the forward sweep, which is what the entries that the sweep did not see contribute.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remainder(int start, int end, double[] residual, double[] x)
    {
        (int[] rowStart, int[] columns, double[] values) = (matrix.RowStart, matrix.Columns, matrix.Values);
        for (int row = start; row < end; row++)
        {
            (double sum, int seen) = inverse[row] == 0 ? (residual[row], row) : (excess[row] * x[row], start);
            int first = rowStart[row], k = rowStart[row + 1] - 1;
            for (; k >= first && columns[k] > row; k--)
            {
                sum -= values[k] * x[columns[k]];
            }

            for (; first <= k && columns[first] < seen; first++)
            {
                sum -= values[first] * x[columns[first]];
            }

            work[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict()
    {
        Array.Clear(coarseResidual);
        for (int row = 0; row < matrix.Size; row++)
        {
            Blend blend = blends[row];
            if (!blend.InBand)
            {
                coarseResidual[blend.From] += (1 - blend.Fraction) * work[row];
                coarseResidual[blend.To] += blend.Fraction * work[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prolong(int start, int end, double[] x)
    {
        for (int row = start; row < end; row++)
        {
            Blend blend = blends[row];
            work[row] = blend.InBand ? 0
                : x[row] + coarseCorrection[blend.From] + blend.Fraction * (coarseCorrection[blend.To] - coarseCorrection[blend.From]);
        }
    }

    /// <summary>Sweeps from the iterate in the work vector, which other chunks keep reading, into <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(int start, int end, double[] residual, double[] x)
    {
        (int[] rowStart, int[] columns, double[] values, double[] leak, double[] old) = (matrix.RowStart, matrix.Columns, matrix.Values, matrix.Leak, work);
        for (int row = end - 1; row >= start; row--)
        {
            double own = old[row], sum = residual[row] - leak[row] * own;
            int first = rowStart[row], k = rowStart[row + 1] - 1;
            for (; first <= k && columns[first] < row; first++)
            {
                sum -= values[first] * (old[columns[first]] - own);
            }

            for (; k >= first; k--)
            {
                sum -= values[k] * ((columns[k] < end ? x : old)[columns[k]] - own);
            }

            x[row] = own + sum * inverse[row];
        }
    }

    private BandSolver ExtractBand(Point[] positions)
    {
        int[] inner = context.RentUninitialized<int>(matrix.Size);
        int size = 0, entries = 0;
        for (int row = 0; row < matrix.Size; row++)
        {
            inner[row] = blends[row].InBand ? size++ : -1;
            entries += blends[row].InBand ? matrix.RowStart[row + 1] - matrix.RowStart[row] : 0;
        }

        int[] home = context.RentUninitialized<int>(size), rowStart = context.Rent<int>(size + 1), columns = context.RentUninitialized<int>(entries);
        double[] values = context.RentUninitialized<double>(entries), leak = context.RentUninitialized<double>(size);
        Point[] places = context.RentUninitialized<Point>(size);
        RentedList<BandLink> links = new(context);
        for (int row = 0, count = 0; row < matrix.Size; row++)
        {
            if (inner[row] is not (>= 0 and int b))
            {
                continue;
            }

            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                if (inner[matrix.Columns[k]] < 0)
                {
                    links.Add(new(b, matrix.Columns[k], -matrix.Values[k]));
                }
                else
                {
                    (columns[count], values[count]) = (inner[matrix.Columns[k]], matrix.Values[k]);
                    count++;
                }
            }

            (home[b], leak[b], places[b], rowStart[b + 1]) = (row, matrix.Leak[row], positions[row], count);
        }

        context.Return(inner);
        return new(new(size, rowStart, columns, values, leak), home, links, places, context);
    }
}
