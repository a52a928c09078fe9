using DiFem.Execution;

namespace DiFem.Discretization;

/// <summary>The right-hand sides of a system, and the residuals of its solutions.</summary>
internal sealed class Loads(DiscreteSystem system, SolveContext context)
{
    private readonly double[] load = system.Stencil?.Load ?? context.Rent<double>(system.Nodes.Count);
    private Point? loaded;
    private double[] excess = [];

    /// <summary>The worst of any loose body: the sum of its assembled load over the sum of the magnitudes.</summary>
    public double Imbalance { get; private set; }

    private bool MustBalance => system.Loose.Any && !system.Nodes.Mesh.IsPeriodic;

    /// <summary>The right-hand side, given a periodic cell's mean gradient or zero. It lasts until the next.</summary>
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
        if (MustBalance)
        {
            MeasureImbalance();
            system.Loose.RemoveImbalance(excess, load.AsSpan(system.Start));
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

        if (MustBalance)
        {
            system.Loose.RemoveImbalance(excess, atNodes);
        }
    }

    private void MeasureImbalance()
    {
        Bodies bodies = system.Loose.Bodies;
        double[] sums = new double[bodies.Count];
        double[] sizes = new double[bodies.Count];
        for (int slot = 0; slot < system.Start; slot++)
        {
            if (load[slot] != 0)
            {
                int body = bodies.Count == 1 ? 0 : bodies.Of(system.Stencil!.TriangleAt(slot), 0);
                sums[body] += load[slot];
                sizes[body] += Math.Abs(load[slot]);
            }
        }

        for (int node = system.Own.Start.Value; node < system.Own.End.Value; node++)
        {
            // Where a value jump meets a sliver, the band's loads hold large opposite pairs that are no measure.
            NodePlace place = system.Places[node];
            double term = load[system.Start + node];
            int body = bodies.Of(place.Triangle, place.Piece);
            sums[body] += term;
            sizes[body] += place.InBand ? 0 : Math.Abs(term);
        }

        excess = bodies.Sum(sums);
        sizes = bodies.Sum(sizes);
        for (int body = 0; body < bodies.Count; body++)
        {
            excess[body] = system.Loose[body] ? excess[body] : 0;
            Imbalance = Math.Max(Imbalance, excess[body] == 0 ? 0 : Math.Abs(excess[body]) / sizes[body]);
        }
    }
}
