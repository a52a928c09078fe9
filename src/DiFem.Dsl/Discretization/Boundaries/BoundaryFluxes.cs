using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Discretization.Boundaries;

/// <summary>
/// The outward flux through each boundary part, read off the discrete equations so that it is conservative. Where u is
/// held, it is the residual of the node's equation: its reaction. A node between two held parts gives each its own
/// gradient's flux, and shares the rest by length.
/// </summary>
internal sealed class BoundaryFluxes(DiscreteSystem system, Formulas formulas, Contrast contrast, NodalValues values)
{
    // A Robin condition this much firmer than the material is read as a reaction: h (u − g) would lose its digits.
    private const double Firm = 1e3;

    private readonly BoundaryTerms terms = system.Terms;
    private readonly double[] fluxes = new double[system.Terms.Parts.Length];
    private readonly List<(int Part, int Node, double Length)> claims = [];

    // What is left of each held node's reaction, and the length of the parts that claim it.
    private readonly Dictionary<int, (double Remainder, double Length)> reactions = [];

    /// <summary>The flux through each part. Those of conductors are left at zero: only their sum is of use.</summary>
    public double[] Compute()
    {
        for (int part = 0; part < fluxes.Length; part++)
        {
            if (IsHeld(part))
            {
                Claim(part);
            }
        }

        bool anyUnknown = claims.Exists(claim => claim.Node >= 0);
        foreach (BlockList list in system.Blocks)
        {
            foreach (Block block in list)
            {
                if (block.Tag == Block.Interior || !IsHeld(block.Tag))
                {
                    AddResiduals(block, anyUnknown);
                }
            }
        }

        foreach ((int part, int node, double length) in claims)
        {
            fluxes[part] += reactions[node].Remainder * (length / reactions[node].Length);
        }

        return fluxes;
    }

    private bool IsHeld(int part)
    {
        Piece piece = terms.Parts[part].Piece;
        Triangle shape = system.Nodes.Mesh.Shape(piece.Triangle);
        double weight = formulas.Problem.IsAxisymmetric ? formulas.Weight(shape.Centroid) : 1;
        return terms.Stiffness[part] > Firm * weight * contrast[piece.Material];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddResiduals(Block block, bool anyUnknown)
    {
        for (int i = 0; i < block.Size; i++)
        {
            int node = block.Nodes[i];
            if (block.Tag != Block.Interior && i < block.Size - 1)
            {
                fluxes[block.Tag] -= block.Residual(i, values);
            }

            if ((node < 0 || anyUnknown) && reactions.TryGetValue(node, out (double Remainder, double Length) reaction))
            {
                reactions[node] = (reaction.Remainder + block.Residual(i, values), reaction.Length);
            }
        }
    }

    /// <summary>Gives a part the flux of its own gradient against each function, where nodes are shared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Claim(int index)
    {
        BoundaryPart part = terms.Parts[index];
        Triangle shape = system.Nodes.Mesh.Shape(part.Piece.Triangle);
        FacetRule rule = part.Rule(system.Nodes.Cut, shape);
        FacetBasis basis = new(system.Nodes, part.Piece, part.Facet);
        Span<int> nodes = basis.Nodes(stackalloc int[FacetBasis.MaxCount]);
        Span<double> functions = stackalloc double[nodes.Length];
        Span<double> estimates = stackalloc double[nodes.Length];
        LocalSolution solution = part.Piece.IsPrimal ? system.Elements.Recover(part.Piece, values) : default;
        double length = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            FacetPoint point = rule[q];
            length += point.Normal.Length;
            if (part.Piece.IsPrimal)
            {
                Point place = shape.Origin + point.Offset;
                SymmetricTensor beta = formulas.CoefficientNear(part.Material, place, shape.Centroid);
                Point gradient = solution.At(point.Offset).Gradient;
                double outflow = -formulas.Weight(place) * beta.Times(gradient).Dot(point.Normal);
                basis.At(shape, point, functions);
                LinearAlgebra.Dense.AddScaled(outflow, functions, estimates);
            }
        }

        if (length == 0)
        {
            return;
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            (double remainder, double total) = reactions.GetValueOrDefault(nodes[i]);
            reactions[nodes[i]] = (remainder - estimates[i], total + length);
            fluxes[index] += estimates[i];
            claims.Add((index, nodes[i], length));
        }
    }
}
