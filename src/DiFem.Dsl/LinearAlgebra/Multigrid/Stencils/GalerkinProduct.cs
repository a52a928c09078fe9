using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>The coarse operator PᵀAP, assembled from coarse cells as if they were finite elements.</summary>
internal static unsafe class GalerkinProduct<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Each task integrates one row of cells again, which this many of its own make negligible.
    private const int FewestRowsPerTask = 32;

    // The parts of a cell's energy, each kept as a row in plain order with a ghost cell before it.
    private enum Part
    {
        Bottom, Top, Left, Right, Rising, Falling, LeakSouthWest, LeakSouthEast, LeakNorthWest, LeakNorthEast, Count,
    }

    /// <summary>The operator on the nodes whose column and row are both even.</summary>
    public static Stencil<TLanes, T> Of(Stencil<TLanes, T> fine, SolveContext context)
    {
        int columns = fine.Layout.Half, rows = (fine.Rows + 1) / 2;
        var coarse = new Stencil<TLanes, T>(columns, rows, fine.Periodic, ninePoint: true, context);
        int rowsPerTask = Math.Max(FewestRowsPerTask, fine.RowsPerTask);
        context.ForRanges(rows, rowsPerTask, (first, end) => Assemble(fine, coarse, first, end, context));
        coarse.InvertDiagonal(context);
        return coarse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Assemble(
        Stencil<TLanes, T> fine, Stencil<TLanes, T> coarse, int first, int end, SolveContext context)
    {
        int stride = coarse.Layout.Length + TLanes.Count;
        int cellRow = (int)Part.Count * stride;
        var scratch = new AlignedBuffer<T>(2L * cellRow + 2 * stride, context);
        fixed (T* source = fine, target = coarse, start = scratch)
        {
            T* plain = start + 2 * cellRow + stride;
            for (int j = first - 1; j < end; j++)
            {
                // The two rows of cells that meet on coarse row j take turns in the scratch.
                T* above = start + TLanes.Count + (j & 1) * cellRow;
                T* below = start + TLanes.Count + (~j & 1) * cellRow;
                Integrate(fine, source, 2 * j, above, stride);
                if (j < first)
                {
                    continue;
                }

                Sum(Cells(above, Part.Bottom), Cells(below, Part.Top), plain, coarse.Columns);
                coarse.Layout.Split(plain, coarse.At(target, j, Plane.East));
                Sum(Cells(above, Part.Left), Cells(above, Part.Right) - 1, plain, coarse.Columns);
                coarse.Layout.Split(plain, coarse.At(target, j, Plane.North));
                Sum(Cells(above, Part.LeakSouthWest), Cells(above, Part.LeakSouthEast) - 1, plain, coarse.Columns);
                Sum(plain, Cells(below, Part.LeakNorthWest), plain, coarse.Columns);
                Sum(plain, Cells(below, Part.LeakNorthEast) - 1, plain, coarse.Columns);
                coarse.Layout.Split(plain, coarse.At(target, j, Plane.Leak));
                coarse.Layout.Split(Cells(above, Part.Rising), coarse.At(target, j, Plane.Rising));
                coarse.Layout.Split(Cells(above, Part.Falling), coarse.At(target, j, Plane.Falling));
            }
        }

        scratch.Return(context);

        T* Cells(T* row, Part part) => row + (int)part * stride;
    }

    // One row of cells. A cell owns the fine edges and leaks inside it and on its bottom and left sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Integrate(Stencil<TLanes, T> fine, T* origin, int row, T* cells, int stride)
    {
        var bottoms = new Interpolation<TLanes, T>(fine, origin, row);
        var sides = new Interpolation<TLanes, T>(fine, origin, row + 1);
        var tops = new Interpolation<TLanes, T>(fine, origin, row + 2);

        // The four fine nodes that a cell owns.
        var corners = new NodeCouplings<TLanes, T>(fine, origin, row, parity: 0);
        var souths = new NodeCouplings<TLanes, T>(fine, origin, row, parity: 1);
        var wests = new NodeCouplings<TLanes, T>(fine, origin, row + 1, parity: 0);
        var centres = new NodeCouplings<TLanes, T>(fine, origin, row + 1, parity: 1);

        TLanes one = TLanes.All(T.One);
        CornerWeights<TLanes, T> sw = new() { SouthWest = one }, se = new() { SouthEast = one };
        CornerWeights<TLanes, T> nw = new() { NorthWest = one }, ne = new() { NorthEast = one };
        CornerWeights<TLanes, T> ground = new() { Ground = one };
        CornerWeights<TLanes, T> south = default, north = default, west = default, east = default;
        int count = fine.Layout.Half;
        for (nint i = 0; i < count; i += TLanes.Count)
        {
            bottoms.Weigh(i, out south.SouthWest, out south.SouthEast, out south.Ground);
            tops.Weigh(i, out north.NorthWest, out north.NorthEast, out north.Ground);
            sides.Weigh(i, out west.SouthWest, out west.NorthWest, out west.Ground);
            sides.Weigh(i + 1, out east.SouthEast, out east.NorthEast, out east.Ground);

            // The centre satisfies its own equation.
            TLanes inverse = centres.Inverse(i);
            CornerWeights<TLanes, T> centre = new() { Ground = inverse * centres.Leak(i) };
            if (fine.NinePoint)
            {
                centre.SouthWest = inverse * centres.SouthWest(i);
                centre.SouthEast = inverse * centres.SouthEast(i);
                centre.NorthWest = inverse * centres.NorthWest(i);
                centre.NorthEast = inverse * centres.NorthEast(i);
            }

            centre.Add(inverse * centres.South(i), south);
            centre.Add(inverse * centres.North(i), north);
            centre.Add(inverse * centres.West(i), west);
            centre.Add(inverse * centres.East(i), east);

            CellEnergy<TLanes, T> cell = default;
            cell.Add(souths.West(i), south, sw);
            cell.Add(souths.East(i), south, se);
            cell.Add(wests.South(i), west, sw);
            cell.Add(wests.North(i), west, nw);
            cell.Add(centres.South(i), centre, south);
            cell.Add(centres.North(i), centre, north);
            cell.Add(centres.West(i), centre, west);
            cell.Add(centres.East(i), centre, east);
            cell.Add(corners.Leak(i), sw, ground);
            cell.Add(souths.Leak(i), south, ground);
            cell.Add(wests.Leak(i), west, ground);
            cell.Add(centres.Leak(i), centre, ground);
            if (fine.NinePoint)
            {
                cell.Add(centres.SouthWest(i), centre, sw);
                cell.Add(centres.SouthEast(i), centre, se);
                cell.Add(centres.NorthWest(i), centre, nw);
                cell.Add(centres.NorthEast(i), centre, ne);
                cell.Add(souths.NorthWest(i), south, west);
                cell.Add(souths.NorthEast(i), south, east);
                cell.Add(wests.NorthEast(i), west, north);
                cell.Add(TLanes.Load(fine.At(origin, row + 1, Plane.Falling) + fine.Layout.Odd + i), east, north);
            }

            Store(cell, cells + i, stride);
        }

        for (T* part = cells; part < cells + (int)Part.Count * stride; part += stride)
        {
            part[-1] = fine.Periodic ? part[count - 1] : T.Zero;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(in CellEnergy<TLanes, T> cell, T* cells, nint stride)
    {
        TLanes.Store(cells + (int)Part.Bottom * stride, cell.Bottom);
        TLanes.Store(cells + (int)Part.Top * stride, cell.Top);
        TLanes.Store(cells + (int)Part.Left * stride, cell.Left);
        TLanes.Store(cells + (int)Part.Right * stride, cell.Right);
        TLanes.Store(cells + (int)Part.Rising * stride, cell.Rising);
        TLanes.Store(cells + (int)Part.Falling * stride, cell.Falling);
        TLanes.Store(cells + (int)Part.LeakSouthWest * stride, cell.LeakSouthWest);
        TLanes.Store(cells + (int)Part.LeakSouthEast * stride, cell.LeakSouthEast);
        TLanes.Store(cells + (int)Part.LeakNorthWest * stride, cell.LeakNorthWest);
        TLanes.Store(cells + (int)Part.LeakNorthEast * stride, cell.LeakNorthEast);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(T* a, T* b, T* sum, int count)
    {
        for (nint i = 0; i < count; i += TLanes.Count)
        {
            TLanes.Store(sum + i, TLanes.Load(a + i) + TLanes.Load(b + i));
        }
    }
}
