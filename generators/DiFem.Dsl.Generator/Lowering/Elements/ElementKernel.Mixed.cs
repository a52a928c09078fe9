using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

// The Raviart–Thomas element, in the basis of the unit vectors and the offset d from the centroid: the mass
// M = ∫β⁻¹, the first moment m = ∫β⁻¹d, the second moment J = ∫d·β⁻¹d, and the source F = ∫f.
internal sealed partial class ElementKernel
{
    public Routine Mixed() => Mixed(
        "The mass M = ∫β⁻¹, the moments m = ∫β⁻¹d and J = ∫d·β⁻¹d about the centroid, and the source F = ∫f.",
        [element],
        [Name(MeasureName, element.ReferenceMeasure * element.Determinant)],
        element.Centroid,
        spread: Tensor.Of(Expr.Zero, Dimension));

    /// <summary>The quadrilateral has the corners 0, a, b and c.</summary>
    public Routine CutMixed()
    {
        var c = InputVector("c");
        Simplex[] parts = [element, new(element.Corners[0], element.Corners[2], c)];
        Expr[] areas = [.. parts.Select((part, k) => Name($"area{k + 1}", part.ReferenceMeasure * part.Determinant))];
        var total = Name("total", areas[0] + areas[1]);
        var share = Name("share", Expr.Select(Expr.Apply(Op.Equal, areas[1], 0), 0, areas[1] / total));
        var step = Name("step", 1.0 / 3 * (c - element.Corners[1]));
        return Mixed(
            "The mass M, the moments m and J, and the source F, over a quadrilateral.",
            parts,
            areas,
            element.Centroid + share * step,
            spread: Name("reducedArea", areas[0] * share) * Tensor.Outer(step));
    }

    /// <summary><paramref name="spread"/> is the part of ∫d⊗d that comes from the parts' lying apart.</summary>
    private Routine Mixed(string summary, Simplex[] parts, Expr[] measures, ExprVector centroid, Tensor spread)
    {
        var offsets = RulePoints(parts);
        var points = PointsAt(offsets);
        var betas = BetaAt(points);
        Tensor[] inverses = [.. betas.Select((beta, q) => Name($"inverse{q + 1}", beta.Inverse()))];
        var (firstMoment, secondMoment) = inverses[0].Entries.Any(entry => entry.Varies)
            ? SampledMoments(measures, inverses, offsets, Name("centroid", centroid))
            : (ExprVector.Zero(Dimension), UniformSecondMoment(parts, measures, inverses[0], spread));
        return quantities.Build(
            summary,
            [
                .. Columns.Of("mass", Name("mass", Integral(measures, inverses)), Space),
                .. Columns.Of("firstMoment", firstMoment, Space),
                new("secondMoment", secondMoment),
                new("source", Integral(measures, SourceAt(points))),
                Least(betas),
            ]);
    }

    private (ExprVector First, Expr Second) SampledMoments(
        Expr[] measures, Tensor[] inverses, ExprVector[] offsets, ExprVector centroid)
    {
        ExprVector[] d = [.. offsets.Select((offset, q) => Name($"d{q + 1}", offset - centroid))];
        ExprVector[] fields = [.. d.Select((arm, q) => Name($"inverseD{q + 1}", inverses[q] * arm))];
        var first = Space.Axes.Select((_, axis) => Integral(measures, fields.Select(field => field[axis])));
        return (new(first), Integral(measures, fields.Select((field, q) => field.Dot(d[q]))));
    }

    private Expr UniformSecondMoment(Simplex[] parts, Expr[] measures, Tensor inverse, Tensor spread)
    {
        var moments = parts.Select((part, index) =>
        {
            string number = Number(index, parts.Length);
            var squares = part.Edges.Select(edge => Tensor.Outer(Name("edge" + number, edge)));
            var sum = squares.Aggregate((earlier, square) => earlier + square);
            var edgeSquares = Name("edgeSquares" + number, inverse.Contract(sum));
            return part.SecondMomentFactor * measures[index] * edgeSquares;
        });
        return Expr.Sum(moments) + Name("spread", inverse.Contract(spread));
    }
}
