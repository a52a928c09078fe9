using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DiFem.Benchmarks;

/// <summary>Error against time for each order, on the benchmark problem.</summary>
internal static class OrdersPlot
{
    public static void Write(string path)
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "sans-serif", DefaultFontSize = 14, Padding = new(10, 10, 24, 10) };
        plot.Axes.Add(Axis(AxisPosition.Bottom, "time of Solve, one thread (s)"));
        plot.Axes.Add(Axis(AxisPosition.Left, "relative L² error"));
        string[] colours = ["#0072B2", "#E69F00", "#009E73", "#CC79A7"];
        Console.WriteLine("| Order | Cells | Time | L² error | Gradient error |\n|---:|---:|---:|---:|---:|");
        for (int order = 1; order <= 4; order++)
        {
            OxyColor colour = OxyColor.Parse(colours[order - 1]);
            var line = new LineSeries { Color = colour, MarkerFill = colour, MarkerType = MarkerType.Circle };
            for (int cells = order == 1 ? 32 : 8; cells <= order switch { 1 => 2048, 2 => 512, 3 => 256, _ => 128 }; cells *= 2)
            {
                (double seconds, Solution u) = Clock.Fastest(() => new Circle().Solve(cells, Clock.OneThread with { Order = order, Tolerance = 1e-12 }));
                ErrorNorms error = u.Errors().Total;
                line.Points.Add(new(seconds, error.RelativeL2));
                Console.WriteLine($"| {order} | {cells} | {1e3 * seconds:F1} ms | {error.RelativeL2:0.0e0} | {error.RelativeGradient:0.0e0} |");
            }

            plot.Series.Add(line);
            plot.Annotations.Add(new TextAnnotation
            {
                Text = $"order {order}",
                TextColor = colour,
                TextPosition = line.Points[^1],
                Offset = new(0, -10),
                StrokeThickness = 0,
            });
        }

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
        MaximumPadding = 0.08,
        IntervalLength = position == AxisPosition.Bottom ? 120 : 60,
        StringFormat = "0e0",
    };
}
