using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>Finds data that disagree with the exact solution.</summary>
internal sealed class ExactCheck(Subject subject, SamplePoints samples)
{
    /// <summary>Relative to the typical size. It lets through constants typed to five or six digits.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>The share of the typical size that a jump must have, and that it may change by with the step.</summary>
    private const double KinkShare = 0.01;

    /// <summary>Fewer points with a kink may all be corners of the interface.</summary>
    private const int LeastKinks = 3;

    /// <summary>Enough for the order of magnitude of a quantity.</summary>
    private const int SamplesOfSize = 32;

    private const string OnlySign = "only the sign is wrong";

    private readonly List<Coat> coats = [.. subject.MaterialCoats.Where(coat => coat.Material!.Exact is not null)];

    private double TypicalValue => Typical(material => material.Exact!.Value);

    private double TypicalFlux => Typical(material => (material.Beta * material.ExactGradient()).Length());

    public Fault? Find() => coats.Count == 0 ? null : Faults().FirstOrDefault(fault => fault is not null);

    /// <summary>What the exact solution gives for the data of a condition.</summary>
    private static Expr Needed(Condition condition, Material material) => condition.Kind switch
    {
        ConditionKind.Dirichlet => material.Exact!.Value,
        ConditionKind.Neumann => material.NormalFlux(),
        _ => material.Exact!.Value + material.NormalFlux() / condition.Transfer!.Value,
    };

    private IEnumerable<Fault?> Faults()
    {
        foreach (var coat in coats)
        {
            var exact = coat.Material!.Exact!.Value;
            var gradient = coat.Material.ExactGradient();
            yield return Kink(coat, exact, exact);
            yield return Kink(coat, gradient.Dot(subject.Problem.Space.Normal), gradient.Length());
        }

        var contacts = subject.Contacts().Where(at => at.Contact is { Minus.Exact: not null, Plus.Exact: not null });
        foreach (var (contact, points) in contacts)
        {
            yield return BrokenValueCondition(contact, points);
            yield return BrokenFluxCondition(contact, points);
        }

        foreach (var coat in coats)
        {
            yield return WrongSource(coat);
        }

        foreach (var (condition, coat, points) in subject.Boundaries.Where(at => coats.Contains(at.Coat)))
        {
            yield return WrongData(condition, coat, points);
        }
    }

    private double Typical(Func<Material, Expr> quantity) => coats.Max(coat => Typical(quantity(coat.Material!), coat));

    private double Typical(Expr quantity, Coat coat)
    {
        if (subject.Evaluators.Of(quantity) is not { } evaluator)
        {
            return 0;
        }

        var sizes = samples.Inside(coat).Points.Take(SamplesOfSize).Select(point => Math.Abs(evaluator.At(point)));
        return sizes.Where(size => double.IsFinite(size)).DefaultIfEmpty().Average();
    }

    private Mismatch? Compare(Expr given, Expr implied, SampleSet points, Func<double> typical)
    {
        if (points.Points.Count == 0
            || subject.Evaluators.Of(given) is not { } stated
            || subject.Evaluators.Of(implied) is not { } needed)
        {
            return null;
        }

        if (points.Witness(Differs(stated, needed, typical)) is not { } witness)
        {
            return null;
        }

        var opposite = subject.Evaluators.Of(-given)!;
        bool isSignOnly = !points.Points.Any(Differs(opposite, needed, typical));
        return new(subject.Describe(witness), stated.At(witness), needed.At(witness), isSignOnly)
        {
            Evidence = [stated, needed],
            Points = points,
        };
    }

    private static Func<Sample, bool> Differs(FormulaEvaluator stated, FormulaEvaluator needed, Func<double> typical)
    {
        var scale = new Lazy<double>(typical);
        return point =>
        {
            double value = needed.At(point);
            bool Exceeds(double gap) => gap > Tolerance * Math.Abs(value) && gap > Tolerance * scale.Value;
            return Exceeds(Math.Abs(stated.At(point) - value))
                && stated.Near(point) - needed.Near(point) is { MayBeNaN: false } gap
                && Exceeds(Interval.Abs(gap).Lower);
        };
    }

    private Fault? BrokenValueCondition(Contact contact, SampleSet points)
    {
        if (contact.ValueJump is { IsDerived: true })
        {
            return null;
        }

        var allowed = (contact.ValueJump?.Value ?? 0) + (contact.Resistance?.Value ?? 0) * contact.Minus.NormalFlux();
        var jump = contact.Plus.Exact!.Value - contact.Minus.Exact!.Value;
        return Compare(allowed, jump, points, () => TypicalValue) is { } found
            ? Broken(Rules.BrokenValueCondition, nameof(Contact.ValueJump), contact, contact.ValueJump, found)
            : null;
    }

    private Fault? BrokenFluxCondition(Contact contact, SampleSet points)
    {
        if (contact.FluxJump is { IsDerived: true })
        {
            return null;
        }

        var jump = contact.Plus.NormalFlux() - contact.Minus.NormalFlux();
        return Compare(contact.FluxJump?.Value ?? 0, jump, points, () => TypicalFlux) is { } found
            ? Broken(Rules.BrokenFluxCondition, nameof(Contact.FluxJump), contact, contact.FluxJump, found)
            : null;
    }

