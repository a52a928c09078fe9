using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>Finds a β that jumps inside its material, where no triangle is cut along the jump.</summary>
internal sealed class StepCheck(Subject subject)
{
    /// <summary>A smaller share of β does no more harm than a coarse mesh does.</summary>
    private const double LeastJump = 1e-3;

    /// <summary>Each switch costs two searches of the domain, and the first few speak for the rest.</summary>
    private const int MaxSwitches = 8;

    public IEnumerable<Fault> Steps()
    {
        foreach (var coat in subject.MaterialCoats)
        {
            var entries = coat.Material!.Beta.Entries.Distinct();
            if (entries.Select(entry => PlaceOfStep(entry, coat)).FirstOrDefault(place => place is not null) is { } at)
            {
                string member = coat.Material.Coefficient!.Member;
                yield return new(Rules.SteppedCoefficient, member, member, at);
            }
        }
    }

    private static bool IsRounding(Expr node) => node.Op is Op.Floor or Op.Ceiling or Op.Truncate or Op.Round;

    /// <summary>What changes where a node may jump.</summary>
    private static Expr? SwitchOf(Expr node) => node.Op switch
    {
        Op.Select when node[0].Varies => node[0],
        Op.CopySign when node[1].Varies => Expr.Apply(Op.Less, node[1], 0),
        Op.Remainder when node.Varies => Expr.Apply(Op.Truncate, Expr.Apply(Op.Divide, node[0], node[1])),
        _ => node.Varies && IsRounding(node) ? node : null,
    };

    /// <summary>Words for where the step is, which may be none; or null if there is no step.</summary>
    private string? PlaceOfStep(Expr entry, Coat coat)
    {
        if (subject.Samples is not { } samples || subject.Evaluators.Of(entry) is not { } beta)
        {
            // With nowhere to try it, only a choice between two constants is surely a step.
            bool IsStep(Expr node) =>
                node is { Op: Op.Select, Operands: [{ Varies: true }, { Varies: false }, { Varies: false }] };
            return Graph.Order([entry]).Exists(IsStep) ? "" : null;
        }

        foreach (var change in Graph.Order([beta.Formula]).Select(SwitchOf).OfType<Expr>().Take(MaxSwitches))
        {
            if (Jumps(beta, subject.Evaluators.Of(change)!, coat, samples).Take(1).ToList() is [var point])
            {
                return $" at {subject.Describe(point)}";
            }
        }

        return null;
    }

    private IEnumerable<Sample> Jumps(FormulaEvaluator beta, FormulaEvaluator change, Coat coat, SamplePoints samples)
    {
        if (samples.Inside(coat).Points is not [var start, ..] points)
        {
            yield break;
        }

        double first = change.At(start);
        bool IsAsFirst(Sample point) => change.At(point) == first;
        var others = points.Where(point => !IsAsFirst(point)).Take(MaxSwitches).ToList();
        if (others.Count == 0 && samples.Search.Find(Fills, Misses).Point is { } found)
        {
            others.Add(found);
        }

        foreach (var other in others)
        {
            var (before, after) = Sample.Bisect(start, other, IsAsFirst);
            double step = samples.Domain.SmallStep;
            bool jumps = Math.Abs(beta.At(after) - beta.At(before)) > LeastJump * Math.Abs(beta.At(before));
            if (jumps && subject.Painting.Shows(coat, before.Around(step)))
            {
                yield return before;
            }
        }

        bool Fills(Cell cell) => !IsAsFirst(cell.Centre) && subject.Painting.Shows(coat, cell);

        bool Misses(Cell cell) =>
            (change.Over(cell) is var range && range.Lower == first && range.Upper == first)
            || subject.Painting.Hides(coat, cell);
    }
}
