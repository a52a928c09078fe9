using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Builds one integral over an element, which is an origin and the offsets a and b of its other corners.</summary>
internal sealed partial class ElementKernel
{
    private readonly List<Expr> inputs = [];
    private readonly Dictionary<Expr, string> labels = [];
    private readonly Material material;
    private readonly Sampler sampler;
    private readonly string suffix;
    private readonly Planar origin, a, b;

    public ElementKernel(Material material, Sampler sampler, string suffix)
    {
        (this.material, this.sampler, this.suffix) = (material, sampler, suffix);
        (origin, a, b) = (Input("x0", "y0"), Input("ax", "ay"), Input("bx", "by"));
    }

    private Expr Source => material.Source?.Value ?? Expr.Zero;

    /// <summary>
    /// The three points of the degree-2 rule: the i-th has the barycentric coordinate 2/3 for corner i, and 1/6 for the others.
    /// </summary>
    private static Planar[] Points(Planar[] corners)
    {
        var middle = 1.0 / 6 * (corners[0] + corners[1] + corners[2]);
        return [.. corners.Select(corner => middle + 0.5 * corner)];
    }

    private Expr Input(string name)
    {
        inputs.Add(Expr.Variable(name));
        return inputs[^1];
    }

    private Planar Input(string x, string y) => new(Input(x), Input(y));

    private Expr Label(string name, Expr value)
    {
        if (value.Varies && !labels.ContainsKey(value))
        {
            labels[value] = name;
        }

        return value;
    }

    private Planar Label(string name, Planar value) => new(Label(name + "x", value.X), Label(name + "y", value.Y));

    private Expr[][] Sample(string function, Output[] formulas, IEnumerable<Planar> offsets)
    {
        Planar[] points = [.. offsets.Select((offset, q) => Label($"p{q + 1}", origin + offset))];
        var samples = sampler.Sample(function + suffix + "At", formulas, points);
        return [.. samples.Select((values, q) => values.Select((value, k) => Label($"{formulas[k].Name}{q + 1}", value)).ToArray())];
    }

    private Expr[] SourceAt(IEnumerable<Planar> offsets) => [.. Sample("Source", [new("f", Source)], offsets).Select(values => values[0])];

    private Tensor[] BetaAt(IEnumerable<Planar> offsets) => material.Beta is var beta && beta.IsIsotropic
        ? [.. Sample("Coefficient", [new("beta", beta.XX)], offsets).Select(values => Tensor.Of(values[0]))]
        : [.. Sample("Coefficient", [new("betaXX", beta.XX), new("betaXY", beta.XY), new("betaYY", beta.YY)], offsets)
            .Select(values => new Tensor(values[0], values[1], values[2]))];

    private static Output Least(Tensor[] betas) =>
        new("least", betas.Select(beta => beta.LeastPivot).Distinct().Aggregate((least, pivot) => Expr.Apply(Op.Min, least, pivot)));

    /// <summary>Σ weight × the mean over each triangle's three points.</summary>
    private static Expr Integral(Expr[] weights, IEnumerable<Expr> samples)
    {
        var values = samples.ToList();
        return values.Distinct().Count() == 1
            ? values[0] * Expr.Sum(weights)
            : 1.0 / 3 * Expr.Sum(weights.Select((weight, t) => weight * Expr.Sum(values.GetRange(3 * t, 3))));
    }

    private Routine Build(string summary, params Output[] outputs) => new("", summary, inputs, outputs) { Labels = labels };
}
