using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// Gauss–Seidel on the sparse rows, a group at a time. A sliver ties the unknowns of one vertex far more tightly than
/// anything else does, so they must be solved together. A row reaches only the next planes, so even planes can be
/// swept at once, and then odd ones.
/// </summary>
[SkipLocalsInit]
internal sealed class BandSmoother
{
    // A pivot is kept above this share of its diagonal, which is as much as rounding can tell.
    private const double LeastPivot = 1e-14;

    private readonly LatticeOperator matrix;
    private readonly BandRows band;
    private readonly SolveContext context;
    private readonly double[] leaks;
    private readonly int[][] colours;

    // For each row its part of its group's LDLᵀ: the multipliers of the rows before it, and its reciprocal pivot.
    private readonly int[] factorStarts;
    private readonly double[] factors;
    private readonly int largestGroup;

    public BandSmoother(LatticeOperator matrix, SolveContext context)
    {
        this.matrix = matrix;
        this.context = context;
        band = matrix.Band;
        Dictionary<int, double> byNode = matrix.Leaks.ToDictionary(leak => leak.Node, leak => leak.Conductance);
        leaks = Array.ConvertAll(band.Nodes, node => byNode.GetValueOrDefault(node));
        factorStarts = new int[band.Count + 1];
        for (int row = 0, rank = 0; row < band.Count; row++)
        {
            rank = row > 0 && band.Homes[row] >= 0 && band.Homes[row] == band.Homes[row - 1] ? rank + 1 : 0;
            factorStarts[row + 1] = factorStarts[row] + rank + 1;
            largestGroup = Math.Max(largestGroup, rank + 1);
        }

        factors = new double[factorStarts[^1]];
        context.For(band.PlaneCount, Factor);

        // The last plane may lie next to the first, and the rows with no home lie next to all.
        int last = matrix.Lattice.Nz - 1;
        colours = [.. Enumerable.Range(0, band.PlaneCount)
            .Where(k => band.PlaneStarts[k + 1] > band.PlaneStarts[k])
            .GroupBy(k => k < last ? k % 2 : k - last + 2)
            .Select(planes => planes.ToArray())];
    }

    /// <summary>Needs the ghosts, and leaves them filled.</summary>
    public void Sweep(bool forward, double[] load, double[] x)
    {
        foreach (int[] planes in forward ? colours : Enumerable.Reverse(colours))
        {
            context.For(planes.Length, index => Sweep(planes[index], forward, load, x));
        }

        if (colours.Length > 0)
        {
            matrix.Lattice.FillGhosts(x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int k, bool forward, double[] load, double[] x)
    {
        Span<double> step = stackalloc double[largestGroup];
        (int start, int end) = (band.PlaneStarts[k], band.PlaneStarts[k + 1]);
        while (start < end)
        {
            int first = forward ? start : end - (factorStarts[end] - factorStarts[end - 1]);
            int count = forward ? band.GroupEnd(first) - first : end - first;
            Relax(first, step[..count], load, x);
            (start, end) = forward ? (start + count, end) : (start, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int first, Span<double> step, double[] load, double[] x)
    {
        for (int i = 0; i < step.Length; i++)
        {
            int row = first + i;
            int node = band.Nodes[row];
            double residual = load[node] + band.Inflow(row, x) - leaks[row] * x[node];
            residual += node < matrix.Lattice.Size ? matrix.StencilInflow(node, x) : 0;
            for (int j = 0; j < i; j++)
            {
                residual -= factors[factorStarts[row] + j] * step[j];
            }

            step[i] = residual;
        }

        for (int i = step.Length - 1; i >= 0; i--)
        {
            step[i] *= factors[factorStarts[first + i] + i];
            for (int j = i + 1; j < step.Length; j++)
            {
                step[i] -= factors[factorStarts[first + j] + i] * step[j];
            }

            x[band.Nodes[first + i]] += step[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int k)
    {
        for (int row = band.PlaneStarts[k]; row < band.PlaneStarts[k + 1]; row++)
        {
            Span<double> own = factors.AsSpan(factorStarts[row]..factorStarts[row + 1]);
            int first = row + 1 - own.Length;
            int node = band.Nodes[row];
            double diagonal = leaks[row] + (node < matrix.Lattice.Size ? matrix.StencilDiagonal(node) : 0);
            for (int entry = band.Starts[row]; entry < band.Starts[row + 1]; entry++)
            {
                diagonal += band.Values[entry];
                if (band.Nodes.AsSpan(first..row).IndexOf(band.Columns[entry]) is >= 0 and int earlier)
                {
                    own[earlier] = -band.Values[entry];
                }
            }

            // The entries become multipliers only once all of them have been reduced.
            double pivot = diagonal;
            for (int j = 0; j < own.Length - 1; j++)
            {
                own[j] -= Dense.Dot(own[..j], factors.AsSpan(factorStarts[first + j]));
            }

            for (int j = 0; j < own.Length - 1; j++)
            {
                double multiplier = own[j] * factors[factorStarts[first + j] + j];
                pivot -= multiplier * own[j];
                own[j] = multiplier;
            }

            own[^1] = diagonal > 0 ? 1 / Math.Max(pivot, LeastPivot * diagonal) : 0;
        }
    }
}
