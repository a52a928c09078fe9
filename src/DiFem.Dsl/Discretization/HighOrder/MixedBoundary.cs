using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.HighOrder;

/// <summary>Quadrature round a mixed piece, with the nodes that give u at each point. One thread's buffer.</summary>
internal sealed class MixedBoundary
{
    private readonly List<double> functions = [];

    // Facets that share their nodes share a run of the block.
    private readonly List<(FacetNodes Source, int Key, int First)> runs = [];

    public List<int> Nodes { get; } = [];

    public List<Point> Places { get; } = [];

    public List<Sample> Samples { get; } = [];

    /// <summary>The runs of trace nodes, each with the length that it spans.</summary>
    public List<(int First, double Length)> Traces { get; } = [];

    /// <summary>Where the triangle's own primal nodes start, if the piece uses them.</summary>
    public int? PrimalNodes { get; private set; }

    /// <summary>The value of each function of a sample's run there.</summary>
    public ReadOnlySpan<double> Basis(in Sample sample) =>
        CollectionsMarshal.AsSpan(functions).Slice(sample.BasisStart, sample.Count);

    public void Gather(Nodes nodes, Formulas formulas, in Piece piece, in Triangle shape)
    {
        Clear();
        ReadOnlySpan<Facet> facets = nodes.Cut.Facets(piece, stackalloc Facet[3]);
        Span<double> values = stackalloc double[FacetBasis.MaxCount];
        foreach (ref readonly Facet facet in facets)
        {
            FacetBasis basis = new(nodes, piece, facet);
            FacetRule rule = new(nodes.Cut, piece, shape, facets, facet);
            (int first, int count) = AddNodes(basis, rule, shape, facet);
            Contact? contact = basis.Contact(formulas, piece.Material);
            for (int q = 0; q < rule.Count; q++)
            {
                FacetPoint point = rule[q];
                Point place = shape.Origin + point.Offset;
                Jumps jumps = default;
                if (contact is not null)
                {
                    Jumps declared = formulas.Interface(contact.Value, piece.Material, place, point.Normal.Unit);
                    jumps = declared.Weighted(formulas.Weight(place));
                }

                basis.At(shape, point, values);
                Samples.Add(new(point.Offset, point.Normal, first, count, functions.Count, jumps, !facet.IsOnEdge));
                functions.AddRange(values[..count]);
            }
        }
    }

    private void Clear()
    {
        Nodes.Clear();
        Places.Clear();
        Samples.Clear();
        Traces.Clear();
        functions.Clear();
        runs.Clear();
        PrimalNodes = null;
    }

    private (int First, int Count) AddNodes(in FacetBasis basis, in FacetRule rule, in Triangle shape, in Facet facet)
    {
        Span<int> own = basis.Nodes(stackalloc int[FacetBasis.MaxCount]);
        int key = basis.Source == FacetNodes.Trace ? facet.Slot : facet.Edge;
        foreach ((FacetNodes source, int otherKey, int start) in runs)
        {
            if (source == basis.Source && otherKey == key)
            {
                return (start, own.Length);
            }
        }

        int first = Nodes.Count;
        runs.Add((basis.Source, key, first));
        Nodes.AddRange(own);
        for (int m = 0; m < own.Length; m++)
        {
            Places.Add(basis.Place(shape, rule, m));
        }

        if (basis.Source == FacetNodes.Trace)
        {
            Traces.Add((first, rule.TraceLength));
        }

        PrimalNodes = basis.Source == FacetNodes.Triangle ? first : PrimalNodes;
        return (first, own.Length);
    }

    /// <summary>A quadrature point.</summary>
    /// <param name="Offset">Its place.</param>
    /// <param name="Normal">Its outward normal times its weight.</param>
    /// <param name="First">The first of the run of nodes whose functions do not vanish there.</param>
    /// <param name="Count">The length of that run.</param>
    /// <param name="BasisStart">Where their values are kept.</param>
    /// <param name="Jumps">The conditions that the piece imposes there.</param>
    /// <param name="IsInner">Whether it is inside the triangle.</param>
    public readonly record struct Sample(
        Point Offset, Point Normal, int First, int Count, int BasisStart, Jumps Jumps, bool IsInner);
}
