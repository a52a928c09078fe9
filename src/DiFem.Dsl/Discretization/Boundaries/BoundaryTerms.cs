using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Boundaries;

/// <summary>
/// The Neumann and Robin conditions, and the flux that conductors give off. A boundary block's tag is the index of its
/// part, and its last node holds the ambient value.
/// </summary>
internal sealed class BoundaryTerms(Nodes nodes, Formulas formulas, BoundaryMap boundary, BoundaryPart[] parts)
{
    public BoundaryPart[] Parts => parts;

    /// <summary>How firmly each part is tied to a given value: ∫h, or infinity for a Dirichlet condition.</summary>
    public double[] Stiffness { get; } = new double[parts.Length];

    /// <summary>The total flux that each conductor gives off, by hole.</summary>
    public Dictionary<int, double> ConductorFluxes { get; } = [];

    public ConditionKind Kind(int part) => boundary.Kind(parts[part].Site, parts[part].Material);

    public void Assemble(BlockList blocks)
    {
        (double Stiffness, double Ambient) firmest = default;
        for (int part = 0; part < parts.Length; part++)
        {
            double ambient = 0;
            if (Kind(part) == ConditionKind.Dirichlet)
            {
                Stiffness[part] = double.PositiveInfinity;
            }
            else if (Kind(part) != ConditionKind.Floating
                && !boundary.IsInsulated(parts[part].Site, parts[part].Material))
            {
                ambient = AddNatural(part, blocks);
            }

            if (Stiffness[part] > firmest.Stiffness)
            {
                firmest = (Stiffness[part], ambient);
            }
        }

        // With no Dirichlet value to measure u from, the firmest Robin wall gives one.
        firmest = nodes.Mesh.Partition.Gather(firmest).MaxBy(wall => wall.Stiffness);
        if (double.IsFinite(firmest.Stiffness))
        {
            nodes.MoveLevel(firmest.Ambient);
        }

        AddConductors(blocks);
    }

    /// <summary>Writes the integral of each of a part's functions, and gives its nodes.</summary>
    public Span<int> Weights(int part, Span<int> room, Span<double> weights)
    {
        Triangle shape = nodes.Mesh.Shape(parts[part].Piece.Triangle);
        FacetRule rule = parts[part].Rule(nodes.Cut, shape);
        FacetBasis basis = new(nodes, parts[part].Piece, parts[part].Facet);
        Span<int> own = basis.Nodes(room);
        Span<double> values = stackalloc double[own.Length];
        weights.Clear();
        for (int q = 0; q < rule.Count; q++)
        {
            basis.At(shape, rule[q], values);
            double weight = rule[q].Normal.Length * formulas.Weight(shape.Origin + rule[q].Offset);
            LinearAlgebra.Dense.AddScaled(weight, values, weights);
        }

        return own;
    }

    /// <summary>Adds ⟨g, v⟩, or ⟨h u, v⟩ and ⟨h g, v⟩. Gives the ambient value of a Robin condition.</summary>
    private double AddNatural(int index, BlockList blocks)
    {
        BoundaryPart part = parts[index];
        Triangle shape = nodes.Mesh.Shape(part.Piece.Triangle);
        FacetRule rule = part.Rule(nodes.Cut, shape);
        FacetBasis basis = new(nodes, part.Piece, part.Facet);
        Span<int> room = stackalloc int[FacetBasis.MaxCount + 1];
        int count = basis.Nodes(room).Length;

        // Leaving the ambient value in the load would add its rounding to the flux.
        bool isRobin = Kind(index) == ConditionKind.Robin && rule.Count > 0;
        double ambient = isRobin ? DataAt(part, shape, rule[0]).Data : 0;
        room[count] = isRobin ? nodes.Fix(ambient) : Nodes.Ground;
        Block block = blocks.Add(room[..(count + 1)], [], index);
        Span<double> values = stackalloc double[count];
        for (int q = 0; q < rule.Count; q++)
        {
            FacetPoint point = rule[q];
            basis.At(shape, point, values);
            double weight = point.Normal.Length * formulas.Weight(shape.Origin + point.Offset);
            (double data, double transfer) = DataAt(part, shape, point);
            double inflow = isRobin ? transfer * (data - ambient) : data;
            Stiffness[index] += weight * transfer;
            for (int i = 0; i < count; i++)
            {
                block.Load[i] += weight * values[i] * inflow;
                block[i, count] -= weight * transfer * values[i];
                for (int j = 0; j < i; j++)
                {
                    block[i, j] += weight * transfer * values[i] * values[j];
                }
            }
        }

        return ambient;
    }

    private (double Data, double Transfer) DataAt(in BoundaryPart part, in Triangle shape, in FacetPoint point) =>
        boundary.At(part.Site, part.Material, shape.Origin + point.Offset, point.Normal.Unit);

    /// <summary>Loads each conductor's node with its flux, on the process that has the first of its parts.</summary>
    private void AddConductors(BlockList blocks)
    {
        if (!nodes.Cut.MayHaveHoles)
        {
            return;
        }

        Partition partition = nodes.Mesh.Partition;
        var offers = parts
            .Where(part => nodes.IsOnConductor(part.Facet) && partition.Owns(part.Piece.Triangle))
            .DistinctBy(part => part.Site)
            .Select(part => (Hole: part.Site.Index, partition.Global(part.Piece.Triangle), FluxOf(part)));
        var firstOffers = partition.Gather(offers.ToArray()).DistinctBy(offer => offer.Hole);
        foreach ((int hole, long triangle, double flux) in firstOffers)
        {
            ConductorFluxes[hole] = flux;
            int local = partition.Local(triangle);
            if (flux != 0 && partition.Owns(local))
            {
                blocks.Link(nodes.OfConductor(hole, local), Nodes.Ground, 0, default).Load[0] = flux;
            }
        }
    }

    private double FluxOf(BoundaryPart part) =>
        boundary.At(part.Site, part.Material, nodes.Mesh.Shape(part.Piece.Triangle).Centroid, new(1, 0)).Data;
}
