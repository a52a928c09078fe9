using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Places formulas at quadrature points: written out if they are short, else as calls of one shared function.</summary>
internal sealed class Sampler
{
    /// <summary>
    /// The most operations to write out in a kernel. Beyond that a call costs little beside the formula, and unrolling only feeds
    /// the JIT. Kernels with more than three points serve the few cut elements and the error norms, so they get less.
    /// </summary>
    private const int MaxUnrolled = 150, MaxUnrolledOffHotPath = 48;

    private readonly List<Routine> functions = [];

    public IReadOnlyList<Routine> Functions => functions;

    public Expr[][] Sample(string name, IReadOnlyList<Output> formulas, IReadOnlyList<Planar> points)
    {
        var routine = new Routine(name, "A formula that several quadrature points share.", [Expr.X, Expr.Y],
            [.. formulas.Where(formula => formula.Value.Varies)]);
        var results = Powers.Expand(routine.Results);
        if (Graph.Size(results) * points.Count <= (points.Count == 3 ? MaxUnrolled : MaxUnrolledOffHotPath))
        {
            var all = Expr.Tuple(formulas.Select(formula => formula.Value));
            return [.. points.Select(point => all.At(point.X, point.Y).Operands.ToArray())];
        }

        var function = functions.Find(known => known.Results.Equals(results));
        if (function is null)
        {
            functions.Add(function = routine
                with
            { Outputs = [.. routine.Outputs.Select((output, index) => output with { Value = results[index] })] });
        }

        return [.. points.Select(
            point => formulas.Select(formula => formula.Value.Varies ? Result(point, formula) : formula.Value).ToArray())];

        Expr Result(Planar point, Output formula)
        {
            if (function.Outputs.Count == 1)
            {
                return Expr.Written(Sort.Number, formula.Name, function.Name + "(\0, \0)", point.X, point.Y);
            }

            var call = Expr.Written(Sort.Object, "sample", function.Name + "(\0, \0)", point.X, point.Y);
            return Expr.Written(Sort.Number, formula.Name, "\0." + function.Outputs[routine.Outputs.ToList().IndexOf(formula)].Name, call);
        }
    }
}
