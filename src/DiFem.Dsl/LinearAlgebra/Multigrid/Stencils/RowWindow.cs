using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The last few rows of a level's right side and iterate, and the steps of the cycle on one row. Row indices may run past the grid.
/// Centres need no weights: they are relaxed last before restriction, so have no residual, and first after prolongation.
/// </summary>
internal unsafe struct RowWindow<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // One row in plain order, the residual on horizontal edges, and two for the coarse rows on either side of an odd row.
    private const int SpareRows = 4;

    private readonly Stencil<TLanes, T> stencil;
    private readonly RowLayout<TLanes, T> layout;
    private readonly T* origin, plain, ring;
    private readonly int depth;
    private TLanes peak;

    public RowWindow(Stencil<TLanes, T> stencil, T* origin, T* scratch, int depth)
    {
        (this.stencil, layout, this.depth) = (stencil, stencil.Layout, depth);
        this.origin = origin;
        plain = scratch;
        ring = scratch + SpareRows * layout.Length;
        new Span<T>(scratch, ScratchLength(stencil, depth)).Clear();
    }

    /// <summary>A bound on the right side read so far.</summary>
    public readonly double Peak => double.CreateTruncating(TLanes.Sum(peak));

    public static int ScratchLength(Stencil<TLanes, T> stencil, int depth) => (SpareRows + 2 * depth) * stencil.Layout.Length;

    /// <summary>Brings in a row, with a zero iterate. Its right side is the grid's row <paramref name="index"/>, or zero for −1.</summary>
    [MethodImpl(Hot)]
    public void Read(int row, GridAxis axis, int index, double scale, double[] residual)
    {
        T* x = Iterate(row), b = x + layout.Length;
        new Span<T>(x, (index < 0 ? 2 : 1) * layout.Length).Clear();
        if (index < 0)
        {
            return;
        }

        RowLayout<TLanes, T>.Read(residual, index, axis, scale, plain);
        layout.Split(plain, b);
        TLanes largest = peak;
        for (nint i = 0; i < layout.Length && !stencil.NinePoint; i += TLanes.Count)
        {
            largest = TLanes.Max(largest, TLanes.Max(TLanes.Load(b + i), default(TLanes) - TLanes.Load(b + i)));
        }

        peak = largest;
    }

    /// <summary>Stores a row of the iterate as the grid's row <paramref name="index"/>, unless that is −1.</summary>
    [MethodImpl(Hot)]
    public readonly void Write(int row, GridAxis axis, int index, double scale, double[] correction)
    {
        if (index >= 0)
        {
            layout.Join(Iterate(row), plain);
            RowLayout<TLanes, T>.Write(plain, axis, scale, correction, index);
        }
    }

    /// <summary>Solves for the even or the odd nodes of a row, given their neighbours.</summary>
    [MethodImpl(Hot)]
    public readonly void Relax(int row, int parity, bool fromZero = false)
    {
        T* x = Iterate(row), own = x + parity * layout.Odd;
        if (fromZero)
        {
            Multiply(own + layout.Length, stencil.At(origin, row, Plane.Inverse) + parity * layout.Odd, own);
        }
        else
        {
            Balance(row, parity, own);
        }

        layout.Wrap(x);
    }

    /// <summary>Sends the residual of an odd row's vertical edges to the coarse rows below and above it.</summary>
    [MethodImpl(Hot)]
    public readonly void GatherVertical(int row)
    {
        T* weights = stencil.At(origin, row, Plane.Weights), below = Coarse(row - 1), above = Coarse(row + 1);
        Residual(row, 0, plain);
        for (nint i = 0, odd = layout.Odd; i < layout.Half; i += TLanes.Count)
        {
            TLanes residual = TLanes.Load(plain + i);
            TLanes.Store(below + i, TLanes.MultiplyAdd(TLanes.Load(weights + i), residual, TLanes.Load(below + i)));
            TLanes.Store(above + i, TLanes.Load(weights + odd + i) * residual);
        }
    }

    /// <summary>Completes the coarse residual on an even row, once both its neighbours are gathered.</summary>
    [MethodImpl(Hot)]
    public readonly void Restrict(int row, double[] coarseResidual)
    {
        T* weights = stencil.At(origin, row, Plane.Weights), sum = Coarse(row), eastward = plain + layout.Length + layout.Odd;
        Residual(row, 1, plain);
        Multiply(plain, weights + layout.Odd, eastward);
        eastward[-1] = stencil.Periodic ? eastward[layout.Half - 1] : T.Zero;
        for (nint i = 0; i < layout.Half; i += TLanes.Count)
        {
            TLanes rest = TLanes.Load(sum + i) + TLanes.Load(eastward + i - 1);
            TLanes.Store(sum + i, TLanes.MultiplyAdd(TLanes.Load(weights + i), TLanes.Load(plain + i), rest));
        }

        // On five points the coarse nodes do not touch the centres, so they too have no residual.
        if (stencil.NinePoint)
        {
            Residual(row, 0, plain);
            for (nint i = 0; i < layout.Half; i += TLanes.Count)
            {
                TLanes.Store(sum + i, TLanes.Load(sum + i) + TLanes.Load(plain + i));
            }
        }

        RowLayout<TLanes, T>.Widen(sum, 1, coarseResidual.AsSpan(row / 2 * layout.Half, layout.Half));
    }

    /// <summary>Adds the coarse correction to an odd row and to the even row above it.</summary>
    [MethodImpl(Hot)]
    public readonly void Prolong(int row, double[] coarseCorrection)
    {
        T* below = Coarse(row - 1), above = Coarse(row + 1), oddRow = Iterate(row), evenRow = Iterate(row + 1);
        int line = stencil.Resolve(row + 1), half = layout.Half, odd = layout.Odd;
        if (line < 0)
        {
            new Span<T>(above, odd).Clear();
        }
        else
        {
            RowLayout<TLanes, T>.Narrow(coarseCorrection.AsSpan(line / 2 * half, half), 1, above);
            above[half] = stencil.Periodic ? above[0] : T.Zero;
        }

        T* vertical = stencil.At(origin, row, Plane.Weights), horizontal = stencil.At(origin, row + 1, Plane.Weights);
        for (nint i = 0; i < half; i += TLanes.Count)
        {
            TLanes coarse = TLanes.Load(above + i);
            TLanes onVertical = TLanes.MultiplyAdd(TLanes.Load(vertical + i), TLanes.Load(below + i), TLanes.Load(oddRow + i));
            TLanes onHorizontal = TLanes.MultiplyAdd(TLanes.Load(horizontal + i), coarse, TLanes.Load(evenRow + odd + i));
            TLanes.Store(oddRow + i, TLanes.MultiplyAdd(TLanes.Load(vertical + odd + i), coarse, onVertical));
            TLanes.Store(evenRow + odd + i, TLanes.MultiplyAdd(TLanes.Load(horizontal + odd + i), TLanes.Load(above + i + 1), onHorizontal));
            TLanes.Store(evenRow + i, TLanes.Load(evenRow + i) + coarse);
        }

        layout.Wrap(oddRow);
        layout.Wrap(evenRow);
    }

    // The residual is the diagonal times the step that relaxation would take.
    [MethodImpl(Hot)]
    private readonly void Residual(int row, int parity, T* residual)
    {
        T* x = Iterate(row) + parity * layout.Odd, inverses = stencil.At(origin, row, Plane.Inverse) + parity * layout.Odd;
        Balance(row, parity, residual);
        for (nint i = 0; i < layout.Half; i += TLanes.Count)
        {
            TLanes inverse = TLanes.Load(inverses + i);
            TLanes.Store(residual + i, TLanes.WherePositive(inverse, (TLanes.Load(residual + i) - TLanes.Load(x + i)) / inverse));
        }
    }

    // The values at which the nodes of one colour would satisfy their equations.
    [MethodImpl(Hot)]
    private readonly void Balance(int row, int parity, T* values)
    {
        var nodes = new Stars<TLanes, T>(stencil, origin, row, parity);
        (int own, int west, int east) = layout.Offsets(parity);
        T* here = Iterate(row), b = here + layout.Length + own, above = Iterate(row + 1), below = Iterate(row - 1);
        T* w = here + west, e = here + east, n = above + own, s = below + own;
        T* nw = above + west, ne = above + east, sw = below + west, se = below + east;
        for (nint i = 0, half = layout.Half; i < half; i += TLanes.Count)
        {
            TLanes sum = TLanes.MultiplyAdd(nodes.West(i), TLanes.Load(w + i), TLanes.Load(b + i));
            sum = TLanes.MultiplyAdd(nodes.East(i), TLanes.Load(e + i), sum);
            sum = TLanes.MultiplyAdd(nodes.North(i), TLanes.Load(n + i), sum);
            sum = TLanes.MultiplyAdd(nodes.South(i), TLanes.Load(s + i), sum);
            if (nodes.NinePoint)
            {
                TLanes corners = nodes.NorthWest(i) * TLanes.Load(nw + i);
                corners = TLanes.MultiplyAdd(nodes.NorthEast(i), TLanes.Load(ne + i), corners);
                corners = TLanes.MultiplyAdd(nodes.SouthWest(i), TLanes.Load(sw + i), corners);
                sum += TLanes.MultiplyAdd(nodes.SouthEast(i), TLanes.Load(se + i), corners);
            }

            TLanes.Store(values + i, sum * nodes.Inverse(i));
        }
    }

    [MethodImpl(Hot)]
    private readonly void Multiply(T* a, T* b, T* product)
    {
        for (nint i = 0, half = layout.Half; i < half; i += TLanes.Count)
        {
            TLanes.Store(product + i, TLanes.Load(a + i) * TLanes.Load(b + i));
        }
    }

    // A row of the iterate; its right side follows it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* Iterate(int row) => ring + (uint)(row + 8 * depth) % (uint)depth * (nint)(2 * layout.Length);

    // The coarse values on an even row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* Coarse(int row) => plain + (2 + (row >> 1 & 1)) * layout.Length;
}
