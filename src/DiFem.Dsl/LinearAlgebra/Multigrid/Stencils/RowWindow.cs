using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// The last few rows of a level's right side and iterate, and the steps of the cycle on one row. Row indices may run
/// past the grid. Centres need no weights: they are relaxed last before restriction, so have no residual, and first
/// after prolongation.
/// </summary>
internal unsafe struct RowWindow<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // One row in plain order, the residual on horizontal edges, and two for the coarse rows on either side of an odd
    // row.
    private const int SpareRows = 4;

    // Row indices start a little below zero. Adding this many turns of the ring makes any index positive.
    private const int TurnsBeforeZero = 8;

    private readonly Stencil<TLanes, T> stencil;
    private readonly RowLayout<TLanes, T> layout;
    private readonly T* origin, plain, ring;
    private readonly RepeatedCoefficients<TLanes, T> repeats;
    private readonly int* offsetOrigin;
    private readonly int depth;
    private TLanes peak;

    public Lookahead Ahead;

    public RowWindow(
        Stencil<TLanes, T> stencil,
        T* origin,
        RepeatedCoefficients<TLanes, T> repeats,
        int* offsetOrigin,
        T* scratch,
        int depth)
    {
        this.stencil = stencil;
        this.depth = depth;
        layout = stencil.Layout;
        this.repeats = repeats;
        this.offsetOrigin = offsetOrigin;
        this.origin = origin;
        plain = scratch;
        ring = scratch + SpareRows * layout.Length;
        new Span<T>(scratch, ScratchLength(stencil, depth)).Clear();
    }

    /// <summary>
    /// A bound on the right side measured so far, infinite if that is beyond the root of the precision's range.
    /// </summary>
    public readonly double Peak => Math.Sqrt(double.CreateTruncating(TLanes.Sum(peak)));

    public static int ScratchLength(Stencil<TLanes, T> stencil, int depth) =>
        (SpareRows + 2 * depth) * stencil.Layout.Length;

    /// <summary>Brings in a row. Its right side is the grid's row <paramref name="index"/>, or zero for −1.</summary>
    [MethodImpl(Hot)]
    public void Read(int row, GridAxis axis, int index, double scale, double[] residual)
    {
        T* x = Iterate(row);
        T* b = x + layout.Length;

        // Red–black smoothing sets every node before it reads it.
        if (stencil.NinePoint)
        {
            new Span<T>(x, layout.Length).Clear();
        }

        if (index < 0)
        {
            new Span<T>(b, layout.Length).Clear();
            return;
        }

        RowLayout<TLanes, T>.Read(residual, index, axis, scale, plain);
        layout.Split(plain, b);
    }

    /// <summary>Counts a row's right side towards the <see cref="Peak"/>.</summary>
    [MethodImpl(Hot)]
    public void Measure(int row)
    {
        T* b = Iterate(row) + layout.Length;
        TLanes largest = peak;
        for (nint i = 0, odd = layout.Odd; i < odd; i += TLanes.Count)
        {
            TLanes left = TLanes.Load(b + i), right = TLanes.Load(b + odd + i);
            largest = TLanes.Max(largest, TLanes.MultiplyAdd(left, left, right * right));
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
    public void Relax(int row, int parity, bool fromZero = false)
    {
        T* x = Iterate(row);
        T* own = x + parity * layout.Odd;
        if (fromZero)
        {
            Multiply(row, stencil.At(origin, row, Plane.Inverse) + parity * layout.Odd, own + layout.Length, own);
        }
        else
        {
            Balance(row, parity, own);
        }

        layout.Wrap(x);
    }

    /// <summary>Sends the residual of an odd row's vertical edges to the coarse rows below and above it.</summary>
    [MethodImpl(Hot)]
    public void GatherVertical(int row)
    {
        T* weights = stencil.At(origin, row, Plane.Weights);
        T* below = Coarse(row - 1), above = Coarse(row + 1);
        Residual(row, 0, plain);
        int* offset = Offsets(row);
        for (nint i = 0, odd = layout.Odd; i < layout.Half; i += TLanes.Count, offset++)
        {
            TLanes residual = TLanes.Load(plain + i);
            TLanes lowerWeight = TLanes.Load(weights + *offset);
            TLanes.Store(below + i, TLanes.MultiplyAdd(lowerWeight, residual, TLanes.Load(below + i)));
            TLanes.Store(above + i, TLanes.Load(weights + odd + *offset) * residual);
        }
    }

    /// <summary>Completes the coarse residual on an even row, once both its neighbours are gathered.</summary>
    [MethodImpl(Hot)]
    public void Restrict(int row, double[] coarseResidual)
    {
        T* weights = stencil.At(origin, row, Plane.Weights);
        T* sum = Coarse(row);
        T* eastward = plain + layout.Length + layout.Odd;
        Residual(row, 1, plain);
        Multiply(row, weights + layout.Odd, plain, eastward);
        eastward[-1] = stencil.Periodic ? eastward[layout.Half - 1] : T.Zero;
        int* offset = Offsets(row);
        for (nint i = 0; i < layout.Half; i += TLanes.Count, offset++)
        {
            TLanes rest = TLanes.Load(sum + i) + TLanes.Load(eastward + i - 1);
            TLanes.Store(sum + i, TLanes.MultiplyAdd(TLanes.Load(weights + *offset), TLanes.Load(plain + i), rest));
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
        T* below = Coarse(row - 1), above = Coarse(row + 1);
        T* oddRow = Iterate(row), evenRow = Iterate(row + 1);
        int half = layout.Half, odd = layout.Odd;
        int line = stencil.Resolve(row + 1);
        if (line < 0)
        {
            new Span<T>(above, odd).Clear();
        }
        else
        {
            RowLayout<TLanes, T>.Narrow(coarseCorrection.AsSpan(line / 2 * half, half), 1, above);
            above[half] = stencil.Periodic ? above[0] : T.Zero;
        }

        T* oddWeights = stencil.At(origin, row, Plane.Weights);
        T* evenWeights = stencil.At(origin, row + 1, Plane.Weights);
        int* oddOffset = Offsets(row), evenOffset = Offsets(row + 1);
        for (nint i = 0; i < half; i += TLanes.Count, oddOffset++, evenOffset++)
        {
            TLanes coarse = TLanes.Load(above + i);
            AddInterpolated(oddRow + i, oddWeights + *oddOffset, odd, TLanes.Load(below + i), coarse);
            AddInterpolated(evenRow + odd + i, evenWeights + *evenOffset, odd, coarse, TLanes.Load(above + i + 1));
            TLanes.Store(evenRow + i, TLanes.Load(evenRow + i) + coarse);
        }

        layout.Wrap(oddRow);
        layout.Wrap(evenRow);
    }

    // Corrects the nodes in the middle of coarse edges, from the values at the edges' lower and upper ends.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddInterpolated(T* nodes, T* weights, int toUpperWeights, TLanes lower, TLanes upper)
    {
        TLanes sum = TLanes.MultiplyAdd(TLanes.Load(weights), lower, TLanes.Load(nodes));
        TLanes.Store(nodes, TLanes.MultiplyAdd(TLanes.Load(weights + toUpperWeights), upper, sum));
    }

    // The residual is the diagonal times the step that relaxation would take.
    [MethodImpl(Hot)]
    private void Residual(int row, int parity, T* residual)
    {
        T* x = Iterate(row) + parity * layout.Odd;
        T* inverses = stencil.At(origin, row, Plane.Inverse) + parity * layout.Odd;
        Balance(row, parity, residual);
        int* offset = Offsets(row);
        for (nint i = 0; i < layout.Half; i += TLanes.Count, offset++)
        {
            TLanes inverse = TLanes.Load(inverses + *offset);
            TLanes step = TLanes.Load(residual + i) - TLanes.Load(x + i);
            TLanes.Store(residual + i, TLanes.WherePositive(inverse, step / inverse));
        }
    }

    // The values at which the nodes of one colour would satisfy their equations.
    [MethodImpl(Hot)]
    private void Balance(int row, int parity, T* values)
    {
        (int own, int west) = layout.Offsets(parity);
        T* here = Iterate(row);
        var colour = new Colour<TLanes, T>
        {
            Nodes = new(stencil, origin, row, parity),
            Offsets = Offsets(row),
            Count = layout.Half,
            Load = here + layout.Length + own,
            West = here + west,
            North = Iterate(row + 1) + own,
            South = Iterate(row - 1) + own,
            ToWest = west - own,
        };
        byte* ahead = Ahead.Take(Lookahead.Pace * sizeof(T) * layout.Half);
        if (stencil.NinePoint)
        {
            colour.BalanceNine(values, ahead);
        }
        else
        {
            colour.BalanceFive(values, ahead);
        }
    }

    [MethodImpl(Hot)]
    private readonly void Multiply(int row, T* coefficients, T* values, T* product)
    {
        int* offset = Offsets(row);
        for (nint i = 0, half = layout.Half; i < half; i += TLanes.Count, offset++)
        {
            TLanes.Store(product + i, TLanes.Load(coefficients + *offset) * TLanes.Load(values + i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int* Offsets(int row) => repeats.Of(offsetOrigin, row);

    // A row of the iterate; its right side follows it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* Iterate(int row)
    {
        uint slot = (uint)(row + TurnsBeforeZero * depth) % (uint)depth;
        return ring + slot * (nint)(2 * layout.Length);
    }

    // The coarse values on an even row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* Coarse(int row) => plain + (2 + ((row >> 1) & 1)) * layout.Length;
}
