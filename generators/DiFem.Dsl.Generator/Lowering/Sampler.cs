using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Places the formulas of a material at quadrature points, as calls of one function each.</summary>
internal sealed class Sampler(Space space, RoutineTable routines, string owner)
{
    /// <summary>A formula of no more operations than this reads better where it is used.</summary>
    private const int MaxWrittenOut = 2;

    /// <summary>Beyond this a call costs little beside the formula, and copying it only feeds the JIT.</summary>
    private const int MaxInlined = 50;

    /// <summary>The value of each formula at a point.</summary>
    /// <param name="job">What the formulas are.</param>
    /// <param name="formulas">The formulas.</param>
    /// <param name="isHot">Whether a solve needs them in every element.</param>
    public Func<ExprVector, Expr[]> Of(string job, IReadOnlyList<Output> formulas, bool isHot)
    {
        formulas = Powers.Expand(formulas);
        List<Output> varying = [.. formulas.Where(formula => formula.Value.Varies)];
        var results = Expr.Tuple(varying.Select(formula => formula.Value));
        int size = Graph.Size(results);
        if (size <= MaxWrittenOut || results.IsOpaque)
        {
            return point => [.. formulas.Select(formula => space.At(formula.Value, point))];
        }

        var function = routines.Get(job + "At", owner, results, () =>
            new("A formula that the quadrature points share.", space.Position.Components, varying)
            {
                Kind = isHot && size <= MaxInlined ? RoutineKind.InlineFunction : RoutineKind.Function,
            });
        string call = $"{function.Name}({string.Join(", ", space.Axes.Select(_ => Expr.Hole))})";
        return point => [.. formulas.Select(formula => formula.Value.Varies ? Result(formula, point) : formula.Value)];

        Expr Result(Output formula, ExprVector point)
        {
            if (varying.Count == 1)
            {
                return Expr.Written(Sort.Number, formula.Name, call, [.. point.Components]);
            }

            var sample = Expr.Written(Sort.Object, "sample", call, [.. point.Components]);
            string item = function.Outputs[varying.IndexOf(formula)].Name;
            return Expr.Written(Sort.Number, formula.Name, $"{Expr.Hole}.{item}", sample);
        }
    }
}
