using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Runtime;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks;

/// <summary>
/// Looks for faults in a problem's mathematics. It reports only what interval arithmetic confirms, and stops at the first,
/// since one wrong formula upsets many conditions.
/// </summary>
internal sealed partial class Checker(TwoSides problem, Laboratory laboratory, Findings findings, Func<string?, Location> placeOf)
{
    private static readonly Side[] Sides = [Side.Minus, Side.Plus];

    private Region? region;
    private Survey? survey;

    public void Run()
    {
        try
        {
            region = Region.Of(problem.Domain, laboratory);
            survey = region is null ? null : new(problem, region, laboratory);
            _ = FindsNonFinite() || FindsWrongSign()
                || (survey is not null && (FindsNoInterface() | (FindsDisagreement() || FindsImbalance())));
        }
        catch (BudgetSpentException)
        {
            // What is left is checked at run time.
        }
    }

    /// <summary>The first point with the fault. If the sides are not known, it is certain only when every point has it.</summary>
    private Sample? Witness(IReadOnlyList<Sample> points, Func<Sample, bool> isFaulty) =>
        survey?.LevelSet is not null || points.All(isFaulty) ? points.Where(isFaulty).Cast<Sample?>().FirstOrDefault() : null;

    /// <summary>Where to try a formula. One that does not vary is wrong wherever it is used, even with no domain.</summary>
    private static IReadOnlyList<Sample> Points(Probe probe, Func<IReadOnlyList<Sample>?> points) =>
        probe.Varies ? points() ?? [] : [default];

    private string Where(Sample point) => point == default ? "every point" : region!.Describe(point);

    private bool Report(
        DiagnosticDescriptor rule, string? member, Probe?[] evidence, object[] arguments, string? remedy = null, bool isLocal = true)
    {
        bool isAssumed = evidence.Any(probe => probe?.IsAssumed == true)
            || (isLocal && (region?.IsAssumed == true || survey?.LevelSet?.IsAssumed == true));
        string caveat = isAssumed ? " (with the parameters at their initial values)" : "";
        findings.Add(rule, placeOf(member), isAssumed ? DiagnosticSeverity.Warning : rule.DefaultSeverity, remedy, [.. arguments, caveat]);
        return true;
    }

    private bool FindsNoInterface()
    {
        const int MaxBoxes = 256;
        if (survey!.LevelSet is not { Varies: true } phi || (survey[Side.Minus].Count > 0) == (survey[Side.Plus].Count > 0))
        {
            return false;
        }

        // Samples can miss a small inclusion, so the sign is proved box by box.
        bool isNegative = survey[Side.Minus].Count > 0;
        var boxes = new Queue<(Sample Centre, double Share)>(
            [(new(region!.Left + region.Width / 2, region.Bottom + region.Height / 2, 0), 0.5)]);
        for (int tried = 0; boxes.Count > 0 && tried < MaxBoxes; tried++)
        {
            var (centre, share) = boxes.Dequeue();
            double dx = share * region.Width, dy = share * region.Height;
            var range = phi.Over(centre, dx + region.Grain, dy + region.Grain);
            for (int quarter = 0; quarter < 4 && (range.MayBeNaN || range.HasZero || range.Upper < 0 != isNegative); quarter++)
            {
                boxes.Enqueue((centre.Moved((quarter % 2 - 0.5) * dx, (quarter / 2 - 0.5) * dy), share / 2));
            }
        }

        string member = problem.LevelSet.Member;
        return boxes.Count == 0 && Report(
            Rules.NoInterface, member, [phi], [member, isNegative ? "negative" : "positive", isNegative ? Side.Plus : Side.Minus]);
    }
}
