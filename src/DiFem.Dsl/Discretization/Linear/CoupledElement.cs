using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>
/// A <see cref="MixedElement"/> tied to the nodes. The trace on each face is u at its midpoint, as its
/// <see cref="FacetBasis"/> gives it, plus an offset from any jumps there.
/// </summary>
[SkipLocalsInit]
internal struct CoupledElement
{
    private const int MaxTerms = 3 * MixedElement.MaxFaces;

    private MixedElement element;
    private TermArray terms;
    private OffsetArray offsets;
    private int termCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CoupledElement(Nodes nodes, Formulas formulas, in Piece piece, in MixedIntegrals integrals)
    {
        CutMesh cut = nodes.Cut;
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        ReadOnlySpan<Facet> facets = cut.Facets(piece, stackalloc Facet[3]);
        element = new(integrals, cut.Area(piece, shape), cut.Centroid(piece, shape))
        {
            BordersIsland = facets.Length == 4 && VertexIsland.Borders(cut, piece),
        };
        foreach (ref readonly Facet facet in facets)
        {
            AddFace(nodes, formulas, piece, shape, facet);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Emit(BlockList blocks)
    {
        Span<int> nodes = stackalloc int[termCount];
        Span<Point> places = stackalloc Point[termCount];
        for (int i = 0; i < termCount; i++)
        {
            nodes[i] = terms[i].Node;
            places[i] = terms[i].Place;
        }

        int faces = element.FaceCount;
        Span<double> matrix = stackalloc double[faces * faces];
        Span<double> loads = stackalloc double[faces];
        element.Condense(matrix, loads);
        for (int f = 0; f < faces; f++)
        {
            for (int g = 0; g < faces; g++)
            {
                loads[f] -= matrix[f * faces + g] * (offsets[g] - offsets[f]);
            }
        }

        Block block = blocks.Add(nodes, places);
        for (int i = 0; i < termCount; i++)
        {
            (_, _, int face, double weight, double jumpLoad) = terms[i];
            block.Load[i] = jumpLoad + weight * loads[face];
            for (int j = 0; j < i; j++)
            {
                block[i, j] = weight * terms[j].Weight * matrix[face * faces + terms[j].Face];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly LocalSolution Recover(NodalValues values)
    {
        Span<double> traces = stackalloc double[element.FaceCount];
        offsets[..traces.Length].CopyTo(traces);
        Term first = terms[0];
        foreach (Term term in terms[..termCount])
        {
            traces[term.Face] += term.Weight * values.Rise(first.Node, term.Node, first.Place, term.Place);
        }

        LocalSolution solution = element.Recover(traces);
        solution.Raise(values[first.Node] + values.MeanGradient.Dot(first.Place));
        return solution;
    }

    /// <summary>The linear functions of a facet's nodes, at a point in reference coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weights(FacetNodes source, int edge, Point at, Span<double> weights)
    {
        ReadOnlySpan<double> barycentric = [1 - at.X - at.Y, at.X, at.Y];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = source == FacetNodes.Trace ? 1 : barycentric[VertexOf(source, edge, i)];
        }
    }

    /// <summary>The vertex of the triangle at which a primal node of a facet lies.</summary>
    private static int VertexOf(FacetNodes source, int edge, int node) =>
        source == FacetNodes.Triangle ? node : (edge + 1 - node) % 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFace(Nodes nodes, Formulas formulas, in Piece piece, in Triangle shape, in Facet facet)
    {
        FacetBasis basis = new(nodes, piece, facet);
        Span<int> own = basis.Nodes(stackalloc int[3]);
        Span<double> weights = stackalloc double[own.Length];
        Span<double> jumpLoads = [0, 0, 0];
        Point normal = facet.Normal(shape);
        Point middle = facet.Middle(shape);
        double offset = 0;
        double resistance = 0;
        if (basis.Contact(formulas, piece.Material) is { } contact)
        {
            foreach (double t in Gauss.Of(2).Points)
            {
                Point at = facet.From + t * (facet.To - facet.From);
                Jumps jumps = JumpsAt(formulas, contact, piece.Material, shape.Origin + shape.Offset(at), normal);
                offset += jumps.TraceOffset / 2;
                resistance += jumps.Resistance / (2 * normal.Length);
                Weights(basis.Source, facet.Edge, at, weights);
                LinearAlgebra.Dense.AddScaled(-normal.Length / 2 * jumps.Flux, weights, jumpLoads);
            }
        }

        Weights(basis.Source, facet.Edge, 0.5 * (facet.From + facet.To), weights);
        Point tracePlace = nodes.IsOnConductor(facet) ? nodes.ConductorPlace - shape.Origin : middle;
        for (int i = 0; i < own.Length; i++)
        {
            Point place = basis.Source == FacetNodes.Trace ? tracePlace : shape[VertexOf(basis.Source, facet.Edge, i)];
            terms[termCount++] = new(own[i], place, element.FaceCount, weights[i], jumpLoads[i]);
        }

        offsets[element.FaceCount] = offset;
        element.AddFace(middle, normal, resistance);
    }

    private static Jumps JumpsAt(Formulas formulas, in Contact contact, int material, Point place, Point normal) =>
        formulas.Interface(contact, material, place, normal.Unit).Weighted(formulas.Weight(place));

    /// <summary>A node's weight in a face's trace, and its load from the flux jump.</summary>
    private readonly record struct Term(int Node, Point Place, int Face, double Weight, double JumpLoad);

    [InlineArray(MaxTerms)]
    private struct TermArray
    {
        private Term element;
    }

    [InlineArray(MixedElement.MaxFaces)]
    private struct OffsetArray
    {
        private double element;
    }
}
