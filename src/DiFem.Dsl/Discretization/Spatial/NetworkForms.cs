using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Lattices;

namespace DiFem.Discretization.Spatial;

/// <summary>A network's values in one load case.</summary>
/// <param name="Values">At each node: u, less the linear function that a periodic cell imposes.</param>
/// <param name="Axis">In a periodic cell, the axis along which u has a unit mean gradient; otherwise −1.</param>
internal readonly record struct NetworkState(SplitVector Values, int Axis)
{
    /// <summary>How much the values rise from one node to another, with none of their digits lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rise(int from, int to, double imposed)
    {
        double rise = Values.High[to] - Values.High[from] + imposed;
        return Values.Low is { } low ? rise + (low[to] - low[from]) : rise;
    }

    /// <summary>How far a node is above a value.</summary>
    public double Above(int node, double value) => Values.High[node] - value + (Values.Low?[node] ?? 0);
}

/// <summary>The residual and the energy of a network, from differences alone.</summary>
internal sealed class NetworkForms(Network network, Point3 period, SolveContext context)
{
    private readonly Lattice lattice = network.Lattice;
    private readonly BandRows band = network.Band;

    // By axis: the length of each edge, after that of the edge into the first node; and each sparse node's place.
    private readonly double[]?[] steps = new double[3][];
    private readonly double[]?[] places = new double[3][];

    /// <summary>Sets what flows into each node from the others.</summary>
    public void Inflows(NetworkState state, double[] inflows)
    {
        Prepare(state);
        Array.Clear(inflows, 0, network.Size);
        context.For(band.PlaneCount, k => Inflows(k, state, inflows));
    }

    /// <summary>The bilinear form of two states, without the ties. Its error is the product of theirs.</summary>
    public double Energy(NetworkState first, NetworkState second)
    {
        Prepare(first);
        Prepare(second);
        double[] sums = new double[band.PlaneCount];
        context.For(sums.Length, k => sums[k] = Energy(k, first, second));
        return sums.Sum();
    }

    /// <summary>Fills a state's ghosts.</summary>
    public void Prepare(NetworkState state)
    {
        lattice.FillGhosts(state.Values.High);
        if (state.Values.Low is { } low)
        {
            lattice.FillGhosts(low);
        }

        if (state.Axis < 0 || steps[state.Axis] is not null)
        {
            return;
        }

        double[] along = network.Places[state.Axis];
        double seam = along[0] + period[state.Axis] - along[lattice.Count(state.Axis) - 1];
        IEnumerable<double> inner = along.Zip(along.Skip(1), (a, b) => b - a).Take(lattice.Count(state.Axis) - 1);
        steps[state.Axis] = [seam, .. inner, seam];
        double[] byNode = places[state.Axis] = new double[band.Count == 0 ? 0 : network.Size];
        for (int row = 0; row < band.Count; row++)
        {
            byNode[band.Nodes[row]] = band.Homes[row] < 0 ? 0 : network.PlaceOf(band.Homes[row])[state.Axis];
        }
    }

    /// <summary>
    /// What a mean gradient adds along the edge that leaves the node with a given index along an axis.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Imposed(in NetworkState state, int axis, int index) =>
        state.Axis == axis ? steps[axis]![index + 1] : 0;

    /// <summary>
    /// The same between two sparse nodes. A conductor reaches no seam, and has its place at the origin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ImposedBetween(in NetworkState state, int from, int to)
    {
        if (state.Axis < 0)
        {
            return 0;
        }

        double way = places[state.Axis]![to] - places[state.Axis]![from];
        bool wraps = 2 * Math.Abs(way) > period[state.Axis] && Math.Max(from, to) < network.FirstConductor;
        return wraps ? way - Math.CopySign(period[state.Axis], way) : way;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inflows(int k, NetworkState state, double[] inflows)
    {
        for (int line = 0; k < lattice.Nz && line < 3 * lattice.Ny; line++)
        {
            (int j, int axis) = Math.DivRem(line, 3);
            (double[] edges, int stride) = (network.Edges[axis], lattice.Stride(axis));
            for (int i = 0, node = lattice.Index(0, j, k); i < lattice.Nx; i++, node++)
            {
                int index = axis == 0 ? i : axis == 1 ? j : k;
                inflows[node] += edges[node] * state.Rise(node, node + stride, Imposed(state, axis, index))
                    - edges[node - stride] * state.Rise(node - stride, node, Imposed(state, axis, index - 1));
            }
        }

        for (int row = band.PlaneStarts[k]; row < band.PlaneStarts[k + 1]; row++)
        {
            int node = band.Nodes[row];
            for (int entry = band.Starts[row]; entry < band.Starts[row + 1]; entry++)
            {
                int other = band.Columns[entry];
                inflows[node] += band.Values[entry] * state.Rise(node, other, ImposedBetween(state, node, other));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(int k, NetworkState first, NetworkState second)
    {
        double sum = 0;
        for (int line = 0; k < lattice.Nz && line < 3 * lattice.Ny; line++)
        {
            (int j, int axis) = Math.DivRem(line, 3);
            (double[] edges, int stride) = (network.Edges[axis], lattice.Stride(axis));
            for (int i = 0, node = lattice.Index(0, j, k); i < lattice.Nx; i++, node++)
            {
                int index = axis == 0 ? i : axis == 1 ? j : k;
                sum += edges[node] * first.Rise(node, node + stride, Imposed(first, axis, index))
                    * second.Rise(node, node + stride, Imposed(second, axis, index));
            }
        }

        for (int row = band.PlaneStarts[k]; row < band.PlaneStarts[k + 1]; row++)
        {
            int node = band.Nodes[row];
            for (int entry = band.Starts[row]; entry < band.Starts[row + 1] && band.Columns[entry] < node; entry++)
            {
                int other = band.Columns[entry];
                sum += band.Values[entry] * first.Rise(node, other, ImposedBetween(first, node, other))
                    * second.Rise(node, other, ImposedBetween(second, node, other));
            }
        }

        return sum;
    }
}
