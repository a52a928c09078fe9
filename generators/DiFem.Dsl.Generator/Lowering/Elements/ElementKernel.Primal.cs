using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

// The linear element: the stiffness K = ∫β∇λi·∇λj, and the load F = ∫fλi.
internal sealed partial class ElementKernel
{
    public Routine Primal()
    {
        var points = PointsAt(RulePoints([element]));
        var det = Name("det", element.Determinant);
        var betas = BetaAt(points);
        return quantities.Build(
            "The linear element's stiffness K = ∫β∇λi·∇λj and load F = ∫fλi.",
            [.. Stiffness(det, Integral([Expr.One], betas)), .. Load(det, SourceAt(points)), Least(betas)]);
    }

    /// <summary>The part is a quadrilateral in reference coordinates, where λ1 = ξ and λ2 = η.</summary>
    public Routine CutPrimal()
    {
        ExprVector[] corners = [.. Enumerable.Range(0, 4).Select(k => quantities.Input(ReferenceNames($"{k}")))];
        Simplex[] parts = [new(corners[0], corners[1], corners[2]), new(corners[0], corners[2], corners[3])];
        Expr[] shares = [.. parts.Select((part, index) => Name($"share{index + 1}", part.Determinant))];
        Expr[][] lambdas = [.. RulePoints(parts).Select(BarycentricCoordinates)];
        var points = PointsAt([.. lambdas.Select(lambda => OffsetOf(new(lambda.Skip(1))))]);
        var det = Name("det", element.Determinant);
        var betas = BetaAt(points);
        var f = SourceAt(points);
        var measure = Name(MeasureName, element.ReferenceMeasure * det);
        var load = element.Corners.Select((_, i) =>
            new Output($"load{i}", measure * Integral(shares, f.Select((value, q) => value * lambdas[q][i]))));
        return quantities.Build(
            "The linear element's stiffness K and load F, over a quadrilateral given in its reference coordinates.",
            [.. Stiffness(det, Integral(shares, betas)), .. load, Least(betas)]);
    }

    private string[] ReferenceNames(string suffix) => [.. ReferenceAxes.Take(Dimension).Select(axis => axis + suffix)];

    private Expr[] BarycentricCoordinates(ExprVector reference, int q)
    {
        Expr[] others = [.. reference.Components.Select((value, k) => Name($"lambda{k + 1}At{q + 1}", value))];
        return [Name($"lambda0At{q + 1}", others.Aggregate(Expr.One, (rest, lambda) => rest - lambda)), .. others];
    }

    /// <summary>The entries above the diagonal, from ∫β over the element's measure.</summary>
    private IEnumerable<Output> Stiffness(Expr det, Tensor meanBeta)
    {
        var beta = Name("meanBeta", meanBeta);
        var scale = Name("scale", element.ReferenceMeasure / det);
        ExprVector[] normals = [.. element.ScaledGradients().Select((normal, i) => Name($"normal{i}", normal))];
        return
            from place in Tensor.Places(normals.Length)
            where place.Row != place.Column
            select new Output($"stiffness{place.Row}{place.Column}", Entry(normals[place.Row], normals[place.Column]));

        // β comes last, since it may be as large or small as a double allows.
        Expr Entry(ExprVector p, ExprVector q)
        {
            if (beta.IsIsotropic)
            {
                return beta.XX * (scale * p.Dot(q));
            }

            var products = Tensor.Of(Dimension, (r, c) => r == c ? p[r] * q[r] : p[r] * q[c] + p[c] * q[r]);
            return Expr.Sum(beta.Entries.Zip(products.Entries, (entry, product) => entry * (scale * product)));
        }
    }

    /// <summary>At the point q of the rule, λi is the same for every i but q, where it is greater.</summary>
    private IEnumerable<Output> Load(Expr det, Expr[] f)
    {
        double share = element.ReferenceMeasure / f.Length;
        if (f.Distinct().Count() == 1)
        {
            var load = Name("load", share * f[0] * det);
            return f.Select((_, i) => new Output($"load{i}", load));
        }

        var weight = Name("weight", share * element.FarCoordinate * det);
        var sum = Name("sum", Expr.Sum(f));
        double extra = element.Excess / element.FarCoordinate;
        return f.Select((own, i) => new Output($"load{i}", weight * (sum + extra * own)));
    }
}
