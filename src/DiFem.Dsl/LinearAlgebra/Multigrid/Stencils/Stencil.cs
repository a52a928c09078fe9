using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>A five- or nine-point operator as conductances and leaks. The planes of one row lie together.</summary>
internal sealed unsafe class Stencil<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Enough work to outweigh the cost of starting a task, and of the rows that it reads beyond its own.
    private const int NodesPerTask = 1 << 16, FewestRowsPerTask = 8;

    private readonly AlignedBuffer<T> entries;

    /// <summary>Leaves the rows for the caller to fill.</summary>
    public Stencil(int columns, int rows, bool periodic, bool ninePoint, SolveContext context)
    {
        Columns = columns;
        Rows = rows;
        Periodic = periodic;
        NinePoint = ninePoint;
        Layout = new(columns, periodic);
        Plane lastPlane = ninePoint ? Plane.Falling : Plane.Leak;
        RowLength = Layout.Length * (1 + (int)lastPlane);

        // One more row, of zeros, stands for all those outside the grid.
        entries = new((rows + 1L) * RowLength, context);
        fixed (T* origin = entries)
        {
            new Span<T>(Row(origin, rows: rows), RowLength).Clear();
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public bool Periodic { get; }

    public bool NinePoint { get; }

    public RowLayout<TLanes, T> Layout { get; }

    /// <summary>The length of all the planes of a row.</summary>
    public int RowLength { get; }

    /// <summary>A number of rows that is worth a task of its own.</summary>
    public int RowsPerTask => Math.Max(FewestRowsPerTask, NodesPerTask / Columns);

    public ref T GetPinnableReference() => ref entries.GetPinnableReference();

    /// <summary>
    /// The row that any index stands for: wrapped round if periodic, and otherwise −1 outside the grid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Resolve(int row)
    {
        if ((uint)row < (uint)Rows)
        {
            return row;
        }

        return Periodic ? (row % Rows + Rows) % Rows : -1;
    }

    /// <summary>One plane of any row, given the pinned stencil. Outside the grid it is all zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* At(T* origin, int row, Plane plane)
    {
        // Unsigned, −1 is past the end, and so comes to the row of zeros.
        uint stored = Math.Min((uint)Resolve(row), (uint)Rows);
        return Row(origin, stored) + (int)plane * Layout.Length;
    }

    public void Return(SolveContext context) => entries.Return(context);

    /// <summary>Completes a stencil whose conductances and leaks are in place.</summary>
    public void InvertDiagonal(SolveContext context) => context.ForRanges(Rows, RowsPerTask, InvertDiagonal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Row(T* origin, long rows) => origin + rows * RowLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertDiagonal(int first, int end)
    {
        fixed (T* origin = entries)
        {
            for (int j = first; j < end; j++)
            {
                T* inverse = At(origin, j, Plane.Inverse);
                for (int parity = 0; parity < 2; parity++)
                {
                    var nodes = new NodeCouplings<TLanes, T>(this, origin, j, parity);
                    T* own = inverse + parity * Layout.Odd;
                    for (nint i = 0; i < Layout.Half; i += TLanes.Count)
                    {
                        TLanes diagonal = nodes.Conductance(i) + nodes.Leak(i);
                        TLanes.Store(own + i, TLanes.WherePositive(diagonal, TLanes.All(T.One) / diagonal));
                    }

                    TLanes.Store(own + Layout.Odd - TLanes.Count, default);
                }

                Layout.Wrap(inverse);
            }
        }
    }
}
