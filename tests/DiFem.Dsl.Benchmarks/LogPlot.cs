using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DiFem.Benchmarks;

/// <summary>A plot for the manual, with two logarithmic axes and a label at the end of each line.</summary>
internal sealed class LogPlot
{
    private readonly PlotModel plot = new()
    {
        Background = OxyColors.White,
        DefaultFont = "sans-serif",
        DefaultFontSize = 14,
        Padding = new(10, 10, 24, 10),
    };

    public LogPlot(string across, string up)
    {
        plot.Axes.Add(Axis(AxisPosition.Bottom, across));
        plot.Axes.Add(Axis(AxisPosition.Left, up));
    }

    public void Add(string label, string code, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        OxyColor colour = OxyColor.Parse(code);
        var line = new LineSeries { Color = colour, MarkerFill = colour, MarkerType = MarkerType.Circle };
        line.LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid;
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(line);
        plot.Annotations.Add(new TextAnnotation
        {
            Text = label,
            TextColor = colour,
            TextPosition = line.Points[^1],
            Offset = new(0, -10),
            StrokeThickness = 0,
        });
    }

    public void Write(string path)
    {
        File.WriteAllText(path + ".tmp", SvgExporter.ExportToString(plot, 720, 480, true));
        File.Move(path + ".tmp", path, overwrite: true);
    }

    private static LogarithmicAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 14,
        MajorGridlineStyle = LineStyle.Solid,
        MinorTickSize = 0,
        MinimumPadding = 0.04,
        MaximumPadding = 0.14,
        IntervalLength = position == AxisPosition.Bottom ? 120 : 60,
        StringFormat = "0e0",
    };
}
