using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>Finds faults of one formula by itself.</summary>
internal sealed class ValueCheck(Subject subject)
{
    /// <summary>The share of the domain's size over which a formula must have no value for that to count.</summary>
    private const double Neighbourhood = 1e-4;

    private const int LevelSetSamples = 96;

    private const string Resistance = "The contact resistance", Transfer = "The transfer coefficient";

    private readonly Problem problem = subject.Problem;

    public Fault? NonFinite() => NonFiniteFaults().FirstOrDefault(fault => fault is not null);

    public Fault? WrongSign() => SignFaults().FirstOrDefault(fault => fault is not null);

    private IEnumerable<Fault?> NonFiniteFaults()
    {
        foreach (var coat in subject.Painting.Coats.Where(coat => coat.Layer is { IsData: false }))
        {
            yield return NonFinite(coat.Layer!.LevelSet, () => Uncovered(coat), allowsInfinity: true);
        }

        foreach (var (material, points) in subject.Materials)
        {
            yield return NonFinite(material.Coefficient, points);
            yield return NonFinite(material.Exact, points);
            yield return NonFinite(material.Source, points);
        }

        foreach (var rule in problem.ContactRules)
        {
            yield return NonFinite(rule.Data, () => Contacts(rule));
        }

        foreach (var (condition, _, points) in subject.Boundaries)
        {
            yield return NonFinite(condition.Data, points);
            yield return NonFinite(condition.Transfer, points);
        }
    }

    private IEnumerable<Fault?> SignFaults()
    {
        foreach (var (material, points) in subject.Materials)
        {
            yield return NotPositive(material, points);
        }

        foreach (var rule in problem.ContactRules.Where(rule => rule.Kind == ContactKind.Resistance))
        {
            yield return Negative(rule.Data, Resistance, () => Contacts(rule));
        }

        foreach (var (condition, _, points) in subject.Boundaries)
        {
            yield return Negative(condition.Transfer, Transfer, points);
        }
    }

    /// <summary>Where a level set decides anything: outside the coats above it.</summary>
    private SampleSet? Uncovered(Coat coat)
    {
        var above = subject.Painting.Above(coat).ToList();
        bool IsBare(Sample point) =>
            above.TrueForAll(other => !other.IsKnown || other.SurelyMisses(point.Surroundings()));
        var points = subject.Samples?.Domain.Interior(LevelSetSamples).Where(IsBare);
        return points is null ? null : new([.. points], above.TrueForAll(other => other.IsKnown));
    }

    /// <summary>Where a rule holds, with the normal as the rule has it.</summary>
    private SampleSet Contacts(ContactRule<Formula> rule)
    {
        var points = new List<Sample>();
        foreach (var (contact, between) in subject.Contacts())
        {
            var rules = ContactRule<Formula>.Between(problem.ContactRules, contact.Minus.Name, contact.Plus.Name);
            if (rules.Contains(rule))
            {
                bool isReversed = rule.Reverses(contact.Minus.Name);
                points.AddRange(between.Points.Select(point => isReversed ? point.Reversed() : point));
            }
        }

        return new(points);
    }

    private Fault? NonFinite(Formula? formula, Func<SampleSet?> where, bool allowsInfinity = false)
    {
        if (formula is null || formula.IsDerived)
        {
            return null;
        }

        var parts = formula.Value.Op == Op.Tuple ? formula.Value.Operands : [formula.Value];
        foreach (var part in parts.Select(subject.Evaluators.Of).OfType<FormulaEvaluator>())
        {
            bool IsBad(Sample point) =>
                allowsInfinity ? double.IsNaN(part.At(point)) : !double.IsFinite(part.At(point));

            // A root that vanishes on a curve may be NaN there by rounding alone, so the points around must agree.
            double reach = Neighbourhood * (subject.Samples?.Domain.Size ?? 0);
            bool IsBadAround(Sample point) =>
                IsBad(point) && point.Around(reach).Parts(problem.Space.Dimension, 2).All(near => IsBad(near.Centre));

            var points = Subject.PointsOf(part, where);
            if (points.Witness(IsBadAround) is { } witness)
            {
                string value = double.IsNaN(part.At(witness)) ? "NaN" : "infinite";
                return new(Rules.NotFinite, formula.Member, formula.Member, value, subject.Describe(witness))
                {
                    Evidence = [part],
                    Points = points,
                };
            }
        }

        return null;
    }

    private Fault? NotPositive(Material material, Func<SampleSet?> where)
    {
        if (material.Coefficient?.Member is not { } member)
        {
            return null;
        }

        var beta = material.Beta;
        Expr[] pivots = [beta.XX, beta.LeastPivot];
        foreach (var pivot in pivots.Distinct().Select(subject.Evaluators.Of).OfType<FormulaEvaluator>())
        {
            // Where nothing varies, the value is the one that the kernels will compute.
            bool IsNotPositive(Sample point) => pivot.At(point) <= 0 && (!pivot.Varies || pivot.Near(point).Upper <= 0);
            var points = Subject.PointsOf(pivot, where);
            if (points.Witness(IsNotPositive) is { } witness)
            {
                var figures = beta.Entries.Select(entry => Figure(entry, witness));
                string value = beta.IsIsotropic ? figures.First() : $"({string.Join(", ", figures)})";
                string place = subject.Describe(witness);
                return new(Rules.NotPositive, member, subject.Within(material), place, member, value)
                {
                    Evidence = [pivot],
                    Points = points,
                };
            }
        }

        return null;
    }

    private string Figure(Expr formula, Sample point) =>
        subject.Evaluators.Of(formula) is { } known ? Findings.Figure(known.At(point)) : "…";

    private Fault? Negative(Formula? formula, string noun, Func<SampleSet?> where)
    {
        if (formula is null || subject.Evaluators.Of(formula.Value) is not { } value)
        {
            return null;
        }

        var points = Subject.PointsOf(value, where);
        if (points.Witness(point => value.At(point) < 0 && value.Near(point).Upper < 0) is not { } witness)
        {
            return null;
        }

        string figure = Findings.Figure(value.At(witness));
        return new(Rules.Negative, formula.Member, noun, subject.Describe(witness), formula.Member, figure)
        {
            Evidence = [value],
            Points = points,
        };
    }
}
