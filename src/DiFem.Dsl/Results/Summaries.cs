using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Discretization.Boundaries;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Results;

/// <summary>The integral of u over some places, and its extremes there.</summary>
internal readonly record struct Tally(
    double Measure, double Integral, (double Value, Point Place) Min, (double Value, Point Place) Max)
{
    public static Tally Empty => new(0, 0, (double.PositiveInfinity, default), (double.NegativeInfinity, default));

    public FieldSummary Summary => Measure > 0 || Min.Value <= Max.Value
        ? new(Measure, Measure > 0 ? Integral / Measure : (Min.Value + Max.Value) / 2, Min.Value, Max.Value)
        : new(0, double.NaN, double.NaN, double.NaN);

    public static Tally operator +(Tally a, Tally b) => new(
        a.Measure + b.Measure,
        a.Integral + b.Integral,
        b.Min.Value < a.Min.Value ? b.Min : a.Min,
        b.Max.Value > a.Max.Value ? b.Max : a.Max);

    /// <summary>A value that counts towards the extremes, and with its weight towards the mean.</summary>
    public static Tally Of(double value, Point place, double weight = 0) =>
        new(weight, weight * value, (value, place), (value, place));
}

/// <summary>
/// Sums up u over a material or a boundary. The extremes are those at the quadrature points and on a lattice with
/// twice the order's divisions; at order 1, at the corners, or the middles of the facets of a mixed piece in the band.
/// </summary>
internal sealed class Summaries(DiscreteField field)
{
    private readonly CutMesh cut = field.Cut;
    private readonly int divisions = field.Cut.Order == 1 ? 1 : 2 * field.Cut.Order;

    public Tally OverMaterial(int material) => Everywhere(field.ForRanges((start, end) =>
    {
        Tessellation cover = new(cut, divisions);
        Tally tally = Tally.Empty;
        for (int triangle = start; triangle < end; triangle++)
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                tally += piece.Material == material ? Over(piece, cover) : Tally.Empty;
            }
        }

        return tally;
    }));

    public Tally OverBoundary(Func<Site, bool> includes)
    {
        BoundaryPart[] parts = field.Terms.Parts;
        return Everywhere(Enumerable.Range(0, parts.Length)
            .Where(part => includes(parts[part].Site) && field.Mesh.Partition.Owns(parts[part].Piece.Triangle))
            .Select(Over));
    }

    /// <summary>The mean of |β∇u| over each material that takes up any of the mesh.</summary>
    public Dictionary<int, double> MeanFluxes() => field.Integrate(piece => piece.Material, FluxIntegral)
        .Where(entry => field.Measure(entry.Key) > 0)
        .ToDictionary(entry => entry.Key, entry => entry.Value / field.Measure(entry.Key));

    private double FluxIntegral(in Piece piece, in Triangle shape, AreaRule rule)
    {
        LocalSolution solution = field.Solution(piece);
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            Point flux = field.Coefficient(piece, shape, rule.Points[q]).Times(solution.At(rule.Points[q]).Gradient);
            sum += rule.Weights[q] * double.Hypot(flux.X, flux.Y);
        }

        return sum;
    }

    private Tally Everywhere(IEnumerable<Tally> own) =>
        field.Mesh.Partition.Gather(own.Aggregate(Tally.Empty, (a, b) => a + b)).Aggregate((a, b) => a + b);

    private Tally Over(in Piece piece, Tessellation cover)
    {
        Triangle shape = field.Mesh.Shape(piece.Triangle);
        LocalSolution solution = field.Solution(piece);
        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = field.Rule(piece, shape, points, stackalloc double[CutMesh.MaxRulePoints]);
        Tally tally = Tally.Empty;
        for (int q = 0; q < rule.Count; q++)
        {
            tally += Tally.Of(solution.At(rule.Points[q]).Value, shape.Origin + rule.Points[q], rule.Weights[q]);
        }

        if (cut.Order == 1 && piece.IsMixed && !cut.IsPlain(piece.Triangle))
        {
            return OnFacets(piece, shape, solution) with { Measure = tally.Measure, Integral = tally.Integral };
        }

        cover.Cover(piece, shape);
        foreach (Point offset in cover.Points)
        {
            tally += Tally.Of(solution.At(offset).Value, shape.Origin + offset);
        }

        return tally;
    }

    /// <summary>
    /// A mixed piece knows u by its facets' means. At the corner of a shape, its own corners overshoot by a good share
    /// of the whole range of u.
    /// </summary>
    private Tally OnFacets(in Piece piece, in Triangle shape, in LocalSolution solution)
    {
        Tally tally = Tally.Empty;
        foreach (Facet facet in cut.Facets(piece, []))
        {
            ReadOnlySpan<double> shares = facet.Kind == FacetKind.Wall ? [0, 0.5, 1] : [0.5];
            foreach (double share in shares)
            {
                Point offset = shape.Offset(facet.From + share * (facet.To - facet.From));
                tally += Tally.Of(solution.At(offset).Value, shape.Origin + offset);
            }
        }

        return tally;
    }

    /// <summary>Where u is given or constant, the nodes have it exactly, and a mixed piece only nearly.</summary>
    private Tally Over(int index)
    {
        BoundaryPart part = field.Terms.Parts[index];
        Triangle shape = field.Mesh.Shape(part.Piece.Triangle);
        FacetRule rule = part.Rule(cut, shape);
        bool isPrescribed = field.Terms.Kind(index) is ConditionKind.Dirichlet or ConditionKind.Floating;
        bool fromNodes = part.Piece.IsMixed && isPrescribed && field.IsNodal;
        LocalSolution solution = fromNodes ? default : field.Solution(part.Piece);
        Tally tally = Tally.Empty;
        for (int q = 0; q < rule.Count; q++)
        {
            Point place = shape.Origin + rule[q].Offset;
            double value = fromNodes ? Trace(part, shape, rule, rule[q]) : solution.At(rule[q].Offset).Value;
            tally += Tally.Of(value, place, rule[q].Normal.Length * field.Formulas.Weight(place));
        }

        if (fromNodes || part.Facet.Edge == Facet.Curved)
        {
            return tally;
        }

        for (int k = 0; k <= divisions; k++)
        {
            Point offset = shape.Offset(part.Facet.From + (double)k / divisions * (part.Facet.To - part.Facet.From));
            tally += Tally.Of(solution.At(offset).Value, shape.Origin + offset);
        }

        return tally;
    }

    private double Trace(in BoundaryPart part, in Triangle shape, in FacetRule rule, in FacetPoint point)
    {
        NodalValues values = field.Values;
        FacetBasis basis = new(values.Nodes, part.Piece, part.Facet);
        Span<int> nodes = basis.Nodes(stackalloc int[FacetBasis.MaxCount]);
        Span<double> functions = stackalloc double[nodes.Length];
        basis.At(shape, point, functions);
        Point firstPlace = shape.Origin + basis.Place(shape, rule, 0);
        double value = values[nodes[0]] + values.Level(firstPlace) + field.Shift(part.Piece);
        for (int m = 1; m < nodes.Length; m++)
        {
            value += functions[m] * values.Rise(nodes[0], nodes[m]);
        }

        return value;
    }
}
