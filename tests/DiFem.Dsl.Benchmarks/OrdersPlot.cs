using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DiFem.Benchmarks;

/// <summary>Error against time for each order, on the benchmark problem.</summary>
internal static class OrdersPlot
{
    // Higher orders stop at coarser meshes, so that all four lines cover similar times.
    private static readonly (int Order, int Coarsest, int Finest, string Colour)[] Orders =
        [(1, 32, 2048, "#0072B2"), (2, 8, 512, "#E69F00"), (3, 8, 256, "#009E73"), (4, 8, 128, "#CC79A7")];

    public static void Write(string path)
    {
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            DefaultFontSize = 14,
            Padding = new(10, 10, 24, 10),
        };
        plot.Axes.Add(Axis(AxisPosition.Bottom, "time of Solve, one thread (s)"));
        plot.Axes.Add(Axis(AxisPosition.Left, "relative L² error"));
        Console.WriteLine("| Order | Cells | Time | L² error | Gradient error |\n|---:|---:|---:|---:|---:|");
        foreach ((int order, int coarsest, int finest, string code) in Orders)
        {
            SolveOptions options = Clock.OneThread with { Order = order, Tolerance = 1e-12 };
            OxyColor colour = OxyColor.Parse(code);
            var line = new LineSeries { Color = colour, MarkerFill = colour, MarkerType = MarkerType.Circle };
            for (int cells = coarsest; cells <= finest; cells *= 2)
            {
                (double seconds, Solution u) = Clock.Fastest(() => new Circle().Solve(cells, options));
                ErrorNorms error = u.Errors().Total;
                line.Points.Add(new(seconds, error.RelativeL2));
                string errors = $"{error.RelativeL2:0.0e0} | {error.RelativeGradient:0.0e0}";
                Console.WriteLine($"| {order} | {cells} | {1e3 * seconds:F1} ms | {errors} |");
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
