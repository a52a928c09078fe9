using DiFem.Geometry;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>The points that a picture of u shows: its extremes on each boundary and material, and the probes.</summary>
internal sealed class Marks(IReadOnlyList<Survey> surveys, IReadOnlyList<double[]> probes)
{
    private const string Up = "M0-6l5 9h-10z", Down = "M0 6l5-9h-10z", Ring = "M-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0";

    // Extremes that agree to this share of the whole range are one constant, which has no place.
    private const double Constant = 1e-6;

    // In shares of the window: rounding may put a point of the boundary just outside.
    private const double Slack = 1e-9;

    /// <summary>Whether u varies over a boundary or a material, so that its extremes are somewhere.</summary>
    public bool HasPlaces(Survey survey) =>
        survey.MinPlace is not null && survey.Summary.Max - survey.Summary.Min > Constant * Span;

    public string Caption => string.Concat(
        surveys.Any(HasPlaces) ? " △ and ▽ are the extremes on each boundary and material." : "",
        probes.Count > 0 && probes[0].Length == 2 ? " Circles are probes." : "");

    /// <summary>The whole range of u.</summary>
    public double Span => Highest - Lowest;

    private double Highest => surveys.Max(survey => survey.Summary.Max);

    private double Lowest => surveys.Select(survey => survey.Summary.Min).Where(double.IsFinite).Min();

    public void Draw(Lettering lettering, Frame frame)
    {
        List<(Point Place, string Shape, string Name, string? Label)> marks = [];
        foreach (Survey survey in surveys.Where(HasPlaces))
        {
            marks.Add(Extreme(survey.MinPlace!.Value, Down, "min", survey.Summary.Min, Lowest, survey.Name));
            marks.Add(Extreme(survey.MaxPlace!.Value, Up, "max", survey.Summary.Max, Highest, survey.Name));
        }

        foreach ((int index, double[] point) in probes.Where(point => point.Length == 2).Index())
        {
            marks.Add((new(point[0], point[1]), Ring, $"Probe {index + 1}", $"P{index + 1}"));
        }

        Box window = frame.Window.Widened(Slack * (frame.Window.Width + frame.Window.Height));
        marks.RemoveAll(mark => !window.Meets(Boxes.Around(mark.Place)));
        marks.ForEach(mark => lettering.Mark(frame.Place(mark.Place), mark.Shape, mark.Name));
        foreach (var mark in marks.Where(mark => mark.Label is not null).DistinctBy(mark => mark.Label))
        {
            lettering.Name(frame.Place(mark.Place), mark.Label!);
        }
    }

    /// <summary>Only the extremes of the whole domain are written out.</summary>
    private (Point, string, string, string?) Extreme(
        Point place, string shape, string kind, double value, double overall, string owner)
    {
        string text = $"{kind} {Numerals.Short(value, Span)}";
        return (place, shape, $"{owner}: {text}", Math.Abs(value - overall) <= Constant * Span ? text : null);
    }
}
