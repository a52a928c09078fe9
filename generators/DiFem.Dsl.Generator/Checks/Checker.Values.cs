using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks;

// Faults of one formula by itself.
internal sealed partial class Checker
{
    private bool FindsNonFinite() =>
        IsNonFinite(problem.LevelSet, () => region?.Interior(96).ToList(), allowsInfinity: true)
        || Sides.Any(side => new[] { problem[side].Coefficient, problem[side].Exact, problem[side].Source }.Any(
            formula => IsNonFinite(formula, () => survey?[side])))
        || new[] { problem.ValueJump, problem.FluxJump, problem.ContactResistance }.Any(
            formula => IsNonFinite(formula, () => survey?.Interface))
        || problem.Conditions.Any(condition => Sides.Any(
            side => new[] { condition.Data, condition.Transfer }.Any(
                formula => IsNonFinite(formula, () => survey?.Boundary(condition, side)))));

    private bool IsNonFinite(Formula? formula, Func<IReadOnlyList<Sample>?> points, bool allowsInfinity = false)
    {
        var parts = formula is null || formula.IsDerived ? [] : formula.Value.Op == Op.Tuple ? formula.Value.Operands : [formula.Value];
        foreach (var probe in parts.Select(laboratory.Probe).OfType<Probe>())
        {
            bool IsBad(Sample point) =>
                probe.At(point) is var value && (double.IsNaN(value) || (!allowsInfinity && double.IsInfinity(value)));

            // A root that vanishes on a curve may be NaN there by rounding alone, so the fault must fill a neighbourhood.
            double step = 1e-4 * (region?.Size ?? 0);
            bool IsBadAround(Sample point) =>
                IsBad(point) && Enumerable.Range(0, 4).All(k => IsBad(point.Moved((k % 2 - 0.5) * step, (k / 2 - 0.5) * step)));
            if (Witness(Points(probe, points), IsBadAround) is { } witness)
            {
                string value = double.IsNaN(probe.At(witness)) ? "NaN" : "infinite";
                return Report(Rules.NotFinite, formula!.Member, [probe], [formula.Member, value, Where(witness)], isLocal: probe.Varies);
            }
        }

        return false;
    }

    private bool FindsWrongSign() => Sides.Any(IsNotPositive)
        || IsNegative(problem.ContactResistance, "The contact resistance", () => survey?.Interface)
        || problem.Conditions.Any(condition =>
            Sides.Any(side => IsNegative(condition.Transfer, "The transfer coefficient", () => survey?.Boundary(condition, side))));

    private bool IsNotPositive(Side side)
    {
        var (beta, member) = (problem[side].Beta, problem[side].Coefficient!.Member);
        Probe?[] entries = [laboratory.Probe(beta.XX), laboratory.Probe(beta.XY), laboratory.Probe(beta.YY)];
        foreach (var pivot in new[] { entries[0], laboratory.Probe(beta.LeastPivot) }.OfType<Probe>().Distinct())
        {
            // Where nothing varies, the value is the one that the kernels will compute.
            if (Witness(Points(pivot, () => survey?[side]), point => pivot.At(point) <= 0
                && (!pivot.Varies || pivot.Near(point).Upper <= 0)) is { } witness)
            {
                var figures = entries.Select(entry => entry is null ? "…" : Findings.Figure(entry.At(witness))).ToList();
                string value = beta.IsIsotropic ? figures[0] : $"({string.Join(", ", figures)})";
                return Report(Rules.NotPositive, member, [pivot], [side, Where(witness), member, value], isLocal: pivot.Varies);
            }
        }

        return false;
    }

    private bool IsNegative(Formula? formula, string noun, Func<IReadOnlyList<Sample>?> points) =>
        laboratory.Probe(formula?.Value) is { } probe
        && Witness(Points(probe, points), point => probe.At(point) < 0 && probe.Near(point).Upper < 0) is { } witness
        && Report(Rules.Negative, formula!.Member, [probe], [noun, Where(witness), formula.Member, Findings.Figure(probe.At(witness))],
            isLocal: probe.Varies);
}
