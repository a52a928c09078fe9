using DiFem.Hosting.Report.Pictures;
using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report;

/// <summary>What u and the flux do on each boundary and in each material.</summary>
internal sealed class SurveyTables
{
    // A flux this small beside the largest is the solver's tolerance, and is shown as zero.
    private const double Noise = 1e-9;

    private readonly Load load;
    private readonly Region[] solids;
    private readonly Survey[] boundaries, materials;

    /// <summary>A periodic cell has no boundaries, and its u only a mean gradient, so it has no tables.</summary>
    public SurveyTables(Load load, IReadOnlyList<double[]> probes)
    {
        this.load = load;
        ISolved solution = load.Solution;
        int count = load.IsPeriodic ? 0 : ModelTables.MostRows;
        solids = [.. solution.Regions.Where(region => !region.IsHole).Take(count)];

        // A polygon's wall and a map's label may have one name, and then the solution answers for the material.
        IEnumerable<string> taken = solution.Problem.Materials.Where(each => !each.IsHole).Select(each => each.Name);
        IEnumerable<string> names = solution.BoundaryFluxes.Keys.Except(taken).Take(count);
        boundaries = [.. names.Select(solution.Over).Where(IsReached)];
        materials = [.. solids.Select(region => solution.Over(region.Name))];
        Marks = new([.. boundaries, .. materials], probes);
    }

    public Marks Marks { get; }

    public IEnumerable<string> Tables()
    {
        if (load.IsPeriodic)
        {
            yield break;
        }

        ISolved solution = load.Solution;
        bool isSolid = solution.Problem is { Dimension: 3 } or { IsAxisymmetric: true };
        double[] outward = [.. boundaries.Select(survey => solution.BoundaryFluxes[survey.Name])];
        yield return Table("Boundaries", isSolid ? "area" : "length", "outward flux", boundaries, outward);

        IReadOnlyDictionary<int, double> means = solution.MeanFluxes();
        double[] inside = [.. solids.Select(region => means.GetValueOrDefault(region.Index, double.NaN))];
        yield return Table("Materials", isSolid ? "volume" : "area", "mean |flux|", materials, inside);
    }

    private static bool IsReached(Survey boundary) => !double.IsNaN(boundary.Summary.Min);

    private string Table(string title, string measure, string flux, Survey[] surveys, double[] fluxes)
    {
        double fluxScale = fluxes.Select(Math.Abs).DefaultIfEmpty().Max();
        double span = Marks.Span;
        string[] headings = ["name", measure, flux, "mean u", "min u", "▽ at", "max u", "△ at"];
        return Html.Table(title + load.Phrase, headings, surveys.Zip(fluxes, Line));

        Cell[] Line(Survey survey, double flux) =>
        [
            survey.Name,
            Cell.Number(survey.Summary.Measure, span: 0),
            Cell.Number(Math.Abs(flux) < Noise * fluxScale ? 0 : flux, span: 0),
            Cell.Number(survey.Summary.Mean, span),
            Cell.Number(survey.Summary.Min, span),
            Place(survey, survey.MinPlace),
            Cell.Number(survey.Summary.Max, span),
            Place(survey, survey.MaxPlace),
        ];
    }

    private string Place(Survey survey, Point? place)
    {
        Box bounds = load.Solution.Sections[0].Bounds;
        return place is { } at && Marks.HasPlaces(survey)
            ? $"({Numerals.Short(at.X, bounds.Width)}, {Numerals.Short(at.Y, bounds.Height)})"
            : "";
    }
}
