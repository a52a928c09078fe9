using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks;

// With no Dirichlet or Robin part, ∫f + ∮g must vanish. Both are enclosed cell by cell, so a peak between samples cannot mislead.
internal sealed partial class Checker
{
    private const int Cells = 32;

    private bool FindsImbalance()
    {
        // An exact solution makes the rest of the boundary Dirichlet, and a flux jump needs the interface's length.
        if (problem.Minus.Exact is not null || problem.FluxJump?.Value.Is(0) == false
            || problem.Conditions.Any(condition => condition.Kind != ConditionKind.Neumann))
        {
            return false;
        }

        var given = Sides.Select(side => problem[side].Source).Concat(problem.Conditions.Select(condition => condition.Data))
            .OfType<Formula>().ToList();
        Probe?[] evidence = [.. given.Select(formula => laboratory.Probe(formula.Value))];
        if (given.Count == 0 || evidence.Contains(null))
        {
            return false;
        }

        Interval source = SourceIntegral(out double sourceSize), inflow = BoundaryIntegral(out double inflowSize), total = source + inflow;
        return !total.MayBeNaN && Interval.Abs(total).Lower > 0.01 * (sourceSize + inflowSize)
            && Report(Rules.Unbalanced, given[0].Member, evidence, [Findings.Figure(source.Middle, 2), Findings.Figure(inflow.Middle, 2)]);
    }

    private Interval SourceIntegral(out double size)
    {
        var (minus, plus) = (laboratory.Probe(problem.Minus.Source?.Value ?? 0)!, laboratory.Probe(problem.Plus.Source?.Value ?? 0)!);
        double dx = region!.Width / Cells, dy = region.Height / Cells;

        // A constant is taken out and integrated exactly, since the cells only bound the area of a polygon.
        var level = Interval.Of(plus.Varies ? 0 : plus.At(default));
        var sum = level * Interval.Of(Math.Abs(region.SignedArea));
        size = 0;
        for (int cell = 0; cell < Cells * Cells; cell++)
        {
            var centre = new Sample(region.Left + (cell % Cells + 0.5) * dx, region.Bottom + (cell / Cells + 0.5) * dy, 0);
            if (region.Share(centre, double.Hypot(dx, dy) / 2) is { Upper: > 0 } share)
            {
                var f = OnEitherSide(minus, plus, centre, dx / 2, dy / 2);
                sum += (f - level) * share * Interval.Of(dx * dy);
                size += f.Magnitude * dx * dy;
            }
        }

        return sum;
    }

    private Interval BoundaryIntegral(out double size)
    {
        (var sum, size) = (Interval.Of(0), 0);
        foreach (var (name, from, to) in region!.Edges)
        {
            Probe Data(Side side) => laboratory.Probe(problem.ConditionOn(name, side)?.Data.Value ?? Expr.Zero)!;
            double dx = Math.Abs(to.X - from.X) / Cells, dy = Math.Abs(to.Y - from.Y) / Cells;
            for (int piece = 0; piece < Cells; piece++)
            {
                var part = OnEitherSide(Data(Side.Minus), Data(Side.Plus), region.Along(from, to, (piece + 0.5) / Cells), dx / 2,
                    dy / 2) * Interval.Of(double.Hypot(dx, dy));
                (sum, size) = (sum + part, size + part.Magnitude);
            }
        }

        return sum;
    }

    private Interval OnEitherSide(Probe minus, Probe plus, Sample centre, double halfWidth, double halfHeight)
    {
        (halfWidth, halfHeight) = (halfWidth + region!.Grain, halfHeight + region.Grain);
        var phi = survey!.LevelSet?.Over(centre, halfWidth, halfHeight) ?? Interval.Entire;
        return Interval.Select(
            Interval.Less(phi, Interval.Of(0)), minus.Over(centre, halfWidth, halfHeight), plus.Over(centre, halfWidth, halfHeight));
    }
}
