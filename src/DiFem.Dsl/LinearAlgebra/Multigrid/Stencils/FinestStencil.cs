using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>Copies a grid operator into the layout and the precision of the multigrid.</summary>
internal static unsafe class FinestStencil<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The operator times <paramref name="scale"/>, on the lines of the two axes.</summary>
    public static Stencil<TLanes, T> Read(GridOperator grid, GridAxis x, GridAxis y, double scale, SolveContext context)
    {
        var stencil = new Stencil<TLanes, T>(x.Lines, y.Lines, grid.Periodic, ninePoint: false, context);
        context.ForRanges(stencil.Rows, stencil.RowsPerTask, (first, end) =>
        {
            var scratch = new AlignedBuffer<T>(stencil.Layout.Length, context);
            fixed (T* origin = stencil, plain = scratch)
            {
                for (int j = first; j < end; j++)
                {
                    ReadRow(grid, x, y, j, scale, stencil, origin, plain);
                }
            }

            scratch.Return(context);
        });

        fixed (T* origin = stencil)
        {
            foreach ((int node, double conductance) in grid.Leaks)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)node, (uint)grid.Size);
                T* leaks = stencil.At(origin, y.LineOf(node / grid.Columns), Plane.Leak);
                leaks[stencil.Layout.At(x.LineOf(node % grid.Columns))] += T.CreateTruncating(conductance * scale);
                stencil.Layout.Wrap(leaks);
            }
        }

        stencil.InvertDiagonal(context);
        return stencil;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadRow(
        GridOperator grid,
        GridAxis x,
        GridAxis y,
        int line,
        double scale,
        Stencil<TLanes, T> stencil,
        T* origin,
        T* plain)
    {
        bool isSpare = y.IndexOn(line) < 0;
        bool northIsHalved = isSpare || y.IndexOn(line + 1) < 0;
        int row = y.IndexOn(isSpare ? line - 1 : line);
        RowLayout<TLanes, T>.Read(grid.East, row, x, isSpare ? 0 : scale, plain);
        foreach (int spare in x.Spare)
        {
            plain[spare - 1] += plain[spare - 1];
            plain[spare] = plain[spare - 1];
        }

        stencil.Layout.Split(plain, stencil.At(origin, line, Plane.East));
        RowLayout<TLanes, T>.Read(grid.North, row, x, northIsHalved ? 2 * scale : scale, plain);
        stencil.Layout.Split(plain, stencil.At(origin, line, Plane.North));
        new Span<T>(stencil.At(origin, line, Plane.Leak), stencil.Layout.Length).Clear();
    }
}
