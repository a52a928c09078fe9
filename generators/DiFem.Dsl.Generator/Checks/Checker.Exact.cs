using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks;

// Data that disagree with the exact solution.
internal sealed partial class Checker
{
    /// <summary>Relative to the typical size of the quantity. It lets through constants that were typed to five or six digits.</summary>
    private const double Tolerance = 1e-4;

    private const string OnlySign = "only the sign is wrong";

    private bool FindsDisagreement() => problem.Minus.Exact is not null
        && (Sides.Any(HasKink) || BreaksValueCondition() || BreaksFluxCondition() || Sides.Any(HasWrongSource)
            || problem.Conditions.Any(condition => Sides.Any(side => HasWrongData(condition, side))));

    private double Typical(Func<Material, Expr> quantity) => Sides.Max(side => Typical(quantity(problem[side]), survey![side]));

    private double Typical(Expr quantity, IReadOnlyList<Sample> points) => laboratory.Probe(quantity) is { } probe
        ? points.Take(32).Select(point => Math.Abs(probe.At(point))).Where(size => double.IsFinite(size)).DefaultIfEmpty().Average()
        : 0;

    private double TypicalValue => Typical(material => material.Exact!.Value);

    private double TypicalFlux => Typical(material => Length(material.Beta * material.Exact!.Value.Gradient()));

    private static Expr Length(ExprVector vector) => Expr.Apply(Op.Hypot, vector.X, vector.Y);

    private Mismatch? Compare(Expr given, Expr implied, IReadOnlyList<Sample> points, Func<double> typical)
    {
        if (points.Count == 0 || (laboratory.Probe(given), laboratory.Probe(implied)) is not ({ } stated, { } needed))
        {
            return null;
        }

        var scale = new Lazy<double>(typical);
        bool Exceeds(double gap, Sample point) => gap > Tolerance * Math.Abs(needed.At(point)) && gap > Tolerance * scale.Value;
        bool Differs(Sample point) => Exceeds(Math.Abs(stated.At(point) - needed.At(point)), point)
            && stated.Near(point) - needed.Near(point) is { MayBeNaN: false } gap && Exceeds(Interval.Abs(gap).Lower, point);
        return Witness(points, Differs) is not { } witness ? null : new(
            Where(witness), stated.At(witness), needed.At(witness), [stated, needed],
            points.All(point => !Exceeds(Math.Abs(stated.At(point) + needed.At(point)), point)));
    }

    private bool BreaksValueCondition() => problem.ValueJump is not { IsDerived: true } && Breaks(
        Rules.BrokenValueCondition, "ValueJump", problem.ValueJump, problem.Plus.Exact!.Value - problem.Minus.Exact!.Value,
        (problem.ContactResistance?.Value ?? 0) * problem.Minus.NormalFlux(), () => TypicalValue);

    private bool BreaksFluxCondition() => problem.FluxJump is not { IsDerived: true }
        && Breaks(Rules.BrokenFluxCondition, "FluxJump", problem.FluxJump, problem.Plus.NormalFlux() - problem.Minus.NormalFlux(), 0, () => TypicalFlux);

    private bool Breaks(DiagnosticDescriptor rule, string attribute, Formula? declared, Expr jump, Expr contact, Func<double> typical)
    {
        if (Compare((declared?.Value ?? 0) + contact, jump, survey!.Interface, typical) is not { } found)
        {
            return false;
        }

        string advice = declared is null ? $"correct [Exact], or put [{attribute}] on the class if the jump is meant"
            : found.IsSignOnly ? $"{OnlySign}: a jump is Plus minus Minus, with n pointing into Plus"
            : $"correct [Exact] or '{declared.Member}'";
        return Report(
            rule, (declared ?? problem.Minus.Exact!).Member, found.Evidence, [found.Place, found.Needed, found.Stated, advice],
            declared is null ? attribute : null);
    }

    private bool HasWrongSource(Side side)
    {
        if (problem[side] is not { Source: { IsDerived: false } source, Coefficient.Value.IsOpaque: false } material)
        {
            return false;
        }

        var implied = material.ImpliedSource();
        return Compare(source.Value, implied, survey![side],
            () => Typical(implied, survey[side]) + TypicalFlux / Math.Max(region!.Width, region.Height)) is { } found
            && Report(
                Rules.WrongSource, source.Member, found.Evidence,
                [found.Place, source.Member, found.Stated, found.Needed,
                    found.IsSignOnly ? OnlySign : "correct it, or remove [Source] to have it derived"]);
    }

    private bool HasWrongData(Condition condition, Side side)
    {
        var (data, u) = (condition.Data, problem[side].Exact!.Value);
        if (data.IsDerived)
        {
            return false;
        }

        var (implied, typical) = condition.Kind switch
        {
            ConditionKind.Dirichlet => (u, () => TypicalValue),
            ConditionKind.Neumann => (problem[side].NormalFlux(), () => TypicalFlux),
            _ => (u + problem[side].NormalFlux() / condition.Transfer!.Value, (Func<double>)(() => TypicalValue)),
        };
        return Compare(data.Value, implied, survey!.Boundary(condition, side), typical) is { } found && Report(
            Rules.WrongBoundaryData, data.Member, found.Evidence,
            [found.Place, data.Member, found.Stated, found.Needed,
                !found.IsSignOnly ? "correct one of the two" : condition.Kind == ConditionKind.Neumann
                ? $"{OnlySign}: n points outward"
                : OnlySign]);
    }

    /// <summary>A jump across the interface is told from a steep slope by not shrinking with the step.</summary>
    private bool HasKink(Side side)
    {
        var exact = problem[side].Exact!;
        var gradient = exact.Value.Gradient();
        foreach (var (quantity, size) in new[] { (exact.Value, exact.Value), (gradient.Dot(Space.Plane.Normal), Length(gradient)) })
        {
            if (!Graph.Order([quantity]).Exists(node => node is { Op: Op.Select or Op.CopySign, Varies: true })
                || laboratory.Probe(quantity) is not { } probe)
            {
                continue;
            }

            double step = 1e-6 * region!.Size, least = 0.01 * Typical(size, survey![side]);
            double Jump(Sample point, double by) =>
                Math.Abs(probe.At(point.Moved(by * point.Nx, by * point.Ny)) - probe.At(point.Moved(-by * point.Nx, -by * point.Ny)));
            var kinks = survey.Interface.Where(point => point.Radius < step / 64 && Jump(point, step) is var wide && wide > least
                && Math.Abs(Jump(point, step / 16) / wide - 1) < 0.01).ToList();
            if (kinks.Count > 2)
            {
                return Report(Rules.KinkOnInterface, exact.Member, [probe], [exact.Member, Where(kinks[0])]);
            }
        }

        return false;
    }

    private sealed class Mismatch(string place, double stated, double needed, Probe[] evidence, bool isSignOnly)
    {
        public string Place => place;

        public string Stated => Findings.Figure(stated, Digits);

        public string Needed => Findings.Figure(needed, Digits);

        public Probe[] Evidence => evidence;

        public bool IsSignOnly => isSignOnly;

        private int Digits => Findings.Figure(stated) == Findings.Figure(needed) ? 6 : 3;
    }
}
