using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

internal sealed partial class ElementKernel
{
    public Routine Primal() => Primal("The linear element's stiffness ∫β∇λi·∇λj and load ∫fλi.", [[Planar.Zero, new(1, 0), new(0, 1)]]);

    public Routine CutPrimal()
    {
        Planar[] corners = [.. Enumerable.Range(0, 4).Select(k => Input($"xi{k}", $"eta{k}"))];
        return Primal(
            "The linear element's stiffness and load, over a quadrilateral given in its reference coordinates.",
            [[corners[0], corners[1], corners[2]], [corners[0], corners[2], corners[3]]]);
    }

    /// <summary>Over triangles in reference coordinates, where λ1 = ξ and λ2 = η.</summary>
    private Routine Primal(string summary, Planar[][] triangles)
    {
        Expr[] shares =
            [.. triangles.Select((corners, t) => Label($"share{t + 1}", (corners[1] - corners[0]).Cross(corners[2] - corners[0])))];
        Planar[] points = [.. triangles.SelectMany(Points)];
        Planar[] offsets = triangles.Length == 1 ? Points([Planar.Zero, a, b]) : [.. points.Select(point => point.X * a + point.Y * b)];
        var (f, betas) = (SourceAt(offsets), BetaAt(offsets));
        var det = Label("det", a.Cross(b));
        var scale = Label("scale", 0.5 / det);
        var beta = new Tensor(
            Integral(shares, betas.Select(value => value.XX)), Integral(shares, betas.Select(value => value.XY)),
            Integral(shares, betas.Select(value => value.YY)));

        // det × ∇λi is the opposite edge turned a quarter, so ∫∇λi·∇λj is the product of two edges over 2 det.
        Planar[] edges = [Label("e", b - a), Planar.Zero - b, a];
        return Build(summary, Stiffness(0, 1), Stiffness(0, 2), Stiffness(1, 2), Load(0), Load(1), Load(2), Least(betas));

        // β comes last, since it may be as large or small as a double allows.
        Output Stiffness(int i, int j)
        {
            Planar p = edges[i], q = edges[j];
            var entry = beta.IsIsotropic
                ? beta.XX * (scale * p.Dot(q))
                : beta.XX * (scale * p.Y * q.Y) - beta.XY * (scale * (p.X * q.Y + p.Y * q.X)) + beta.YY * (scale * p.X * q.X);
            return new($"k{i}{j}", entry);
        }

        Output Load(int i) => new($"load{i}", triangles.Length > 1
            ? 0.5 * det * Integral(
                shares, points.Select((point, q) => f[q] * (i == 0 ? 1 - point.X - point.Y : i == 1 ? point.X : point.Y)))
            : Source.Varies ? Expr.Apply(Op.Multiply, Label("weight", 1.0 / 36 * det), Label("sum", Expr.Sum(f)) + 3 * f[i])
            : 1.0 / 6 * Source * det);
    }
}
