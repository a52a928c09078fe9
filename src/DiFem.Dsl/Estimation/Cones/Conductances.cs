using DiFem.LinearAlgebra;

namespace DiFem.Estimation.Cones;

/// <summary>
/// A small network with a conductance between every two nodes. It has no diagonal, so a constant has no energy however
/// much is eliminated from it.
/// </summary>
internal sealed class Conductances(int size)
{
    // Below the diagonal, row by row.
    private readonly double[] entries = new double[size * (size - 1) / 2];

    /// <summary>The nodes that have not been eliminated, which are the first.</summary>
    public int Count { get; private set; } = size;

    private int Size { get; } = size;

    public double this[int i, int j] => i > j ? Row(i)[j] : Row(j)[i];

    public void Add(int i, int j, double conductance)
    {
        if (i != j)
        {
            Row(Math.Max(i, j))[Math.Min(i, j)] += conductance;
        }
    }

    /// <summary>Adds another network, given where each of its nodes goes.</summary>
    public Conductances With(Conductances other, Func<int, int> nodeOf)
    {
        int[] nodes = [.. Enumerable.Range(0, other.Count).Select(nodeOf)];
        for (int i = 1; i < nodes.Length; i++)
        {
            Span<double> row = other.Row(i);
            for (int j = 0; j < i; j++)
            {
                Add(nodes[i], nodes[j], row[j]);
            }
        }

        return this;
    }

    /// <summary>Replaces each of the later nodes by the conductances that it makes between its neighbours.</summary>
    public Conductances Keep(int count)
    {
        for (; Count > count; Count--)
        {
            Span<double> star = Row(Count - 1);
            double total = Sum(star);
            for (int i = 1; i < star.Length; i++)
            {
                if (star[i] != 0)
                {
                    Dense.AddScaled(star[i] / total, star[..i], Row(i));
                }
            }
        }

        return this;
    }

    /// <summary>Given the values of the kept nodes, those of all that there were.</summary>
    public double[] Extend(ReadOnlySpan<double> kept)
    {
        double[] values = [.. kept, .. new double[Size - Count]];
        for (int node = Count; node < Size; node++)
        {
            values[node] = Dense.Dot(Row(node), values.AsSpan(0, node)) / Sum(Row(node));
        }

        return values;
    }

    /// <summary>The flux σ·n at each node, for which the network has the given values.</summary>
    public double[] Fluxes(double[] values)
    {
        double[] fluxes = new double[Count];
        for (int i = 1; i < Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double flux = this[i, j] * (values[i] - values[j]);
                fluxes[i] += flux;
                fluxes[j] -= flux;
            }
        }

        return fluxes;
    }

    /// <summary>The bilinear form of the energy.</summary>
    public double Energy(double[] u, double[] v)
    {
        double sum = 0;
        for (int i = 1; i < Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                sum += this[i, j] * (u[i] - u[j]) * (v[i] - v[j]);
            }
        }

        return sum;
    }

    private static double Sum(ReadOnlySpan<double> row)
    {
        double sum = 0;
        foreach (double entry in row)
        {
            sum += entry;
        }

        return sum;
    }

    private Span<double> Row(int node) => entries.AsSpan(node * (node - 1) / 2, node);
}
