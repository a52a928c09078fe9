using DiFem.Hosting.Arguments;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using OxyPlot;
using OxyPlot.Axes;
using static DiFem.Hosting.Report.LineChart;

namespace DiFem.Hosting.Report;

/// <summary>The line plots of a report.</summary>
internal static class Charts
{
    // More plots would bury the table.
    private const int MostPlots = 12;

    // Below this a relative error or change is mostly rounding, or the solver's tolerance.
    private const double ErrorFloor = 1e-11, Still = 1e-9;

    // Past these ratios, a linear axis would crush the smaller values against zero.
    private const double LogContrast = 30, LogSpread = 100;

    // Enough for a curve to look smooth.
    private const int CurveSegments = 120;

    public static string Convergence(IReadOnlyList<Row> rows)
    {
        (string Name, string Key, OxyColor Colour)[] norms =
            [("gradient", "errors.relativeGradient", Orange), ("L²", "errors.relativeL2", Blue)];
        LineChart chart = new(Axis("cells", logBase: 2), Axis("relative error", logBase: 10));
        foreach ((string name, string key, OxyColor colour) in norms)
        {
            (double Cells, double Error)[] points =
                [.. rows.Where(row => row.Value(key) > 0).Select(row => (row.Cells, row.Value(key))).Order()];
            chart.Add(points, colour, name);
            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                double rate = Math.Log(from.Error / to.Error) / Math.Log(to.Cells / from.Cells);
                chart.Label(Math.Sqrt(from.Cells * to.Cells), Math.Sqrt(from.Error * to.Error), $"{rate:F2}", colour);
            }
        }

        string caption = "Each segment is marked with its rate of convergence.";
        if (rows.Any(row => row.Value("errors.relativeL2") < ErrorFloor))
        {
            caption += " Errors near rounding or the solver's tolerance have no meaningful rate.";
        }

        return chart.Finish("Convergence", caption);
    }

    /// <summary>The energy and each other result that moves with the mesh, with the value that it tends to.</summary>
    public static IEnumerable<string> Trends(IReadOnlyList<Row> rows)
    {
        Row last = rows[^1];
        Quantity[] results = [.. last.Quantities.Where(each => each.Heading is not null && each.Group != Group.Solve)];
        foreach (Quantity result in results.Where(each => each == results[0] || Moves(each)).Take(MostPlots))
        {
            (double Cells, double Value)[] points = [.. rows.Select(row => (row.Cells, row.Value(result.Key))).Order()];
            LineChart chart = new(Axis("cells", logBase: 2), AxisFor(null, [.. points.Select(point => point.Value)]));
            chart.Add(points, Blue);
            Quantity limit = last.Find($"{Group.Extrapolated.Key}.{result.Key}")!;
            chart.Add([(points[0].Cells, limit.Value), (points[^1].Cells, limit.Value)], Grey, dashed: true);
            yield return chart.Finish(result.Heading!, double.IsNaN(limit.Value)
                ? "No limit can be extrapolated from these meshes."
                : $"The dashed line is the extrapolated value, {Numerals.Signed(limit.Text)}.");
        }

        bool Moves(Quantity result)
        {
            double scale = results.Where(other => other.Group == result.Group).Max(other => Math.Abs(other.Value));
            return rows.Any(row => Math.Abs(row.Value(result.Key) - result.Value) > Still * scale);
        }
    }

    /// <summary>A cell of two distinct, uniform materials among the bounds on its mean effective coefficient.</summary>
    public static string Bounds(TwoPhases phases, double mean)
    {
        double contrast = Math.Max(phases.First / phases.Second, phases.Second / phases.First);
        Axis shares = Axis("share of the first material", logBase: null);
        (shares.Minimum, shares.Maximum) = (0, 1);
        LineChart chart = new(shares, Axis("mean effective coefficient", contrast > LogContrast ? 10 : null));

        // The points crowd towards the ends, where the bounds bend most.
        static double Fraction(int k) => (1 - Math.Cos(Math.PI * k / CurveSegments)) / 2;
        double[] fractions = [.. Enumerable.Range(0, CurveSegments + 1).Select(Fraction)];
        chart.Add(fractions.Select(c => (c, phases.Wiener(c).Lower)), Grey, "Wiener", dashed: true);
        chart.Add(fractions.Select(c => (c, phases.Wiener(c).Upper)), Grey, dashed: true);
        chart.Add(fractions.Select(c => (c, phases.HashinShtrikman(c).Lower)), Blue, "Hashin–Shtrikman");
        chart.Add(fractions.Select(c => (c, phases.HashinShtrikman(c).Upper)), Blue);
        chart.Add([(phases.Share, mean)], Orange, "this cell");
        return chart.Finish(
            "Bounds", $"The mean of the tensor's principal values, {mean:g5}. The first material is {phases.Name}.");
    }

    /// <summary>The main results against the parameter, if one number was swept.</summary>
    public static IEnumerable<string> Sweep(ResultSet results)
    {
        Request request = results.Request;
        if (request.IsStudy || request.Cases.Swept is not [var swept] || !ValueText.IsNumber(swept.Type))
        {
            yield break;
        }

        double SweptValue(Entry entry) => Convert.ToDouble(entry.Run.Find(swept)!.Value ?? double.NaN, null);
        Entry[] entries = [.. results.Entries.OrderBy(SweptValue)];
        double[] xs = Array.ConvertAll(entries, SweptValue);
        foreach (Quantity column in results.Columns.Where(column => column.Heading is not null).Take(MostPlots))
        {
            double[] ys = Array.ConvertAll(entries, entry => entry.Row.Value(column.Key));
            LineChart chart = new(AxisFor(swept.Name, xs), AxisFor(null, ys));
            chart.Add(xs.Zip(ys), Blue);
            yield return chart.Finish(column.Heading!, "");
        }
    }

    /// <summary>Values that differ only by rounding are drawn as the constant that they are.</summary>
    private static Axis AxisFor(string? title, double[] values)
    {
        const double ConstantRange = 0.1;
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double min, double max) = (finite.Min(), finite.Max());
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        Axis axis = Axis(title, min > 0 && max >= LogSpread * min ? 10 : null);
        if (max - min <= Still * size)
        {
            double pad = size > 0 ? ConstantRange * size : 1;
            (axis.Minimum, axis.Maximum) = (min - pad, max + pad);
        }

        return axis;
    }
}
