using System.Runtime.CompilerServices;
using DiFem.Evaluation;

namespace DiFem.Discretization;

/// <summary>
/// The outward flux through each boundary edge, read off the discrete equations so that it is conservative. Where u is held, it
/// is the residual of the node's equation. A node between two held edges gives each its own gradient's flux, and shares the rest.
/// </summary>
internal static class BoundaryFluxes
{
    // A Robin condition this much firmer than the material is read as a reaction, since h (u − g) would lose its digits.
    private const double Firm = 1e3;

    public static double[] Compute(DiscreteSystem system, Formulas formulas, Contrast contrast, NodalValues values)
    {
        Nodes nodes = system.Nodes;
        double[] fluxes = new double[nodes.Mesh.BoundaryEdges.Count];
        bool IsHeld(int part) => system.Holds[part] > Firm * contrast[(Side)(part % 2)];

        List<(int Edge, int Node, double Length)> shares = [];
        Dictionary<int, (double Remainder, double Length)> reactions = [];
        bool anyUnknown = false;
        Span<int> buffer = stackalloc int[nodes.Order + 2];
        Span<double> basis = stackalloc double[nodes.Order + 1], estimates = stackalloc double[nodes.Order + 1];
        foreach (int tag in system.Terms.Parts().Where(IsHeld))
        {
            var part = new BoundaryPart(nodes, tag / 2, (Side)(tag % 2), buffer);
            double length = Estimate(part, system, formulas, values, basis, estimates);
            for (int i = 0; i < part.Nodes.Length; i++)
            {
                (double remainder, double total) = reactions.GetValueOrDefault(part.Nodes[i]);
                reactions[part.Nodes[i]] = (remainder - estimates[i], total + length);
                fluxes[tag / 2] += estimates[i];
                shares.Add((tag / 2, part.Nodes[i], length));
                anyUnknown |= part.Nodes[i] >= 0;
            }
        }

        foreach (BlockList list in system.Blocks)
        {
            foreach (Block block in list)
            {
                for (int i = 0; i < block.Size && (block.Tag == Block.Interior || !IsHeld(block.Tag)); i++)
                {
                    int node = block.Nodes[i];
                    if (block.Tag != Block.Interior && i < block.Size - 1)
                    {
                        fluxes[block.Tag / 2] -= block.Residual(i, values);
                    }

                    if ((node < 0 || anyUnknown) && reactions.TryGetValue(node, out (double Remainder, double Length) reaction))
                    {
                        reactions[node] = (reaction.Remainder + block.Residual(i, values), reaction.Length);
                    }
                }
            }
        }

        foreach ((int edge, int node, double length) in shares)
        {
            fluxes[edge] += reactions[node].Remainder * (length / reactions[node].Length);
        }

        return fluxes;
    }

    /// <summary>The flux of the element's own gradient against each basis function, where nodes are shared. Returns the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Estimate(
        in BoundaryPart part, DiscreteSystem system, Formulas formulas, NodalValues values, Span<double> basis, Span<double> estimates)
    {
        bool shared = part.Side == system.Nodes.Primal;
        Piece piece = shared ? system.Elements.Recover(part.Edge.Triangle, part.Side, values) : default;
        double length = 0;
        estimates.Clear();
        for (int q = 0; q < part.Count; q++)
        {
            (Point offset, double weight) = part.At(q, basis);
            length += weight;
            if (shared)
            {
                SymmetricTensor beta = formulas.CoefficientNear(part.Side, part.Shape.Origin + offset, part.Shape.Centroid);
                double flux = -beta.Times(piece.At(offset).Gradient).Dot(part.Normal);
                LinearAlgebra.Dense.AddScaled(weight * flux, basis, estimates);
            }
        }

        return length;
    }
}
