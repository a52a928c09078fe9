using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Model;
using DiFem.Generator.Reading;
using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>
/// Looks for faults in a problem's mathematics. It reports only what interval arithmetic confirms, and stops at the
/// first, since one wrong formula upsets many conditions.
/// </summary>
internal static class MathematicsCheck
{
    private const string Caveat = " (with the parameters at their initial values)";

    public static void Run(
        Problem problem, INamedTypeSymbol type, ProblemReader reader, Dictionary<Expr, Expr> initialValues)
    {
        try
        {
            var subject = SubjectOf(problem, type, reader, initialValues);
            foreach (var fault in Faults(subject, Mark.In(type).Find(mark => mark.IsDomain)?.Place))
            {
                Report(fault, subject, reader);
            }
        }
        catch (BudgetSpentException)
        {
            // What is left is checked at run time.
        }
    }

    private static Subject SubjectOf(
        Problem problem, INamedTypeSymbol type, ProblemReader reader, Dictionary<Expr, Expr> initialValues)
    {
        var shapes = new Translator(type, reader.Sources) { ReadsShapes = true };
        var levelSets = problem.Layers.ToDictionary(layer => layer.Name, LevelSetOf);
        foreach (var entry in shapes.InitialValues())
        {
            initialValues[entry.Key] = entry.Value;
        }

        var evaluators = new Evaluators(initialValues, new(reader.Sources.Cancellation));
        var painting = new Painting(problem, evaluators, layer => levelSets[layer.Name]);
        var domain = DomainShape.Of(problem.Domain, evaluators);
        return new(problem, painting, domain is null ? null : new(problem, domain, painting, evaluators), evaluators);

        Expr LevelSetOf(Layer layer) => layer is { IsData: true, Kind: not LayerKind.Map }
            ? shapes.Translate(reader.Members.First(member => member.Name == layer.LevelSet.Member))
            : layer.LevelSet.Value;
    }

    private static IEnumerable<Fault> Faults(Subject subject, Location? domainPlace)
    {
        var layout = new LayoutCheck(subject);
        var values = new ValueCheck(subject);
        var basic = layout.NegativeRadius(domainPlace)
            ?? values.NonFinite()
            ?? values.WrongSign()
            ?? layout.BareBackground();
        if (basic is not null)
        {
            yield return basic;
            yield break;
        }

        // These two leave the equations sound, so they hide no other fault.
        foreach (var fault in layout.Unseen().Concat(new StepCheck(subject).Steps()))
        {
            yield return fault;
        }

        if (subject.Samples is not { } samples)
        {
            yield break;
        }

        var disagreement = new ExactCheck(subject, samples).Find() ?? new BalanceCheck(subject, samples.Domain).Find();
        if (disagreement is not null)
        {
            yield return disagreement;
        }
    }

    private static void Report(Fault fault, Subject subject, ProblemReader reader)
    {
        bool isLocal = !ReferenceEquals(fault.Points, SampleSet.Anywhere);
        bool isPlaceAssumed = subject.Samples?.Domain.IsAssumed == true || subject.Painting.IsAssumed;
        bool isAssumed = fault.Evidence.Any(formula => formula?.IsAssumed == true) || (isLocal && isPlaceAssumed);
        bool isDoubtful = isAssumed || !fault.Points.IsCertain;

        var severity = fault.Rule.DefaultSeverity;
        if (isDoubtful && severity == DiagnosticSeverity.Error)
        {
            severity = DiagnosticSeverity.Warning;
        }

        var place = fault.Place ?? reader.PlaceOf(fault.Member);
        reader.Findings.Add(fault.Rule, place, severity, fault.Remedy, [.. fault.Arguments, isAssumed ? Caveat : ""]);
    }
}
