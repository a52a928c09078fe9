using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DiFem.Hosting.Report;

/// <summary>A figure of lines, drawn by OxyPlot. Users' names go in its title, which OxyPlot does not see.</summary>
internal sealed partial class LineChart
{
    public static readonly OxyColor
        Blue = OxyColor.Parse("#1b62a8"), Orange = OxyColor.Parse("#c4560c"), Grey = OxyColor.Parse("#6b7280");

    // In pixels: three to a row of the page, and no smaller on a phone.
    private const int Width = 350, Height = 280;

    // More marks than this would run together.
    private const int MostMarks = 40;

    // OxyPlot measures text without the browser's font, and takes a minus sign or a power to have no width.
    private const int Spare = 20;

    private readonly PlotModel plot = new() { DefaultFont = "Arial", Padding = new(Spare, 8, Spare, 2) };
    private readonly List<string> key = [];

    public LineChart(Axis across, Axis up)
    {
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        across.AxisTitleDistance = Spare / 2;
        up.AxisTitleDistance = Spare;
        plot.Axes.Add(across);
        plot.Axes.Add(up);
    }

    /// <param name="title">Its name, if it needs one.</param>
    /// <param name="logBase">The base of a logarithmic axis, or null for a linear one.</param>
    public static Axis Axis(string? title, int? logBase)
    {
        const double Margin = 0.07;
        Axis axis = logBase is { } ratio ? new LogarithmicAxis { Base = ratio } : new LinearAxis();
        axis.Title = title;
        axis.MinimumPadding = axis.MaximumPadding = Margin;
        axis.MinorTickSize = 0;
        axis.IntervalLength = 45;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#e4e6ea");
        axis.LabelFormatter = Numerals.Round;
        return axis;
    }

    /// <summary>Joins the points that are finite, and marks them if they are few.</summary>
    public void Add(IEnumerable<(double X, double Y)> points, OxyColor colour, string? name = null, bool dashed = false)
    {
        var line = new LineSeries { Color = colour, MarkerFill = colour, StrokeThickness = 1.6 };
        line.Points.AddRange(points.Where(p => double.IsFinite(p.X + p.Y)).Select(p => new DataPoint(p.X, p.Y)));
        line.LineStyle = dashed ? LineStyle.Dash : line.Points.Count == 1 ? LineStyle.None : LineStyle.Solid;
        line.MarkerType = !dashed && line.Points.Count <= MostMarks ? MarkerType.Circle : MarkerType.None;
        plot.Series.Add(line);
        if (name is not null)
        {
            key.Add(Html.KeyEntry("pen", (int)(colour.ToUint() & 0xFFFFFF), name));
        }
    }

    /// <summary>Writes just above and to the right of a point.</summary>
    public void Label(double x, double y, string text, OxyColor colour) => plot.Annotations.Add(new TextAnnotation
    {
        Text = text,
        TextColor = colour,
        TextPosition = new(x, y),
        TextHorizontalAlignment = HorizontalAlignment.Left,
        StrokeThickness = 0,
    });

    public string Finish(string title, string caption)
    {
        string svg = SvgExporter.ExportToString(plot, Width, Height, isDocument: false);
        string content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // Every export numbers its clipping paths from 1, and names must differ across the page.
        uint hash = Crc32.HashToUInt32(Encoding.UTF8.GetBytes(content));
        content = ClipName().Replace(content, $"clip{hash:x8}-");
        string name = $"role=\"img\" aria-label=\"{Html.Encode(title)}\"";
        string start = $"<svg class=\"chart\" {name} viewBox=\"0 0 {Width} {Height}\">";
        return Html.Figure(Width, title, start + content + Html.Key(key), caption);
    }

    [GeneratedRegex(@"clipPath(?=\d)")]
    private static partial Regex ClipName();
}
