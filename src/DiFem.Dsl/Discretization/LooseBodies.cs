using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// The bodies that no Dirichlet or Robin condition holds, on which u is known only up to a constant. Each is grounded
/// at one node. Its load is made to sum to zero, so nothing flows through that pin.
/// </summary>
internal sealed class LooseBodies
{
    private readonly Nodes nodes;
    private readonly BoundaryTerms terms;
    private readonly Contrast contrast;
    private readonly bool[] isLoose;

    public LooseBodies(Nodes nodes, Bodies bodies, BoundaryTerms terms, Contrast contrast)
    {
        this.nodes = nodes;
        this.terms = terms;
        this.contrast = contrast;
        Bodies = bodies;
        double[] held = new double[bodies.Count];
        for (int part = 0; part < terms.Parts.Length; part++)
        {
            held[bodies.Of(terms.Parts[part].Piece)] += terms.Stiffness[part] > 0 ? 1 : 0;
        }

        isLoose = Array.ConvertAll(bodies.Sum(held), parts => parts == 0);
        Any = isLoose.Contains(true);
    }

    public Bodies Bodies { get; }

    public bool Any { get; }

    /// <summary>The pieces of this process that are grounded.</summary>
    public List<Piece> Pinned { get; } = [];

    public bool this[int body] => isLoose[body];

    /// <summary>Refuses a mesh in several parts of which one is loose. Unlike a hole, that is rarely meant.</summary>
    public void RequireConnected(string problem)
    {
        if (Bodies.Count == 1 || !Any)
        {
            return;
        }

        int loose = Array.LastIndexOf(isLoose, true);
        int triangle = Enumerable.Range(0, nodes.Mesh.TriangleCount).First(triangle => Bodies.Of(triangle, 0) == loose);
        throw ProblemErrors.Problem(
            $"The part of the mesh around {nodes.Mesh.Shape(triangle).Centroid} is not joined to the rest and has no",
            $"Dirichlet or Robin condition, so {problem} does not determine u there.");
    }

    /// <summary>Grounds each loose body in its stiffest material, and on a plain triangle if it can.</summary>
    public void Pin(ReadOnlySpan<int> triangles, Formulas formulas, BlockList blocks)
    {
        if (!Any)
        {
            return;
        }

        Partition partition = nodes.Mesh.Partition;
        Dictionary<int, Offer> best = [];
        foreach (int triangle in triangles)
        {
            foreach (Piece piece in nodes.Cut.Pieces(triangle))
            {
                int body = Bodies.Of(piece);
                if (isLoose[body] && partition.Owns(triangle) && Merit(piece) > best.GetValueOrDefault(body).Merit)
                {
                    best[body] = new(body, Merit(piece), partition.Global(triangle), piece.Index);
                }
            }
        }

        foreach (IGrouping<int, Offer> offers in partition.Gather(best.Values.ToArray()).GroupBy(offer => offer.Body))
        {
            Offer chosen = offers.MaxBy(offer => offer.Merit);
            if (partition.Local(chosen.Triangle) is >= 0 and int triangle)
            {
                Piece piece = nodes.Cut.Piece(triangle, chosen.Piece);
                double conductance = contrast[piece.Material] * formulas.Weight(nodes.Mesh.Shape(triangle).Centroid);
                blocks.Link(NodeOf(piece), Nodes.Ground, conductance, default);
                Pinned.Add(piece);
            }
        }
    }

    /// <summary>
    /// Quadrature leaves balanced data a little out of balance. This takes each body's excess out through its boundary,
    /// in proportion to β, so that it does not cross a poor conductor.
    /// </summary>
    public void RemoveImbalance(double[] excess, Span<double> load)
    {
        Span<int> room = stackalloc int[FacetBasis.MaxCount];
        Span<double> weights = stackalloc double[FacetBasis.MaxCount];
        int[] parts = [.. Enumerable.Range(0, terms.Parts.Length)
            .Where(part => excess[Bodies.Of(terms.Parts[part].Piece)] != 0)];
        double[] totals = new double[Bodies.Count];
        foreach (int part in parts.Where(part => nodes.Mesh.Partition.Owns(terms.Parts[part].Piece.Triangle)))
        {
            Piece piece = terms.Parts[part].Piece;
            foreach (double weight in weights[..terms.Weights(part, room, weights).Length])
            {
                totals[Bodies.Of(piece)] += weight * contrast[piece.Material];
            }
        }

        totals = Bodies.Sum(totals);
        foreach (int part in parts)
        {
            Piece piece = terms.Parts[part].Piece;
            double density = excess[Bodies.Of(piece)] * (contrast[piece.Material] / totals[Bodies.Of(piece)]);
            Span<int> own = terms.Weights(part, room, weights);
            for (int i = 0; i < own.Length; i++)
            {
                load[own[i]] -= density * weights[i];
            }
        }
    }

    /// <summary>A sliver's nodes are loosely tied to the rest, so its β counts by its share of the triangle.</summary>
    private double Merit(in Piece piece)
    {
        const double BandPenalty = 0.5;
        if (nodes.Cut.IsPlain(piece.Triangle))
        {
            return contrast[piece.Material];
        }

        Triangle shape = nodes.Mesh.Shape(piece.Triangle);
        double share = Math.Max(nodes.Cut.Area(piece, shape) / shape.Area, 1e-30);
        return BandPenalty * share * contrast[piece.Material];
    }

    /// <summary>An unknown of a piece. That of its longest facet is the most firmly tied to it.</summary>
    private int NodeOf(in Piece piece)
    {
        Triangle shape = nodes.Mesh.Shape(piece.Triangle);
        Facet longest = nodes.Cut.Facets(piece, stackalloc Facet[3]).ToArray()
            .MaxBy(facet => facet.Normal(shape).Length);
        Span<int> own = new FacetBasis(nodes, piece, longest).Nodes(stackalloc int[FacetBasis.MaxCount]);
        return piece.IsPrimal && longest.IsOnEdge && longest.Stretch.From > 0 ? own[^1] : own[0];
    }

    private readonly record struct Offer(int Body, double Merit, long Triangle, int Piece);
}
