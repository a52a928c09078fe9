using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>
/// With no Dirichlet or Robin part, ∫f + ∮g must vanish. Both are enclosed cell by cell, so a peak between samples
/// cannot mislead.
/// </summary>
internal sealed class BalanceCheck(Subject subject, DomainShape domain)
{
    /// <summary>A smaller share of the data's size is left to the solve, which knows its own rounding.</summary>
    private const double Tolerance = 0.01;

    private readonly Problem problem = subject.Problem;

    /// <summary>About a thousand cells in all.</summary>
    private readonly int cellsPerSide = domain.Dimension == 2 ? 32 : 12;

    public Fault? Find()
    {
        var sources = problem.Materials.Select(material => material.Source).OfType<Formula>();
        List<Formula> given = [.. sources, .. problem.Conditions.Select(condition => condition.Data)];
        var evidence = given.ConvertAll(formula => subject.Evaluators.Of(formula.Value));
        if (given.Count == 0 || evidence.Contains(null) || !HasOnlySourcesAndWalls())
        {
            return null;
        }

        var (source, sourceSize) = SourceIntegral();
        var (inflow, inflowSize) = WallIntegral();
        var total = source + inflow;
        if (total.MayBeNaN || !(Interval.Abs(total).Lower > Tolerance * (sourceSize + inflowSize)))
        {
            return null;
        }

        string[] figures = [Findings.Figure(source.Middle, digits: 2), Findings.Figure(inflow.Middle, digits: 2)];
        return new(Rules.Unbalanced, given[0].Member, figures[0], figures[1]) { Evidence = evidence };
    }

    /// <summary>An exact solution makes the other walls Dirichlet, and data on an outline need its length.</summary>
    private bool HasOnlySourcesAndWalls()
    {
        bool IsOnWalls(Condition condition) => condition.Kind == ConditionKind.Neumann
            && condition.Names.All(name => domain.Walls.Any(wall => wall.Name == name));
        return problem.Conditions.All(IsOnWalls)
            && problem.Materials.All(material => material.Exact is null && !material.IsFromMap)
            && problem.ContactRules.All(rule => rule.Kind != ContactKind.FluxJump || rule.Data.Value.Is(0));
    }

    private (Interval Sum, double Size) SourceIntegral()
    {
        // A constant is taken out and integrated exactly, since the cells only bound the area of a polygon.
        var background = subject.Evaluators.Of(problem.Background.Source?.Value ?? 0)!;
        var level = Interval.Of(background.Varies ? 0 : background.At(default));
        var centroid = new Sample(new(domain.CentroidX, 0), 0);
        var sum = level * Weight(centroid.Surroundings()) * Interval.Of(domain.Measure);
        double size = 0;
        foreach (var cell in domain.Bounds.Parts(domain.Dimension, cellsPerSide))
        {
            if (domain.Share(cell) is { Upper: > 0 } share)
            {
                var source = InAnyMaterial(cell, material => material.Source);
                var measure = Weight(cell) * Interval.Of(domain.MeasureOf(cell));
                sum += (source - level) * share * measure;
                size += (source * measure).Magnitude;
            }
        }

        return (sum, size);
    }

    private (Interval Sum, double Size) WallIntegral()
    {
        var sum = Interval.Of(0);
        double size = 0;
        foreach (var wall in domain.Walls)
        {
            var cells = wall.Parts(cellsPerSide);
            foreach (var cell in cells)
            {
                var data = InAnyMaterial(cell, material => problem.ConditionOn(wall.Name, material)?.Data);
                var part = data * Weight(cell) * Interval.Of(wall.Measure / cells.Count);
                sum += part;
                size += part.Magnitude;
            }
        }

        return (sum, size);
    }

    private Interval Weight(Cell cell) =>
        subject.Evaluators.Of(problem.Space.WeightAt(problem.Space.Position))!.Over(cell);

    /// <summary>Encloses the data of every material that may be in the cell. A hole has none.</summary>
    private Interval InAnyMaterial(Cell cell, Func<Material, Formula?> dataOf)
    {
        var wide = cell.Grown(domain.Grain);
        var ranges = subject.Painting.MayShow(wide)
            .Select(coat => coat.Material is null ? null : dataOf(coat.Material))
            .Select(data => subject.Evaluators.Of(data?.Value ?? Expr.Zero)!.Over(wide));
        var either = new Interval(0, 1);
        return ranges.Aggregate((a, b) => Interval.Select(either, a, b));
    }
}
