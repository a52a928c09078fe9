using DiFem.Execution;

namespace DiFem.Discretization;

/// <summary>The right-hand sides of a system, and the residuals of its solutions.</summary>
internal sealed class Loads(DiscreteSystem system, Contrast contrast, SolveContext context)
{
    private readonly double[] load = system.Stencil?.Load ?? context.Rent<double>(system.Nodes.Count);
    private Point? loaded;
    private double excess;

    /// <summary>If floating, the sum of the load before it was drained, over the sum of its magnitudes.</summary>
    public double Imbalance { get; private set; }

    private bool Drains => system.IsFloating && !system.Nodes.Mesh.IsPeriodic;

    /// <summary>The right-hand side for a periodic cell's mean gradient, or else zero. It lasts until the next.</summary>
    public double[] For(Point gradient)
    {
        if (loaded == gradient)
        {
            return load;
        }

        loaded = gradient;
        if (gradient != default)
        {
            Array.Clear(load);
            system.Stencil?.AddLoads(gradient, load);
        }

        SparseAssembly.AddLoads(system.Blocks, system.Nodes.Fixed, gradient, load.AsSpan(system.Start));
        if (Drains)
        {
            MeasureImbalance();
            system.Terms.Drain(excess, contrast, load.AsSpan(system.Start));
        }

        return load;
    }

    /// <summary>
    /// The load less the operator's product, summed from the rises between nodes. The given values take part in those,
    /// so it keeps the digits that the load and the product each lose.
    /// </summary>
    public void Residual(NodalValues values, double[] residual)
    {
        if (system.Stencil is null)
        {
            Array.Clear(residual);
        }
        else
        {
            system.Stencil.Residual(values, residual);
        }

        Span<double> atNodes = residual.AsSpan(system.Start);
        foreach (BlockList list in system.Blocks)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (Block block in list)
            {
                for (int i = 0; i < block.Size; i++)
                {
                    if (block.Nodes[i] >= 0)
                    {
                        atNodes[block.Nodes[i]] += block.Residual(i, values);
                    }
                }
            }
        }

        if (Drains)
        {
            system.Terms.Drain(excess, contrast, atNodes);
        }
    }

    private void MeasureImbalance()
    {
        double sum = 0;
        double size = 0;
        foreach (double term in load.AsSpan(0, system.Start))
        {
            sum += term;
            size += Math.Abs(term);
        }

        for (int node = system.Own.Start.Value; node < system.Own.End.Value; node++)
        {
            // Where a value jump meets a sliver, the band's loads hold large opposite pairs that are no measure.
            double term = load[system.Start + node];
            sum += term;
            size += system.Places[node].InBand ? 0 : Math.Abs(term);
        }

        Partition partition = system.Nodes.Mesh.Partition;
        excess = partition.Sum(sum);
        size = partition.Sum(size);
        Imbalance = excess == 0 ? 0 : Math.Abs(excess) / size;
    }
}
