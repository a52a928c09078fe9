using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

internal sealed partial class ElementKernel
{
    public Routine Mixed() => Mixed(
        "The Raviart–Thomas mass matrix in the basis (1, 0), (0, 1), d about the centroid, and the load ∫f.",
        [[Planar.Zero, a, b]], [Label("area", 0.5 * a.Cross(b))], 1.0 / 3 * (a + b), Tensor.Of(0));

    public Routine CutMixed()
    {
        var c = Input("cx", "cy");
        Expr first = Label("area1", 0.5 * a.Cross(b)), second = Label("area2", 0.5 * b.Cross(c));
        var share = Label("share", Expr.Select(Expr.Apply(Op.Equal, second, 0), 0, second / (first + second)));
        var step = Label("step", 1.0 / 3 * (c - a));
        return Mixed(
            "The Raviart–Thomas mass matrix and the load, over a quadrilateral.",
            [[Planar.Zero, a, b], [Planar.Zero, b, c]], [first, second], 1.0 / 3 * (a + b) + share * step,
            first * share * Tensor.Outer(step));
    }

    /// <summary><paramref name="spread"/> is the second moment that the triangles have from lying apart.</summary>
    private Routine Mixed(string summary, Planar[][] triangles, Expr[] areas, Planar centroid, Tensor spread)
    {
        Planar[] offsets = [.. triangles.SelectMany(Points)];
        var (f, betas) = (SourceAt(offsets), BetaAt(offsets));
        Tensor[] inverses = [.. betas.Select(beta => beta.Inverse())];
        Planar moment;
        Expr inertia;
        if (material.Coefficient.Value.Varies)
        {
            Planar[] d = [.. offsets.Select((offset, q) => Label($"d{q + 1}", offset - centroid))];
            Planar[] fields = [.. d.Select((arm, q) => inverses[q] * arm)];
            moment = new(Integral(areas, fields.Select(field => field.X)), Integral(areas, fields.Select(field => field.Y)));
            inertia = Integral(areas, fields.Select((field, q) => field.Dot(d[q])));
        }
        else
        {
            // About its own centroid, a triangle has ∫d⊗d = area/36 × Σ edge⊗edge.
            var parts = triangles.Select((corners, t) => 1.0 / 36 * areas[t]
                * inverses[0].Contract(Tensor.Outer(corners[1]) + Tensor.Outer(corners[2]) + Tensor.Outer(corners[2] - corners[1])));
            (moment, inertia) = (Planar.Zero, Expr.Sum(parts) + inverses[0].Contract(spread));
        }

        return Build(
            summary,
            new("massXX", Integral(areas, inverses.Select(inverse => inverse.XX))),
            new("massXY", Integral(areas, inverses.Select(inverse => inverse.XY))),
            new("massYY", Integral(areas, inverses.Select(inverse => inverse.YY))),
            new("momentX", moment.X), new("momentY", moment.Y), new("inertia", inertia), new("load", Integral(areas, f)), Least(betas));
    }
}
