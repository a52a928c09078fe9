using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

internal sealed partial class ElementKernel
{
    /// <summary>Radon's rule of degree 5: the centroid, and two orbits of points with barycentric coordinates (t, t, 1 − 2t).</summary>
    private static readonly (double Xi, double Eta, double Weight)[] Radon =
    [
        (1.0 / 3, 1.0 / 3, 9.0 / 40),
        .. Orbit((6 - Math.Sqrt(15)) / 21, (155 - Math.Sqrt(15)) / 1200),
        .. Orbit((6 + Math.Sqrt(15)) / 21, (155 + Math.Sqrt(15)) / 1200),
    ];

    public Routine Errors()
    {
        const string Summary = "The squared errors of a quadratic, and the squared norms of the exact solution, by Radon's seven points.";
        string[] names = ["error", "gradientError", "norm", "gradientNorm", "rawError"];
        var (v, g, hessian, raw) = (Input("v"), Input("gx", "gy"), new Tensor(Input("hxx"), Input("hxy"), Input("hyy")), Input("raw"));
        if (material.Exact?.Value is not { } exact)
        {
            return Build("There is no exact solution to measure errors against.", [.. names.Select(name => new Output(name, 0))]);
        }

        Planar[] offsets = [.. Radon.Select((point, q) => Label($"d{q + 1}", point.Xi * a + point.Eta * b))];
        var gradient = exact.Gradient();
        var squares = Sample("Exact", [new("u", exact), new("ux", gradient.X), new("uy", gradient.Y)], offsets).Select((sample, q) =>
        {
            var (u, slope, bend) = (sample[0], new Planar(sample[1], sample[2]), hessian * offsets[q]);
            var (error, slopeError) =
                (Label($"e{q + 1}", u - (v + (g + 0.5 * bend).Dot(offsets[q]))), Label($"e{q + 1}", slope - (g + bend)));
            return new[] { error * error, slopeError.Dot(slopeError), u * u, slope.Dot(slope), (u - raw) * (u - raw) };
        }).ToList();
        var area = Label("area", 0.5 * a.Cross(b));
        var orbits = Enumerable.Range(0, Radon.Length).GroupBy(q => Radon[q].Weight).ToList();
        return Build(Summary, [.. names.Select((name, k) =>
            new Output(name, area * Expr.Sum(orbits.Select(orbit => orbit.Key * Expr.Sum(orbit.Select(q => squares[q][k]))))))]);
    }

    /// <summary>Area × f at the reference point (ξ, η), which the last two inputs give.</summary>
    public Routine WeightedSource()
    {
        var point = Input("xi", "eta");
        var value = 0.5 * a.Cross(b) * SourceAt([point.X * a + point.Y * b])[0];
        return Build("The moments ∫fψ of the source, by a rule given as a table.", new Output("weighted", value));
    }

    private static (double, double, double)[] Orbit(double t, double weight) =>
        [(t, t, weight), (1 - 2 * t, t, weight), (t, 1 - 2 * t, weight)];
}
