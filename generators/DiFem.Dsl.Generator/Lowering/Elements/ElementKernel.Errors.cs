using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

// The integrals that take a rule of higher degree.
internal sealed partial class ElementKernel
{
    private static readonly string[] ErrorNames = ["error", "gradientError", "norm", "gradientNorm", "rawError"];

    /// <summary>Radon's rule of degree 5: the centroid, and two orbits of points (t, t, 1 − 2t).</summary>
    private static readonly (ExprVector Point, double Weight)[] Radon =
    [
        (new(1.0 / 3, 1.0 / 3), 9.0 / 40),
        .. Orbit((6 - Math.Sqrt(15)) / 21, (155 - Math.Sqrt(15)) / 1200),
        .. Orbit((6 + Math.Sqrt(15)) / 21, (155 + Math.Sqrt(15)) / 1200),
    ];

    /// <summary>The discrete solution is v + g·d + d·hd/2 at the offset d, and before post-processing raw.</summary>
    public Routine Errors()
    {
        var v = quantities.Input("v");
        var g = InputVector("g");
        var entries = quantities.Input(Space.TensorSuffixes.Select(suffix => "h" + suffix));
        var hessian = Tensor.Of(Expr.Tuple(entries.Components), Dimension);
        var raw = quantities.Input("raw");
        ExprVector[] offsets = [.. Radon.Select((rule, q) => Name($"d{q + 1}", OffsetOf(rule.Point)))];
        var points = PointsAt(offsets);
        var exact = sampler.Of("Exact", Columns.OfExact(material), isHot: false);
        Expr[][] squares = [.. points.Select((_, q) => Squares(q))];
        var measure = Name(MeasureName, element.ReferenceMeasure * element.Determinant);
        var orbits = Enumerable.Range(0, Radon.Length).GroupBy(q => Radon[q].Weight);
        return quantities.Build(
            "The squared errors of a quadratic, and the squared norms of the exact solution, by Radon's seven points.",
            [.. ErrorNames.Select((name, k) => new Output(name, measure * Mean(name, k)))]);

        Expr[] Squares(int q)
        {
            var sample = exact(points[q]);
            var u = Name($"u{q + 1}", sample[0]);
            var gradient = Name($"gradient{q + 1}", new ExprVector(sample.Skip(1)));
            var bend = Name($"bend{q + 1}", hessian * offsets[q]);
            var error = Name($"error{q + 1}", u - (v + (g + 0.5 * bend).Dot(offsets[q])));
            var slip = Name($"gradientError{q + 1}", gradient - (g + bend));
            var rawError = Name($"rawError{q + 1}", u - raw);
            Expr[] plain = [error * error, slip.Dot(slip), u * u, gradient.Dot(gradient), rawError * rawError];
            return [.. plain.Select(square => WeightAt(points, q) * square)];
        }

        Expr Mean(string name, int k) => Expr.Sum(orbits.Select((orbit, index) =>
            orbit.Key * Name($"{name}Orbit{index + 1}", Expr.Sum(orbit.Select(q => squares[q][k])))));
    }

    /// <summary>The measure times f at a reference point, which the last inputs give.</summary>
    public Routine SourceMoments()
    {
        var points = PointsAt([OffsetOf(quantities.Input(ReferenceNames("")))]);
        var measure = Name(MeasureName, element.ReferenceMeasure * element.Determinant);
        var weighted = Name("weighted", measure * SourceAt(points)[0]);
        const string Summary = "The moments ∫fψ of the source, by a rule given as a table.";
        return quantities.Build(Summary, [new("weighted", weighted)]) with { Kind = RoutineKind.Moments };
    }

    private static (ExprVector, double)[] Orbit(double t, double weight) =>
        [(new(t, t), weight), (new(1 - 2 * t, t), weight), (new(t, 1 - 2 * t), weight)];
}
