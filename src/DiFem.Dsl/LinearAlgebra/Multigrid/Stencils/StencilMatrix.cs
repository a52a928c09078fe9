using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>Writes a stencil out as a sparse matrix, for the solver that takes over from the grids.</summary>
internal sealed class StencilMatrix
{
    private readonly int columns, rows;
    private readonly SparseMatrix matrix;
    private readonly Position[] positions;
    private readonly SolveContext context;
    private int count;

    private StencilMatrix(int columns, int rows, int neighbours, SolveContext context)
    {
        this.context = context;
        this.columns = columns;
        this.rows = rows;
        int size = columns * rows;
        int capacity = checked(size * neighbours);
        positions = context.RentUninitialized<Position>(size);
        int[] indices = context.RentUninitialized<int>(capacity);
        double[] values = context.RentUninitialized<double>(capacity);
        matrix = new(size, context.Rent<int>(size + 1), indices, values, context.Rent<double>(size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static StencilMatrix Of(GridOperator grid, SolveContext context)
    {
        var writer = new StencilMatrix(grid.Columns, grid.Rows, neighbours: 4, context);
        for (int j = 0; j < grid.Rows; j++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < grid.Columns; i++)
            {
                writer.Couple(i, j, 0, -1, grid.North[writer.Node(i, j - 1)]);
                writer.Couple(i, j, -1, 0, grid.East[writer.Node(i - 1, j)]);
                writer.Couple(i, j, 1, 0, grid.East[writer.Node(i, j)]);
                writer.Couple(i, j, 0, 1, grid.North[writer.Node(i, j)]);
                writer.EndRow(i, j, 0);
            }
        }

        foreach ((int node, double conductance) in grid.Leaks)
        {
            writer.matrix.Leak[node] += conductance;
        }

        return writer;
    }

    /// <summary>The matrix of a nine-point stencil that still has its leaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe StencilMatrix Of<TLanes, T>(Stencil<TLanes, T> stencil, SolveContext context)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var writer = new StencilMatrix(stencil.Columns, stencil.Rows, neighbours: 8, context);
        fixed (T* origin = stencil)
        {
            for (int j = 0; j < stencil.Rows; j++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                T* here = stencil.At(origin, j, default), below = stencil.At(origin, j - 1, default);
                for (int i = 0, plane = stencil.Layout.Length; i < stencil.Columns; i++)
                {
                    int own = stencil.Layout.At(i);
                    int west = stencil.Layout.At(Wrap(i - 1, stencil.Columns));
                    writer.Couple(i, j, -1, -1, Read(below + west, Plane.Rising, plane));
                    writer.Couple(i, j, 0, -1, Read(below + own, Plane.North, plane));
                    writer.Couple(i, j, 1, -1, Read(below + own, Plane.Falling, plane));
                    writer.Couple(i, j, -1, 0, Read(here + west, Plane.East, plane));
                    writer.Couple(i, j, 1, 0, Read(here + own, Plane.East, plane));
                    writer.Couple(i, j, -1, 1, Read(here + west, Plane.Falling, plane));
                    writer.Couple(i, j, 0, 1, Read(here + own, Plane.North, plane));
                    writer.Couple(i, j, 1, 1, Read(here + own, Plane.Rising, plane));
                    writer.EndRow(i, j, Read(here + own, Plane.Leak, plane));
                }
            }
        }

        return writer;

        static double Read(T* node, Plane which, int plane) => double.CreateTruncating(node[(int)which * plane]);
    }

    /// <summary>Sets up a solver, and gives up the matrix's memory.</summary>
    public IPreconditioner HandTo(Func<SparseMatrix, Position[], SolveContext, IPreconditioner> create)
    {
        IPreconditioner solver = create(matrix, positions, context);
        context.Return(matrix.RowStart);
        context.Return(matrix.Columns);
        context.Return(matrix.Values);
        context.Return(matrix.Leak);
        context.Return(positions);
        return solver;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wrap(int index, int count)
    {
        if (index < 0)
        {
            return count - 1;
        }

        return index == count ? 0 : index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Node(int i, int j) => Wrap(i, columns) + Wrap(j, rows) * columns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Couple(int i, int j, int di, int dj, double conductance)
    {
        if (i == 0 || j == 0 || i == columns - 1 || j == rows - 1)
        {
            Insert(i + j * columns, Node(i + di, j + dj), conductance);
        }
        else if (conductance != 0)
        {
            matrix.Columns[count] = i + di + (j + dj) * columns;
            matrix.Values[count] = -conductance;
            count++;
        }
    }

    // Wrapping round can put neighbours out of order and, on a very thin grid, make two of them one.
    private void Insert(int row, int other, double conductance)
    {
        if (conductance == 0 || other == row)
        {
            return;
        }

        int at = count;
        while (at > matrix.RowStart[row] && matrix.Columns[at - 1] >= other)
        {
            at--;
        }

        if (at < count && matrix.Columns[at] == other)
        {
            matrix.Values[at] -= conductance;
            return;
        }

        for (int e = count; e > at; e--)
        {
            matrix.Columns[e] = matrix.Columns[e - 1];
            matrix.Values[e] = matrix.Values[e - 1];
        }

        matrix.Columns[at] = other;
        matrix.Values[at] = -conductance;
        count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow(int i, int j, double leak)
    {
        int row = i + j * columns;
        matrix.RowStart[row + 1] = count;
        matrix.Leak[row] = leak;
        positions[row] = new(i, j);
    }
}
