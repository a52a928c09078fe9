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
        if (subject.Samples is not { } samples)
        {
            return [];
        }

        var faults = problem.HasSides
            ? painting.Coats.Select(coat => MissingSide(coat, samples))
            : painting.Coats.Select(coat => MissingMaterial(coat, samples));
        return faults.OfType<Fault>();
    }

    private Fault? MissingSide(Coat side, SamplePoints samples)
    {
        if (painting.Coats[1].LevelSet is not { Varies: true } || !samples.Find(side).IsAbsent)
        {
            return null;
        }

        string member = problem.Layers[0].LevelSet.Member;
        return new(Rules.NoInterface, member, member, side.Layer is null ? "negative" : "positive", side.Name);
    }

    private Fault? MissingMaterial(Coat coat, SamplePoints samples)
    {
        if (coat is not { Material: not null, LevelSet: { } levelSet })
        {
            return null;
        }

        var twin = painting.Above(coat).LastOrDefault(other => levelSet.Formula.Equals(other.LevelSet?.Formula));
        if (twin is null && !samples.Find(coat).IsAbsent)
        {
            return null;
        }

        var own = samples.Search.Find(coat.SurelyCovers, coat.SurelyMisses);
        if ((own.Point is { } point ? painting.TopAt(point) : twin) is not { } cover)
        {
            const string Outside = "it covers no part of the domain; check its place, its units and its sign";
            return own.IsAbsent ? new(Rules.UnseenMaterial, coat.Name, coat.Name, Outside) : null;
        }

        string cause = $"later members, such as '{cover.Name}', paint over all of it; declare it after them";
        return new(Rules.UnseenMaterial, coat.Name, coat.Name, cause) { Remedy = cover.Name };
    }
}