    private Fault Broken(DiagnosticDescriptor rule, string role, Contact contact, Formula? declared, Mismatch found)
    {
        string? minus = contact.Minus.Name;
        string? plus = contact.Plus.Name;
        string place = subject.Problem.HasSides ? found.Place : $"{found.Place}, from \"{minus}\" to \"{plus}\",";
        string advice = declared switch
        {
            null => $"correct [Exact], or put [{role}] on the class if the jump is meant",
            _ when found.IsSignOnly => $"{OnlySign}: a jump is {plus} minus {minus}, with n pointing into {plus}",
            _ => $"correct [Exact] or '{declared.Member}'",
        };
        string member = (declared ?? contact.Minus.Exact!).Member;
        var fault = found.As(rule, member, place, found.Needed, found.Stated, advice);
        return fault with { Remedy = declared is null ? role : null };
    }

    private Fault? WrongSource(Coat coat)
    {
        if (coat.Material is not { Source: { IsDerived: false } source, Coefficient.Value.IsOpaque: false } material)
        {
            return null;
        }

        var implied = material.ImpliedSource();
        double extent = samples.Domain.Extent.Largest;
        double TypicalSource() => Typical(implied, coat) + TypicalFlux / extent;
        if (Compare(source.Value, implied, samples.Inside(coat), TypicalSource) is not { } found)
        {
            return null;
        }

        string advice = found.IsSignOnly ? OnlySign : "correct it, or remove [Source] to have it derived";
        return found.InData(Rules.WrongSource, source.Member, advice);
    }

    private Fault? WrongData(Condition condition, Coat coat, Func<SampleSet?> points)
    {
        if (condition.Data.IsDerived || condition.Kind == ConditionKind.Floating)
        {
            return null;
        }

        // A material whose place is not known may not reach the boundary, so all that may must need the same.
        var needed = Needed(condition, coat.Material!);
        bool isCommon = subject.Problem.Materials.All(
            other => other is { Exact: not null, Coefficient: not null } && Needed(condition, other).Equals(needed));
        if (!subject.Painting.IsCertain(coat) && !isCommon)
        {
            return null;
        }

        bool isFlux = condition.Kind == ConditionKind.Neumann;
        var data = condition.Data;
        if (Compare(data.Value, needed, points()!, () => isFlux ? TypicalFlux : TypicalValue) is not { } found)
        {
            return null;
        }

        string signAdvice = isFlux ? $"{OnlySign}: n points outward" : OnlySign;
        string advice = found.IsSignOnly ? signAdvice : "correct one of the two";
        return found.InData(Rules.WrongBoundaryData, data.Member, advice);
    }

    /// <summary>A jump across the interface is told from a steep slope by not shrinking with the step.</summary>
    private Fault? Kink(Coat coat, Expr quantity, Expr size)
    {
        bool branches = Graph.Order([quantity]).Exists(node => node is { Op: Op.Select or Op.CopySign, Varies: true });
        if (!branches || subject.Evaluators.Of(quantity) is not { } evaluator)
        {
            return null;
        }

        double step = samples.Domain.SmallStep;
        double shortStep = step / 16;
        double least = KinkShare * Typical(size, coat);
        double Jump(Sample point, double by) =>
            Math.Abs(evaluator.At(point.AlongNormal(by)) - evaluator.At(point.AlongNormal(-by)));
        bool IsKink(Sample point) => point.Radius < shortStep / 4
            && Jump(point, step) > least
            && Math.Abs(Jump(point, shortStep) / Jump(point, step) - 1) < KinkShare;

        var onInterfaces = samples.Crossings.Where(at => at.Touches(coat) && !at.Across(coat).IsHole);
        var kinks = onInterfaces.Select(at => at.Point).Where(IsKink).ToList();
        string member = coat.Material!.Exact!.Member;
        return kinks.Count < LeastKinks
            ? null
            : new(Rules.KinkOnInterface, member, member, subject.Describe(kinks[0])) { Evidence = [evaluator] };
    }

    private sealed class Mismatch(string place, double stated, double needed, bool isSignOnly)
    {
        public string Place => place;

        public string Stated => Findings.Figure(stated, Digits);

        public string Needed => Findings.Figure(needed, Digits);

        public bool IsSignOnly => isSignOnly;

        public required FormulaEvaluator[] Evidence { get; init; }

        public required SampleSet Points { get; init; }

        private int Digits => Findings.Figure(stated) == Findings.Figure(needed) ? 6 : 3;

        public Fault As(DiagnosticDescriptor rule, string member, params object[] arguments) =>
            new(rule, member, arguments) { Evidence = Evidence, Points = Points };

        public Fault InData(DiagnosticDescriptor rule, string member, string advice) =>
            As(rule, member, Place, member, Stated, Needed, advice);
    }
}
