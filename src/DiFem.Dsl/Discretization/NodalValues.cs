using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;

namespace DiFem.Discretization;

/// <summary>A solved value for each node.</summary>
/// <param name="Nodes">The numbering.</param>
/// <param name="Unknowns">The solution of the linear system.</param>
/// <param name="Start">Where node 0 is in it.</param>
/// <param name="MeanGradient">In a periodic cell, the gradient that is imposed on top of the periodic values.</param>
/// <param name="Low">What rounding left out of each unknown, if the contrast is so high that it matters.</param>
internal sealed record NodalValues(Nodes Nodes, double[] Unknowns, int Start, Point MeanGradient, double[]? Low = null)
{
    public double this[int node] => node < 0 ? Nodes.Fixed[~node] : Unknowns[Start + node];

    /// <summary>What to add to the nodal values of an element with this origin to get u there.</summary>
    public double Level(Point origin) => Nodes.Level + MeanGradient.Dot(origin);

    /// <summary>
    /// How much u rises from one node to another, a step away. Every gradient and flux must come from this: in a good
    /// conductor, the rise can be far below the last bit of either value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rise(int from, int to, Point step = default) => RiseBetweenSlots(Slot(from), Slot(to), step);

    /// <summary>
    /// The same between two places in an element. Rounding their difference would give the element a rise that no
    /// nodal values have, and its softest modes would amplify that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rise(int from, int to, Point start, Point end)
    {
        if (Low is null)
        {
            return Rise(from, to, end - start);
        }

        (double first, double firstError) = SplitVector.ExactSum(this[from], MeanGradient.Dot(start));
        (double second, double secondError) = SplitVector.ExactSum(this[to], MeanGradient.Dot(end));
        return second - first + (secondError - firstError) + (LowAt(Slot(to)) - LowAt(Slot(from)));
    }

    /// <summary>A node's place in <see cref="Unknowns"/>. A fixed node keeps its negative number.</summary>
    public int Slot(int node) => node < 0 ? node : Start + node;

    /// <summary>The rise between places in <see cref="Unknowns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RiseBetweenSlots(int from, int to, Point step)
    {
        double rise = HighAt(to) - HighAt(from) + MeanGradient.Dot(step);
        return Low is null ? rise : rise + (LowAt(to) - LowAt(from));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HighAt(int slot) => slot < 0 ? Nodes.Fixed[~slot] : Unknowns[slot];

    private double LowAt(int slot) => slot < 0 ? 0 : Low![slot];
}
