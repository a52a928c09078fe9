using DiFem.LinearAlgebra;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// The unknowns that span ranks: the potentials of floating conductors. A rank has a copy of each for its own cells,
/// and one for its neighbours'. In a solution the copies are equal, and in a residual the own ones add up.
/// </summary>
internal sealed class SharedNodes
{
    private readonly StripPartition partition;
    private readonly (int Node, int Unknown, bool IsOwn)[] copies;

    // For each unknown, the whole diagonal entry and this rank's share of it.
    private readonly double[] diagonals, shares;

    public SharedNodes(UnknownKey[] keys, SparseMatrix matrix, StripPartition partition)
    {
        this.partition = partition;
        int[] nodes = [.. Enumerable.Range(0, keys.Length).Where(node => keys[node].IsShared)];
        int[] slots = [.. partition.Gather(Array.ConvertAll(nodes, node => keys[node].Slot)).Distinct().Order()];
        copies = Array.ConvertAll(nodes, node =>
            (node, Array.BinarySearch(slots, keys[node].Slot), partition.Owns(keys[node])));

        shares = new double[slots.Length];
        foreach ((int node, int unknown, bool isOwn) in copies)
        {
            shares[unknown] += isOwn ? matrix.Diagonal(node) : 0;
        }

        diagonals = Sum(shares);
        shares = [.. shares.Zip(diagonals, (own, whole) => own / whole)];
    }

    /// <summary>Gives every copy the weighted mean of the own ones.</summary>
    public void Spread(double[] values)
    {
        double[] means = Sum([.. Parts(values, withOthers: false).Zip(shares, (value, share) => value * share)]);
        foreach ((int node, int unknown, _) in copies)
        {
            values[node] = means[unknown];
        }
    }

    /// <summary>The transpose of <see cref="Spread"/>, on the own copies or on all.</summary>
    public void Merge(double[] residual, bool withOthers)
    {
        double[] sums = Sum(Parts(residual, withOthers));
        foreach ((int node, int unknown, bool isOwn) in copies)
        {
            residual[node] = isOwn ? shares[unknown] * sums[unknown] : 0;
        }
    }

    /// <summary>Adds a Jacobi step, in place of the smoothing that no rank can do alone.</summary>
    public void Relax(double[] residual, double[] correction)
    {
        double[] sums = Sum(Parts(residual, withOthers: false));
        foreach ((int node, int unknown, _) in copies)
        {
            correction[node] += sums[unknown] / diagonals[unknown];
        }
    }

    private double[] Parts(double[] values, bool withOthers)
    {
        double[] parts = new double[shares.Length];
        foreach ((int node, int unknown, bool isOwn) in copies)
        {
            parts[unknown] += isOwn || withOthers ? values[node] : 0;
        }

        return parts;
    }

    private double[] Sum(double[] parts)
    {
        double[] all = parts.Length == 0 ? [] : partition.Gather(parts);
        double[] sums = new double[parts.Length];
        for (int k = 0; k < all.Length; k++)
        {
            sums[k % sums.Length] += all[k];
        }

        return sums;
    }
}
