using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// A numbering in which neighbours are close, for the cache and so that distant blocks of rows do not touch: the given one if it is
/// so already, and otherwise breadth-first.
/// </summary>
internal sealed class LocalNumbering(SparseMatrix matrix, SolveContext context)
{
    private readonly LevelOrder? levels = IsLocal(matrix) ? null : new(matrix, context);

    /// <summary>The finest level, in this numbering and in memory of its own.</summary>
    public LevelOperator Copy(Position[] positions)
    {
        int size = matrix.Size;
        var rows = SparseRows.Rent(size, matrix.RowStart[size], context);
        var copy = new LevelOperator(rows, context.RentUninitialized<double>(size), context.RentUninitialized<Position>(size));
        SetStarts(rows.Start);
        context.ForRanges(size, SparseRows.TaskSize, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            (int[]? order, int[]? rank) = (levels?.Order, levels?.Rank);
            for (int place = first; place < end; place++)
            {
                int row = order?[place] ?? place;
                (copy.Leak[place], copy.Positions[place]) = (matrix.Leak[row], positions[row]);
                for (int from = matrix.RowStart[row], to = rows.Start[place], last = rows.Start[place + 1]; to < last; from++, to++)
                {
                    (rows.Columns[to], rows.Values[to]) = (rank?[matrix.Columns[from]] ?? matrix.Columns[from], matrix.Values[from]);
                }
            }
        });
        return copy;
    }

    /// <summary>A preconditioner in the given numbering, from one in this.</summary>
    public IPreconditioner Around(IPreconditioner inner) => levels is null ? inner : new Renumbered(inner, levels, matrix.Size, context);

    // Row by row through a plane mesh, neighbours are about √n apart.
    private static bool IsLocal(SparseMatrix matrix)
    {
        const int Samples = 1024;
        int far = 0;
        for (long sample = 0; sample < Samples; sample++)
        {
            int row = (int)(sample * matrix.Size / Samples), first = matrix.RowStart[row], last = matrix.RowStart[row + 1] - 1;
            far += last >= first && Math.Max(row - matrix.Columns[first], matrix.Columns[last] - row) > 4 * Math.Sqrt(matrix.Size) ? 1 : 0;
        }

        return far < Samples / 50;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetStarts(int[] start)
    {
        for (int place = 0; place < matrix.Size; place++)
        {
            int row = levels?.Order[place] ?? place;
            start[place + 1] = start[place] + matrix.RowStart[row + 1] - matrix.RowStart[row];
        }
    }

    private sealed class Renumbered(IPreconditioner inner, LevelOrder levels, int size, SolveContext context) : IPreconditioner
    {
        private readonly double[] load = context.RentUninitialized<double>(size), solution = context.RentUninitialized<double>(size);

        public void Apply(double[] residual, double[] correction)
        {
            Gather(residual, levels.Order, load);
            inner.Apply(load, solution);
            Gather(solution, levels.Rank, correction);
        }

        private void Gather(double[] source, int[] indices, double[] target) =>
            context.ForRanges(size, SparseRows.TaskSize, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
            {
                for (int i = first; i < end; i++)
                {
                    target[i] = source[indices[i]];
                }
            });
    }
}
