using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

/// <summary>
/// Builds one integral over an element, which is an origin and the offsets a, b … of its other corners. The names
/// are those of docs/method.md.
/// </summary>
internal sealed partial class ElementKernel
{
    private static readonly string[] CornerNames = ["a", "b", "c", "d"];
    private static readonly string[] ReferenceAxes = ["xi", "eta", "zeta"];

    private readonly Quantities quantities = new();
    private readonly Material material;
    private readonly Sampler sampler;
    private readonly ExprVector origin;

    /// <summary>The element, with its first corner moved to zero.</summary>
    private readonly Simplex element;

    public ElementKernel(Material material, Sampler sampler)
    {
        this.material = material;
        this.sampler = sampler;
        origin = quantities.Input(Space.Axes.Select(axis => axis + "0"));
        element = new(CornerNames.Take(Dimension).Select(InputVector).Prepend(ExprVector.Zero(Dimension)));
    }

    private Space Space => material.Space;

    private int Dimension => Space.Dimension;

    private string MeasureName => Dimension == 2 ? "area" : "volume";

    private static Output Least(IEnumerable<Tensor> betas)
    {
        var pivots = betas.Select(beta => beta.LeastPivot).Distinct();
        return new("least", pivots.Aggregate((least, pivot) => Expr.Apply(Op.Min, least, pivot)));
    }

    /// <summary>A number that tells apart several of a thing, or nothing if there is just one.</summary>
    private static string Number(int index, int count) => count == 1 ? "" : $"{index + 1}";

    private ExprVector InputVector(string name) => quantities.Input(Space.Axes.Select(axis => name + axis));

    private Expr Name(string name, Expr value) => quantities.Name(name, value);

    private ExprVector Name(string name, ExprVector value) =>
        quantities.Name([.. Space.VectorSuffixes.Select(suffix => name + suffix)], value);

    private Tensor Name(string name, Tensor value)
    {
        if (value.IsIsotropic)
        {
            return Tensor.Of(Name(name, value.XX), Dimension);
        }

        var entries = value.Entries.Zip(Space.TensorSuffixes, (entry, suffix) => Name(name + suffix, entry));
        return Tensor.Of(Expr.Tuple(entries), Dimension);
    }

    /// <summary>The offset of the point with these reference coordinates.</summary>
    private ExprVector OffsetOf(ExprVector reference) =>
        ExprVector.Sum(reference.Components.Select((coordinate, k) => coordinate * element.Corners[k + 1]));

    /// <summary>The points of the degree-2 rule on each part, in the order of its corners.</summary>
    private ExprVector[] RulePoints(Simplex[] parts) => [.. parts.SelectMany((part, index) =>
    {
        var common = Name("common" + Number(index, parts.Length), part.FarCoordinate * ExprVector.Sum(part.Corners));
        return part.Corners.Select(corner => common + part.Excess * corner);
    })];

    private ExprVector[] PointsAt(ExprVector[] offsets) =>
        [.. offsets.Select((offset, q) => Name("point" + Number(q, offsets.Length), origin + offset))];

    private Expr WeightAt(ExprVector[] points, int q) =>
        Name("ring" + Number(q, points.Length), Space.WeightAt(points[q]));

    private Expr[] SourceAt(ExprVector[] points)
    {
        var source = sampler.Of("Source", [new("f", material.Source?.Value ?? Expr.Zero)], isHot: true);
        return [.. points.Select((point, q) =>
            Name("f" + Number(q, points.Length), WeightAt(points, q) * source(point)[0]))];
    }

    private Tensor[] BetaAt(ExprVector[] points)
    {
        var beta = material.Beta;
        var coefficient = sampler.Of("Coefficient", Columns.OfCoefficient(material), isHot: true);
        return [.. points.Select((point, q) =>
        {
            var values = coefficient(point);
            var sample = Tensor.Of(beta.IsIsotropic ? values[0] : Expr.Tuple(values), Dimension);
            return Name($"beta{q + 1}", WeightAt(points, q) * sample);
        })];
    }

    /// <summary>Σ measure × the mean of the samples in each part.</summary>
    private Expr Integral(IReadOnlyList<Expr> measures, IEnumerable<Expr> samples)
    {
        var values = samples.ToList();
        if (values.Distinct().Count() == 1)
        {
            return values[0] * Name("total", Expr.Sum(measures));
        }

        int perPart = Dimension + 1;
        var sums = measures.Select((measure, part) => measure * Expr.Sum(values.GetRange(part * perPart, perPart)));
        return 1.0 / perPart * Expr.Sum(sums);
    }

    private Tensor Integral(IReadOnlyList<Expr> measures, Tensor[] samples) =>
        Tensor.Of(Dimension, (row, column) => Integral(measures, samples.Select(sample => sample[row, column])));
}
