using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Discretization.Boundaries;
using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>A <see cref="DiscreteField"/> as an <see cref="IField"/>.</summary>
internal sealed class FieldView(DiscreteField discrete) : IField
{
    // Up to this many triangles, the eye wants twice the divisions that determine a polynomial.
    private const int CoarseMesh = 2048;

    // A curve is drawn in about this many segments across the domain, and at most so many in one triangle.
    private const int SegmentsAcross = 150, MaxDivisions = 12;

    private readonly CutMesh cut = discrete.Cut;
    private readonly Lazy<double[]> shifts = new(() => ErrorIntegrals.ExactMeans(discrete));

    public Box Bounds => cut.Mesh.Bounds;

    public int ElementCount => cut.Mesh.TriangleCount;

    public int MaterialCount => discrete.Formulas.MaterialCount;

    public bool HasErrors => discrete.HasErrors;

    /// <summary>Works out what <see cref="Tessellate"/> would otherwise ask the other processes for.</summary>
    public void EvaluateTotals() => _ = HasErrors ? shifts.Value : null;

    public T[] ForRanges<T>(Func<int, int, T> task) => discrete.ForRanges(task);

    public void Tessellate(Range elements, bool withValues, Action<FieldPatch> visit)
    {
        bool coarse = ElementCount <= CoarseMesh && cut.Mesh.Partition == Partition.Whole;
        Tessellation cover = new(cut, cut.Order * (coarse ? 2 : 1));
        FieldPatch patch = new();
        for (int triangle = elements.Start.Value; triangle < elements.End.Value; triangle++)
        {
            Triangle shape = cut.Mesh.Shape(triangle);
            foreach (Piece piece in cut.Pieces(triangle))
            {
                cover.Cover(piece, shape);
                if (!cover.Triangles.IsEmpty)
                {
                    Fill(patch, piece, shape, cover, withValues);
                    visit(patch);
                }
            }
        }
    }

    public FieldRaster Raster(Box window, int width, int height) => new(discrete, window, width, height);

    public IEnumerable<Segment> Interfaces() =>
        InBand((piece, facet) => facet.Kind == FacetKind.Interface && piece.Material < facet.Beyond);

    public IEnumerable<Segment> Boundaries() =>
        Walls(site => !site.IsHole).Concat(InBand((_, facet) => facet.Kind == FacetKind.Hole));

    public IEnumerable<Segment> Boundary(string name) => cut.Mesh.BoundaryNames.TryGetValue(name, out int[]? edges)
        ? Walls(edges.Select(Site.Wall).ToHashSet().Contains)
        : InBand((_, facet) => facet.Kind == FacetKind.Hole && discrete.Formulas[facet.Beyond].Name == name);

    public IReadOnlyDictionary<int, double> MeanFluxes() => new Summaries(discrete).MeanFluxes();

    public CoefficientMeans MeanCoefficients() => CoefficientIntegrals.Means(discrete);

    private static Segment Straight(in Triangle shape, in Facet facet) =>
        new(shape.Origin + shape.Offset(facet.From), shape.Origin + shape.Offset(facet.To));

    private IEnumerable<Segment> Walls(Func<Site, bool> includes) => discrete.Terms.Parts
        .Where(part => includes(part.Site))
        .Select(part => Straight(cut.Mesh.Shape(part.Piece.Triangle), part.Facet));

    private void Fill(FieldPatch patch, in Piece piece, in Triangle shape, Tessellation cover, bool withValues)
    {
        patch.Material = piece.Material;
        patch.Triangles.Clear();
        patch.Triangles.AddRange(cover.Triangles);
        patch.Points.Clear();
        patch.Samples.Clear();
        foreach (Point offset in cover.Points)
        {
            patch.Points.Add(shape.Origin + offset);
        }

        if (!withValues)
        {
            return;
        }

        LocalSolution solution = discrete.Solution(piece);
        bool uniform = discrete.Formulas.IsUniform(piece.Material);
        SymmetricTensor beta = discrete.Coefficient(piece, shape, cover.Points[0]);
        double shift = HasErrors ? shifts.Value[discrete.Bodies.Of(piece)] : 0;
        foreach (Point offset in cover.Points)
        {
            (double value, Point gradient) = solution.At(offset);
            beta = uniform ? beta : discrete.Coefficient(piece, shape, offset);
            Point place = shape.Origin + offset;
            double exact = HasErrors ? discrete.Formulas.ExactNear(piece.Material, place, shape.Centroid) : 0;
            patch.Samples.Add((value, -beta.Times(gradient), value + shift - exact));
        }
    }

    private List<Segment> InBand(Func<Piece, Facet, bool> wanted)
    {
        List<Segment> segments = [];
        Tessellation cover = new(cut, Math.Clamp((int)(SegmentsAcross / Math.Sqrt(ElementCount)), 1, MaxDivisions));
        foreach (int triangle in cut.Mesh.Partition.Own(cut.Band))
        {
            Triangle shape = cut.Mesh.Shape(triangle);
            foreach (Piece piece in cut.Pieces(triangle))
            {
                foreach (Facet facet in cut.Facets(piece, []))
                {
                    if (wanted(piece, facet))
                    {
                        bool curved = facet.Edge == Facet.Curved;
                        segments.AddRange(curved ? cover.Curve(piece, shape) : [Straight(shape, facet)]);
                    }
                }
            }
        }

        return segments;
    }
}
