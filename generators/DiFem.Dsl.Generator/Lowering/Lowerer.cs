using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Problem in, kernels out.</summary>
internal static class Lowerer
{
    private static readonly Expr[] Point = [Expr.X, Expr.Y], PointAndNormal = [Expr.X, Expr.Y, Expr.Nx, Expr.Ny];

    public static KernelSet Lower(Problem problem)
    {
        var sampler = new Sampler();
        var phi = problem.LevelSet.Value;
        bool isFormula = !problem.HasField && !phi.IsOpaque;
        Routine[] unsided =
        [
            problem.HasField ? Unused("LevelSet") : Pointwise("The level set φ.", Point, new Output("phi", phi)) with { Name = "LevelSet" },
            isFormula ? Pointwise("∇φ.", Point, Gradient("phi", phi)) with { Name = "LevelSetGradient" } : Unused("LevelSetGradient"),
            Pointwise(
                "The jumps [u] and [β ∂u/∂n], and the contact resistance.", PointAndNormal,
                Optional("valueJump", problem.ValueJump), Optional("fluxJump", problem.FluxJump),
                    Optional("resistance", problem.ContactResistance))
                with { Name = "InterfaceData" },
        ];
        Kernel[] sided =
        [
            BySide("Coefficient", side => Coefficient(problem[side].Beta)),
            BySide("Source", side => Source(problem[side].Source)),
            BySide("Exact", side => Exact(problem[side].Exact?.Value ?? 0)),
            Element("PrimalElements", element => element.Primal()),
            Element("CutPrimalElements", element => element.CutPrimal()),
            Element("MixedElements", element => element.Mixed()),
            Element("CutMixedElements", element => element.CutMixed()),
            Element("ElementErrors", element => element.Errors()),
        ];
        Kernel[] conditions =
            [.. problem.Conditions.Select((condition, index) => BySide($"{condition.Kind}{index}", side => Data(condition, side)))];
        var moments = Element("SourceMoments", element => element.WeightedSource());
        return new([.. unsided.Select(Finished)], sided, conditions, moments, isFormula ? phi : null, sampler.Functions);

        Kernel Element(string name, Func<ElementKernel, Routine> build) =>
            BySide(name, side => build(new(problem[side], sampler, side.ToString())));
    }

    /// <summary>The sides share one routine if theirs come out the same.</summary>
    private static Kernel BySide(string name, Func<Side, Routine> build)
    {
        Routine minus = build(Side.Minus), plus = build(Side.Plus);
        return minus.Results.Equals(plus.Results) && Finished(minus with { Name = name + "Both" }) is var both
            ? new(name, both, both)
            : new(name, Finished(minus with { Name = name + "Minus" }), Finished(plus with { Name = name + "Plus" }));
    }

    private static Routine Finished(Routine routine)
    {
        var labels = routine.Labels.ToList();
        var expanded = Powers.Expand(Expr.Tuple([.. routine.Results.Operands, .. labels.Select(label => label.Key)]));
        return routine with
        {
            Outputs = [.. routine.Outputs.Select((output, index) => output with { Value = expanded[index] })],
            Labels = labels.Select((label, index) => (Node: expanded[routine.Outputs.Count + index], Name: label.Value))
                .GroupBy(label => label.Node).ToDictionary(same => same.Key, same => same.First().Name),
        };
    }

    private static Routine Unused(string name) => new(name, "Not called: the runtime evaluates this level set in its own way.", [], []);

    private static Routine Pointwise(string summary, Expr[] inputs, params Output[] outputs) =>
        new("", summary, inputs, outputs) { Formulas = outputs };

    private static Output Optional(string name, Formula? formula) => new(name, formula?.Value ?? 0);

    private static Output[] Gradient(string name, Expr value) => [new(name + "X", value.By(Expr.X)), new(name + "Y", value.By(Expr.Y))];

    private static Routine Coefficient(Tensor beta)
    {
        var routine = Pointwise("The coefficient β.", Point, new("betaXX", beta.XX), new("betaXY", beta.XY), new("betaYY", beta.YY));
        return beta.IsIsotropic ? routine with { Formulas = [new("beta", beta.XX)] } : routine;
    }

    private static Routine Source(Formula? source) =>
        Pointwise(source is { IsDerived: true } ? $"The source f = −∇·(β∇u), derived from {source.Member}." : "The source f.", Point,
            Optional("f", source));

    private static Routine Exact(Expr u) => Pointwise("The exact solution and its gradient.", Point, [new("u", u), .. Gradient("u", u)]);

    private static Routine Data(Condition condition, Side side) => Pointwise(
        $"The data of the {condition.Kind} condition {(condition[side].IsDerived ? "derived from" : "given by")} {condition[side].Member}.",
        PointAndNormal, Optional("g", condition[side]), Optional("h", condition.Transfer));
}
