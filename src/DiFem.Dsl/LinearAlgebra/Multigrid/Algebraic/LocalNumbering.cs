using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// A numbering in which neighbours are close, for the cache and so that distant blocks of rows do not touch: the given
/// one if it is so already, and otherwise breadth-first.
/// </summary>
internal sealed class LocalNumbering(SparseMatrix matrix, SolveContext context)
{
    // Row by row through a plane mesh, neighbours are about √n apart. Beyond this many times that, they count as far.
    private const double FarMultiple = 4;

    // A few far rows, as along a periodic seam, do no harm: up to 2% of a sample may be so.
    private const int Samples = 1024, FarSamples = Samples / 50;

    private readonly LevelOrder? levels = IsLocal(matrix) ? null : new(matrix, context);

    /// <summary>The finest level, in this numbering and in memory of its own.</summary>
    public LevelOperator Copy(Position[] positions)
    {
        int size = matrix.Size;
        var rows = SparseRows.Rent(size, matrix.RowStart[size], context);
        double[] leak = context.RentUninitialized<double>(size);
        var copy = new LevelOperator(rows, leak, context.RentUninitialized<Position>(size));
        SetStarts(rows.Start);
        context.ForRanges(size, SparseRows.TaskSize, (first, end) => CopyRows(positions, copy, first, end));
        return copy;
    }

    /// <summary>A preconditioner in the given numbering, from one in this.</summary>
    public IPreconditioner Around(IPreconditioner inner) =>
        levels is null ? inner : new Renumbered(inner, levels, matrix.Size, context);

    private static bool IsLocal(SparseMatrix matrix)
    {
        double limit = FarMultiple * Math.Sqrt(matrix.Size);
        int far = 0;
        for (long sample = 0; sample < Samples; sample++)
        {
            int row = (int)(sample * matrix.Size / Samples);
            ReadOnlySpan<int> columns = matrix.Columns.AsSpan(matrix.RowStart[row]..matrix.RowStart[row + 1]);
            if (!columns.IsEmpty && Math.Max(row - columns[0], columns[^1] - row) > limit)
            {
                far++;
            }
        }

        return far < FarSamples;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRows(Position[] positions, LevelOperator copy, int first, int end)
    {
        int[]? order = levels?.Order, rank = levels?.Rank;
        (_, int[] start, int[] columns, double[] values) = copy.Couplings;
        for (int place = first; place < end; place++)
        {
            int row = order?[place] ?? place;
            copy.Leak[place] = matrix.Leak[row];
            copy.Positions[place] = positions[row];
            int from = matrix.RowStart[row];
            for (int to = start[place], last = start[place + 1]; to < last; from++, to++)
            {
                int column = matrix.Columns[from];
                columns[to] = rank?[column] ?? column;
                values[to] = matrix.Values[from];
            }
        }
    }

    private sealed class Renumbered(IPreconditioner inner, LevelOrder levels, int size, SolveContext context)
        : IPreconditioner
    {
        private readonly double[] load = context.RentUninitialized<double>(size);
        private readonly double[] solution = context.RentUninitialized<double>(size);

        public void Apply(double[] residual, double[] correction)
        {
            Gather(residual, levels.Order, load);
            inner.Apply(load, solution);
            Gather(solution, levels.Rank, correction);
        }

        private void Gather(double[] source, int[] indices, double[] target) =>
            context.ForRanges(size, SparseRows.TaskSize, (first, end) => Gather(source, indices, target, first, end));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Gather(double[] source, int[] indices, double[] target, int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                target[i] = source[indices[i]];
            }
        }
    }
}
