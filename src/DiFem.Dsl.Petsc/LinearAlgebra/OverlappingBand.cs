using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// The band, as two overlapping blocks that are solved in turn. The inner one stops short of the rank below, so no two
/// ranks' are coupled. The other straddles the borders, and is solved alike on both sides. Every sliver lies well
/// within one of them.
/// </summary>
internal sealed class OverlappingBand : IBandSolver
{
    private readonly Halo halo;
    private readonly BandSolver inner, border;
    private readonly double[] exchange;

    /// <param name="system">The window's system.</param>
    /// <param name="inBand">Marks its band.</param>
    /// <param name="onBorder">Marks the unknowns that <see cref="OnBorder"/> found.</param>
    /// <param name="halo">Its ghosts.</param>
    /// <param name="context">The solve.</param>
    public OverlappingBand(IMeshSystem system, bool[] inBand, bool[] onBorder, Halo halo, SolveContext context)
    {
        this.halo = halo;
        SparseMatrix matrix = system.Matrix;
        exchange = new double[matrix.Size];
        bool[] isInner = new bool[matrix.Size];
        for (int row = halo.Own.Start.Value; row < halo.Own.End.Value; row++)
        {
            isInner[row] = inBand[row] && !TouchesLowerRank(matrix, row);
        }

        Position[] positions = system.Positions();
        inner = BandSolver.Of(matrix, isInner, positions, context);
        border = BandSolver.Of(matrix, onBorder, positions, context);
        border.CompleteLoad = ExchangeLoad;
        context.Return(positions);
    }

    /// <summary>Marks the unknowns of the blocks on the borders. It involves every rank.</summary>
    public static bool[] OnBorder(UnknownKey[] keys, bool[] inBand, Halo halo, StripPartition partition)
    {
        // The block's equations must be complete on both sides, and a row must part it from the next border's block.
        Strip strip = partition.Strip;
        int fewestRows = strip.Ny / strip.Ranks;
        int above = Math.Min(Strip.Overlap - 1, fewestRows / 2);
        int below = Math.Min(Strip.Overlap - 1, fewestRows - 1 - above);

        // The owner says what is in the band, so that both sides have the same block.
        double[] marks = [.. keys.Select((_, row) => halo.Owns(row) && inBand[row] ? 1 : 0)];
        halo.Fill(marks);
        return [.. keys.Select((key, row) => marks[row] > 0 && strip.IsNearBorder(partition.RowOf(key), below, above))];
    }

    public void Eliminate(double[] residual)
    {
        halo.ClearOthers(residual);
        inner.Eliminate(residual);
        halo.Collect(residual);
        border.Eliminate(residual);
        halo.Shared?.Merge(residual, withOthers: false);
    }

    public void Substitute(double[] residual, double[] correction)
    {
        // The border's block is held by the inner one, which keeps what it found on the way down.
        inner.AddSolution(correction);
        halo.Fill(correction);
        border.Substitute(residual, correction);
        inner.Substitute(residual, correction);
    }

    private bool TouchesLowerRank(SparseMatrix matrix, int row)
    {
        int first = matrix.RowStart[row];
        return first < matrix.RowStart[row + 1] && matrix.Columns[first] < halo.Own.Start.Value;
    }

    /// <summary>Each rank supplies the right-hand side of its own rows.</summary>
    private void ExchangeLoad(double[] load)
    {
        ReadOnlySpan<int> rows = border.Rows;
        for (int k = 0; k < rows.Length; k++)
        {
            exchange[rows[k]] = load[k];
        }

        halo.Fill(exchange);
        for (int k = 0; k < rows.Length; k++)
        {
            load[k] = exchange[rows[k]];
        }
    }
}
