using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Gauss–Seidel in the order of the coloured blocks. Each row lists first the neighbours that a forward sweep reaches
/// before it: from zero, the sweep needs only those, and its residual only the others.
/// </summary>
internal sealed unsafe class GaussSeidel
{
    private readonly SparseRows matrix;
    private readonly RowBlocks blocks;
    private readonly SolveContext context;

    // Where each row's later neighbours start.
    private readonly int[] middle;

    // The reciprocal diagonal, in the array that held the leaks.
    private readonly double[] inverse;

    /// <summary>Takes over the level's memory, and rearranges it.</summary>
    /// <exception cref="SolverException">An entry is not finite.</exception>
    public GaussSeidel(LevelOperator level, RowBlocks blocks, SolveContext context)
    {
        this.blocks = blocks;
        this.context = context;
        matrix = level.Couplings;
        inverse = level.Leak;
        middle = context.RentUninitialized<int>(level.Size);
        context.ForRanges(level.Size, SparseRows.TaskSize, Arrange);
    }

    /// <summary>Sweeps forward from zero, and gives the residual that this leaves.</summary>
    public void Presmooth(double[] load, double[] x, double[] residual)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, matrix.Count);
        blocks.Sweep(forward: true, (first, end) => Forward(load, x, first, end));
        context.ForRanges(matrix.Count, SparseRows.TaskSize, (first, end) => Residual(x, residual, first, end));
    }

    /// <summary>The adjoint sweep, on the vector that <see cref="Presmooth"/> was given.</summary>
    public void Postsmooth(double[] load, double[] x) =>
        blocks.Sweep(forward: false, (first, end) => Backward(load, x, first, end));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrange(int first, int end)
    {
        (_, int[] start, int[] columns, double[] values) = matrix;
        for (int i = first; i < end; i++)
        {
            long turn = blocks.Turn(i);
            int front = start[i];
            double diagonal = inverse[i];
            for (int e = front, last = start[i + 1]; e < last; e++)
            {
                // Swapping every time is cheaper than mispredicting which neighbours come earlier.
                int column = columns[e];
                double value = values[e];
                (columns[e], columns[front]) = (columns[front], column);
                (values[e], values[front]) = (values[front], value);
                front += blocks.Turn(column) < turn ? 1 : 0;
                diagonal -= value;
            }

            if (!double.IsFinite(diagonal))
            {
                throw new SolverException("Multigrid met a matrix entry that is not a finite number.");
            }

            middle[i] = front;
            inverse[i] = diagonal > 0 ? 1 / diagonal : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(double[] load, double[] iterate, int first, int end)
    {
        fixed (int* start = matrix.Start, columns = matrix.Columns)
        fixed (double* values = matrix.Values, x = iterate)
        {
            for (int i = first; i < end; i++)
            {
                x[i] = (load[i] - RowProduct.Of(columns, values, start[i], middle[i], x)) * inverse[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Residual(double[] iterate, double[] residual, int first, int end)
    {
        fixed (int* start = matrix.Start, columns = matrix.Columns)
        fixed (double* values = matrix.Values, x = iterate)
        {
            for (int i = first; i < end; i++)
            {
                residual[i] = -RowProduct.Of(columns, values, middle[i], start[i + 1], x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(double[] load, double[] iterate, int first, int end)
    {
        fixed (int* start = matrix.Start, columns = matrix.Columns)
        fixed (double* values = matrix.Values, x = iterate)
        {
            for (int i = end - 1; i >= first; i--)
            {
                x[i] = (load[i] - RowProduct.Of(columns, values, start[i], start[i + 1], x)) * inverse[i];
            }
        }
    }
}
