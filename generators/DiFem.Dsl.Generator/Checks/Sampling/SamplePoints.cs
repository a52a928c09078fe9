using DiFem.Generator.Model;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point of a smooth outline, with the normal from its own coat to the one beneath.</summary>
internal sealed record Crossing(Sample Point, Coat Upper, Coat Lower)
{
    public bool Touches(Coat coat) => Upper == coat || Lower == coat;

    public Coat Across(Coat coat) => Upper == coat ? Lower : Upper;

    public Sample Leaving(Coat coat) => Upper == coat ? Point : Point.Reversed();
}

/// <summary>Points inside each material, on its walls and holes, and where it meets the others.</summary>
internal sealed class SamplePoints
{
    /// <summary>Few enough for every keystroke, and enough to meet a fault in a hundredth of a region.</summary>
    private const int Candidates = 1024, PerCoat = 96, PerWall = 12;

    /// <summary>The segments on which to look for outlines: in all, and at least from each coat.</summary>
    private const int Segments = 48, LeastSegments = 6;

    private readonly Problem problem;
    private readonly Painting painting;
    private readonly Evaluators evaluators;
    private readonly List<Sample>[] interiors;
    private readonly Dictionary<Coat, SearchResult> searches = [];
    private readonly Lazy<CellSearch> search;
    private readonly Lazy<List<Crossing>> crossings;

    public SamplePoints(Problem problem, DomainShape domain, Painting painting, Evaluators evaluators)
    {
        this.problem = problem;
        this.painting = painting;
        this.evaluators = evaluators;
        Domain = domain;
        search = new(() => problem.HasSides
            ? CellSearch.Closed(domain)
            : CellSearch.BetweenEdges(problem.Space, domain, painting, evaluators));
        crossings = new(() => [.. FindCrossings()]);
        interiors = [.. painting.Coats.Select(_ => new List<Sample>())];
        foreach (var point in domain.Interior(Candidates))
        {
            var top = painting.TopAt(point);
            foreach (var coat in painting.Above(top).Where(coat => !coat.IsKnown).Append(top))
            {
                if (interiors[coat.Height].Count < PerCoat && painting.Shows(coat, point.Surroundings()))
                {
                    interiors[coat.Height].Add(point);
                }
            }
        }
    }

    public DomainShape Domain { get; }

    public CellSearch Search => search.Value;

    public IReadOnlyList<Crossing> Crossings => crossings.Value;

    /// <summary>Some point where the coat shows, or the proof that there is none.</summary>
    public SearchResult Find(Coat coat)
    {
        if (interiors[coat.Height] is [var first, ..])
        {
            return new(first);
        }

        if (!searches.TryGetValue(coat, out var result))
        {
            result = Search.Find(cell => painting.Shows(coat, cell), cell => painting.Hides(coat, cell));
            searches[coat] = result;
        }

        return result;
    }

    public SampleSet Inside(Coat coat)
    {
        var points = interiors[coat.Height];
        bool isCertain = painting.IsCertain(coat);
        return points.Count == 0 && isCertain && Find(coat).Point is { } found ? new([found]) : new(points, isCertain);
    }

    /// <summary>Where two coats meet, with the normal from the first to the second.</summary>
    public SampleSet Between(Coat from, Coat to) =>
        new([.. Crossings.Where(at => at.Touches(from) && at.Across(from) == to).Select(at => at.Leaving(from))]);

    /// <summary>Where a condition holds for a coat's material, with the outward normal.</summary>
    public SampleSet Boundary(Condition condition, Coat coat)
    {
        bool Holds(string boundary) => ReferenceEquals(problem.ConditionOn(boundary, coat.Material!), condition);
        var onWalls =
            from wall in Domain.Walls
            where Holds(wall.Name)
            from fractions in Lattice.Scattered(wall.Spans.Count, PerWall)
            let point = wall.At(fractions, Domain.Grain)
            where painting.Shows(coat, point.Surroundings())
            select point;
        var onHoles = painting.Coats.Where(hole => hole.IsHole && Holds(hole.Name))
            .SelectMany(hole => Between(coat, hole).Points);
        return new([.. onWalls, .. onHoles], painting.IsCertain(coat));
    }

    /// <summary>Follows segments from inside each coat towards the others, to wherever they first leave it.</summary>
    private IEnumerable<Crossing> FindCrossings()
    {
        var shown = painting.Coats.Where(coat => coat.IsKnown && Inside(coat).Points.Count > 0).ToList();
        if (shown.Count < 2)
        {
            yield break;
        }

        foreach (var coat in shown.Where(coat => coat.Height > 0 && painting.IsCertain(coat)))
        {
            var starts = Inside(coat).Points;
            var others = shown.FindAll(other => other != coat);
            for (int k = 0; k < Math.Max(LeastSegments, Segments / shown.Count); k++)
            {
                var ends = Inside(others[k % others.Count]).Points;
                var (last, next) = Sample.Bisect(starts[k % starts.Count], ends[k % ends.Count], IsInCoat);
                var beyond = painting.TopAt(next);
                if ((beyond.Height > coat.Height ? CrossingAt(next, beyond) : CrossingAt(last, coat)) is { } crossing)
                {
                    yield return crossing;
                }
            }

            bool IsInCoat(Sample point) => painting.TopAt(point) == coat;
        }
    }

    private Crossing? CrossingAt(Sample inside, Coat upper)
    {
        if (OnOutline(inside, upper.LevelSet!) is not { } point)
        {
            return null;
        }

        // The same coats must show very near and a step away, or the next outline may be one that a solve merges.
        double near = 4 * point.Radius;
        var lower = painting.TopAt(point.AlongNormal(near));
        bool ShowsAt(Coat coat, double distance) => painting.Shows(coat, point.AlongNormal(distance).Surroundings());
        bool isClear = ShowsAt(upper, -near) && ShowsAt(upper, -Domain.SmallStep)
            && ShowsAt(lower, near) && ShowsAt(lower, Domain.SmallStep);

        // A hole of no thickness shows nowhere, but parts the materials that it lies between.
        bool isParted = painting.Above(lower)
            .Any(coat => coat.IsHole && coat != upper && !coat.SurelyMisses(point.Surroundings()));
        return isClear && !isParted && painting.IsCertain(lower) ? new(point, upper, lower) : null;
    }

    /// <summary>The point with its normal, and with a radius that reaches the true outline, if it is smooth.</summary>
    private Sample? OnOutline(Sample inside, FormulaEvaluator levelSet)
    {
        var slopes = problem.Space.Gradient(levelSet.Formula);
        var gradient = Vector.Of(Domain.Dimension, axis => evaluators.Of(slopes[axis])!.At(inside));
        double slope = gradient.Length;
        double radius = 2 * levelSet.Near(inside).Magnitude / slope + Domain.Grain;
        var point = inside with { Normal = gradient / slope, Radius = radius };

        // At a step, a pole or a corner, φ does not rise as its gradient says, and the gradient is no normal.
        const double SlopeError = 0.01;
        bool Rises(double by) => Math.Abs(levelSet.At(point.AlongNormal(by)) / (by * slope) - 1) < SlopeError;
        double step = Domain.SmallStep;
        return Domain.Contains(point) && radius < step && Rises(step) && Rises(-step) ? point : null;
    }
}
