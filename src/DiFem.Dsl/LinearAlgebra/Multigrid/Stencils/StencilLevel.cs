using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// One level of the V-cycle, as two passes over memory. Each pass pulls rows through every stage of smoothing and
/// transfer while they are in cache. The way up repeats the smoothing of the way down, which costs less than storing
/// it. A task recomputes the few rows it needs beyond its own, so the split into tasks has no effect on the result.
/// </summary>
internal sealed unsafe class StencilLevel<TLanes, T> : IPreconditioner
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Before and after the correction. A second sweep works from cache, and saves a quarter of the iterations, or half
    // on stretched cells.
    private const int Sweeps = 2;

    // The rows in flight on the way up: each sweep trails the one before it by two.
    private const int AscentDepth = 4 * Sweeps + 3;

    // The way down has half as many sweeps, and holds one more row for the restriction.
    private const int DescentDepth = 2 * Sweeps + 4;

    // Enough work to outweigh the cost of starting a task, and of the rows that it recomputes.
    private const int FewestNodesPerTask = 1 << 16, FewestRowsPerTask = 32;

    // How far the residual may exceed the sample that it was scaled by, and still leave single precision room for the
    // solution.
    private const double Headroom = 1e10;

    private readonly Stencil<TLanes, T> stencil;
    private readonly RepeatedCoefficients<TLanes, T> repeats;
    private readonly GridAxis x, y;
    private readonly double? operatorScale;
    private readonly IPreconditioner coarser;
    private readonly SolveContext context;
    private readonly double[] coarseResidual, coarseCorrection, peaks;
    private readonly AlignedBuffer<T>[] scratch;
    private readonly int rowsPerTask;

    /// <summary>The finest level is told what its operator was scaled by, and scales each residual too.</summary>
    public StencilLevel(
        Stencil<TLanes, T> stencil,
        GridAxis x,
        GridAxis y,
        double? operatorScale,
        IPreconditioner coarser,
        SolveContext context)
    {
        this.stencil = stencil;
        this.x = x;
        this.y = y;
        this.operatorScale = operatorScale;
        this.coarser = coarser;
        this.context = context;
        repeats = new(stencil, context);
        int rowPairs = (stencil.Rows + 1) / 2;
        int nodes = stencil.Columns * stencil.Rows;
        int worthwhile = Math.Min(nodes / FewestNodesPerTask, stencil.Rows / FewestRowsPerTask);
        int tasks = Math.Clamp(worthwhile, 1, context.Threads);
        rowsPerTask = 2 * ((rowPairs + tasks - 1) / tasks);
        coarseResidual = context.RentUninitialized<double>(stencil.Layout.Half * rowPairs);
        coarseCorrection = context.RentUninitialized<double>(stencil.Layout.Half * rowPairs);
        peaks = new double[tasks];
        scratch = new AlignedBuffer<T>[tasks];
        for (int task = 0; task < tasks; task++)
        {
            scratch[task] = new(RowWindow<TLanes, T>.ScratchLength(stencil, AscentDepth), context);
        }
    }

    public void Apply(double[] residual, double[] correction)
    {
        double scale = 1;
        if (operatorScale is null)
        {
            Descend(residual, scale);
        }
        else
        {
            scale = DescendScaled(residual);
        }

        coarser.Apply(coarseResidual, coarseCorrection);
        context.ForRanges(stencil.Rows, rowsPerTask, (first, end) => Ascend(residual, scale, correction, first, end));
    }

    // Returns the scale. A sample nearly always gives a good one, and spares a pass over the whole residual.
    private double DescendScaled(double[] residual)
    {
        int size = x.Count * y.Count;
        double sample = Magnitudes.Sample(residual, size);
        if (sample != 0)
        {
            double guess = Magnitudes.Normaliser(sample);
            Descend(residual, guess);
            bool overflows = peaks.Max() > Headroom;
            if (!overflows)
            {
                return guess;
            }
        }

        double scale = Magnitudes.Normaliser(Magnitudes.Of(residual, size, context).Largest);
        Descend(residual, scale);
        return scale;
    }

    private void Descend(double[] residual, double scale)
    {
        context.ForRanges(stencil.Rows, rowsPerTask, (first, end) => Descend(residual, scale, first, end));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(double[] residual, double scale, int first, int end)
    {
        fixed (T* origin = stencil, buffer = scratch[first / rowsPerTask])
        fixed (int* offsetOrigin = repeats)
        {
            var window = new RowWindow<TLanes, T>(stencil, origin, repeats, offsetOrigin, buffer, DescentDepth);

            // Rows enter in pairs, from the odd row `lead`, and the last stage works `lag` rows behind.
            int lag = 2 * Sweeps;
            for (int lead = first - lag - 3; lead - lag - 1 < end; lead += 2)
            {
                Enter(ref window, residual, scale, lead);
                if (operatorScale is not null)
                {
                    window.Measure(lead);
                    window.Measure(lead + 1);
                }

                PlanPrefetch(ref window, origin, lead + 2, residual);
                Presmooth(ref window, lead, lag + 1, first);
                int odd = lead - lag;
                if (odd >= first - 1)
                {
                    window.Relax(odd, 1);
                    window.GatherVertical(odd);
                }

                if (odd > first)
                {
                    window.Restrict(odd - 1, coarseResidual);
                }
            }

            peaks[first / rowsPerTask] = window.Peak;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(double[] residual, double scale, double[] correction, int first, int end)
    {
        fixed (T* origin = stencil, buffer = scratch[first / rowsPerTask])
        fixed (int* offsetOrigin = repeats)
        {
            var window = new RowWindow<TLanes, T>(stencil, origin, repeats, offsetOrigin, buffer, AscentDepth);
            int lag = 4 * Sweeps;
            for (int lead = first - lag - 3; lead - lag < end; lead += 2)
            {
                Enter(ref window, residual, scale, lead);
                PlanPrefetch(ref window, origin, lead + 2, residual);
                PrefetchRows(ref window, coarseCorrection, (lead + 3) / 2 - Sweeps, stencil.Layout.Half, rows: 1);
                PrefetchRows(ref window, correction, y.IndexOn(lead - lag + 1) - 1, x.Count, rows: 2);
                Presmooth(ref window, lead, lag, first);
                int odd = lead - 2 * Sweeps;
                if (odd >= first - 2 * Sweeps - 3)
                {
                    window.Prolong(odd, coarseCorrection);
                }

                // The colours in reverse. Relaxing the centres first is what interpolates them.
                for (int reach = 2 * Sweeps; reach > 0 && odd >= first - reach - 1; odd -= 2, reach -= 2)
                {
                    window.Relax(odd, 1);
                    window.Relax(odd - 1, 0);
                    window.Relax(odd - 1, 1);
                    window.Relax(odd - 2, 0);
                }

                for (int row = Math.Max(first, lead - lag); row <= Math.Min(end - 1, lead - lag + 1); row++)
                {
                    window.Write(row, x, y.IndexOn(row), (operatorScale ?? 1) / scale, correction);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(ref RowWindow<TLanes, T> window, double[] residual, double scale, int lead)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        for (int row = lead; row <= lead + 1; row++)
        {
            int line = stencil.Resolve(row);
            window.Read(row, x, line < 0 ? -1 : y.IndexOn(line), scale, residual);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchRows(ref RowWindow<TLanes, T> window, double[] values, int row, int columns, int rows)
    {
        if (row >= 0 && (long)row * columns < values.Length)
        {
            window.Ahead.Add(Unsafe.AsPointer(ref values[row * columns]), rows * columns * sizeof(double));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlanPrefetch(ref RowWindow<TLanes, T> window, T* origin, int lead, double[] residual)
    {
        window.Ahead.Clear();
        if (repeats.IsVaried(lead))
        {
            window.Ahead.Add(stencil.At(origin, lead - 1, default), 2 * stencil.RowLength * sizeof(T));
        }
        else
        {
            repeats.FetchOriginals(origin, lead - 1);
            repeats.FetchOriginals(origin, lead);
        }

        PrefetchRows(ref window, residual, y.IndexOn(lead + 1) - 1, x.Count, rows: 2);
    }

    // Four-colour Gauss–Seidel from zero: vertical edges, horizontal edges, coarse nodes, centres. On five points it is
    // red–black. The last centres are left to the caller.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Presmooth(ref RowWindow<TLanes, T> window, int lead, int reach, int first)
    {
        // A row is smoothed only if the task's own rows depend on it, and each sweep reaches two rows less far.
        for (int sweep = 0, odd = lead; sweep < Sweeps && odd >= first - reach - 3; sweep++, odd -= 2, reach -= 2)
        {
            if (sweep > 0)
            {
                window.Relax(odd, 1);
            }

            window.Relax(odd, 0, fromZero: sweep == 0);
            window.Relax(odd - 1, 1, fromZero: sweep == 0 && !stencil.NinePoint);
            window.Relax(odd - 1, 0);
        }
    }
}
