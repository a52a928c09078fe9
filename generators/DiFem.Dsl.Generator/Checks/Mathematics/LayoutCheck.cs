using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>Finds faults in where the domain and the materials are.</summary>
internal sealed class LayoutCheck(Subject subject)
{
    private readonly Problem problem = subject.Problem;
    private readonly Painting painting = subject.Painting;

    public Fault? NegativeRadius(Location? domainPlace)
    {
        var leastX = problem.Domain.Polygon is { } corners ? corners.Min(corner => corner.X) : problem.Domain.Box?[0];
        if (!problem.Space.IsAxisymmetric || subject.Evaluators.Of(leastX) is not { } radius)
        {
            return null;
        }

        double least = radius.At(default);
        if (!(least < -(subject.Samples?.Domain.Grain ?? 0)))
        {
            return null;
        }

        bool canStartOnAxis = problem.Domain is { Member: null, Box.Operands: [_, { Value: > 0 }, ..] };
        return new(Rules.NegativeRadius, problem.Domain.Member, Findings.Figure(least))
        {
            Evidence = [radius],
            Points = SampleSet.Anywhere,
            Place = domainPlace,
            Remedy = canStartOnAxis ? "0" : null,
        };
    }

    /// <summary>The background needs no coefficient if the other materials and the holes cover it.</summary>
    public Fault? BareBackground()
    {
        var background = painting.Coats[0];
        bool isNeeded = background.Material!.Coefficient is null && painting.IsCertain(background);
        string remedy = $"Coefficient(\"{background.Name}\")";
        return isNeeded && subject.Samples?.Find(background).Point is { } point
            ? new(Rules.BareBackground, null, subject.Describe(point)) { Remedy = remedy }
            : null;
    }

    /// <summary>The materials that show nowhere.</summary>
    public IEnumerable<Fault> Unseen()
    {
        Func<Coat, Fault?> faultOf = problem.HasSides ? MissingSide : MissingMaterial;
        return painting.Coats.Select(faultOf).OfType<Fault>();
    }

    private static Fault PaintedOver(Coat coat, Coat cover)
    {
        string cause = $"later members, such as '{cover.Name}', paint over all of it; declare it after them";
        return new(Rules.UnseenMaterial, coat.Name, coat.Name, cause) { Remedy = cover.Name };
    }

    private Fault? MissingSide(Coat side)
    {
        if (painting.Coats[1].LevelSet is not { Varies: true } || subject.Samples?.Find(side).IsAbsent != true)
        {
            return null;
        }

        string member = problem.Layers[0].LevelSet.Member;
        return new(Rules.NoInterface, member, member, side.Layer is null ? "negative" : "positive", side.Name);
    }

    private Fault? MissingMaterial(Coat coat)
    {
        if (coat is not { Material: not null, LevelSet: { } levelSet }
            || subject.Samples?.Find(coat).Point is not null)
        {
            return null;
        }

        bool Contains(Coat other) =>
            other.LevelSet is { } outer && Containment.IsProved(levelSet.Formula, outer.Formula);
        if (painting.Above(coat).LastOrDefault(Contains) is { } cover)
        {
            return PaintedOver(coat, cover);
        }

        if (subject.Samples is not { } samples || !samples.Find(coat).IsAbsent)
        {
            return null;
        }

        const string Outside = "it covers no part of the domain; check its place, its units and its sign";
        return samples.Search.Find(coat.SurelyCovers, coat.SurelyMisses) switch
        {
            { Point: { } point } => PaintedOver(coat, painting.TopAt(point)),
            { IsAbsent: true } => new(Rules.UnseenMaterial, coat.Name, coat.Name, Outside),
            _ => null,
        };
    }
}
