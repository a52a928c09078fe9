using DiFem.Hosting.Arguments;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Report;

/// <summary>The line plots of a report.</summary>
internal static class Charts
{
    private const string Blue = "#1b62a8", Orange = "#c4560c", Grey = "#6b7280";

    // In pixels. A large plot matches the pictures beside it; a sweep's small ones stand several to a row.
    private const double Large = 420, SmallWidth = 250, SmallHeight = 180;

    // More labels would overlap, and more plots would bury the table.
    private const int MostMarkedMeshes = 8, MostSweepPlots = 12;

    // Below this a relative error is mostly rounding, or the solver's tolerance.
    private const double ErrorFloor = 1e-11;

    // Past these ratios, a linear axis would crush the smaller values against zero.
    private const double LogContrast = 30, LogSpread = 100;

    // Enough for a curve to look smooth.
    private const int CurveSegments = 120;

    public static string Convergence(IReadOnlyList<Row> rows)
    {
        (string Name, string Key, string Colour)[] norms =
            [("gradient", "errors.relativeGradient", Orange), ("L²", "errors.relativeL2", Blue)];
        double[] cells = [.. rows.Select(row => row.Cells)];
        double[]? marks = cells.Length <= MostMarkedMeshes ? cells : null;
        IEnumerable<double> errors = rows.SelectMany(row => norms.Select(norm => row.Value(norm.Key)));
        Axis x = Axis.Around(cells, log: true, margin: 0.08) with { Marks = marks };
        Axis y = Axis.Around(errors, log: true, margin: 0.12);
        var plot = new Plot(x, y, Large, Large);
        foreach ((int line, (string name, string key, string colour)) in norms.Index())
        {
            (double Cells, double Error)[] points =
                [.. rows.Where(row => row.Value(key) > 0).Select(row => (row.Cells, row.Value(key))).Order()];
            plot.Series(points, colour);
            plot.Legend(line, left: false, name, colour);
            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                double rate = Math.Log(from.Error / to.Error) / Math.Log(to.Cells / from.Cells);
                plot.LabelSegment(from, to, $"{rate:F2}", colour);
            }
        }

        string caption = "Each segment is marked with its rate of convergence.";
        if (y.Min < ErrorFloor)
        {
            caption += " Errors near rounding or the solver's tolerance have no meaningful rate.";
        }

        return plot.Finish("Convergence", "cells", "relative error", caption);
    }

    /// <summary>The cell among the bounds, if it has two distinct, uniform materials.</summary>
    public static IEnumerable<string> Bounds(Homogenization cell, TwoPhases? materials)
    {
        if (materials is not { } phases || phases.Minus == phases.Plus)
        {
            yield break;
        }

        double contrast = Math.Max(phases.Minus / phases.Plus, phases.Plus / phases.Minus);
        Axis y = Axis.Around([phases.Minus, phases.Plus], log: contrast > LogContrast, margin: 0.04);
        var plot = new Plot(new(0, 1), y, Large, Large);

        // The points crowd towards the ends, where the bounds bend most.
        static double Fraction(int k) => (1 - Math.Cos(Math.PI * k / CurveSegments)) / 2;
        double[] fractions = [.. Enumerable.Range(0, CurveSegments + 1).Select(Fraction)];
        plot.Series(fractions.Select(c => (c, phases.Wiener(c).Lower)), Grey, dashed: true);
        plot.Series(fractions.Select(c => (c, phases.Wiener(c).Upper)), Grey, dashed: true);
        plot.Series(fractions.Select(c => (c, phases.HashinShtrikman(c).Lower)), Blue);
        plot.Series(fractions.Select(c => (c, phases.HashinShtrikman(c).Upper)), Blue);
        plot.Series([(cell.MinusFraction, cell.Tensor.Mean)], Orange);

        bool rising = phases.Minus > phases.Plus;
        plot.Legend(0, left: rising, "Wiener", Grey);
        plot.Legend(1, left: rising, "Hashin–Shtrikman", Blue);
        plot.Legend(2, left: rising, $"this cell: {cell.Tensor.Mean:g5}", Orange);
        const string Caption = "The mean of the tensor's principal values, among its bounds.";
        yield return plot.Finish("Bounds", "Minus fraction", "mean effective coefficient", Caption);
    }

    /// <summary>The main results against the parameter, if one number was swept.</summary>
    public static IEnumerable<string> Sweep(ResultSet results)
    {
        Request request = results.Request;
        if (request.Verb == Verb.Study || request.Cases.Swept is not [var swept] || !ValueText.IsNumber(swept.Type))
        {
            yield break;
        }

        double SweptValue(Entry entry) => Convert.ToDouble(entry.Run.Find(swept)!.Value ?? double.NaN, null);
        Entry[] entries = [.. results.Entries.OrderBy(SweptValue)];
        double[] xs = Array.ConvertAll(entries, SweptValue);
        foreach (Quantity column in results.Columns.Where(column => column.Heading is not null).Take(MostSweepPlots))
        {
            double[] ys = Array.ConvertAll(entries, entry => entry.Row.Value(column.Key));
            var plot = new Plot(AxisFor(xs), AxisFor(ys), SmallWidth, SmallHeight);
            plot.Series(xs.Zip(ys), Blue);
            yield return plot.Finish(column.Heading!, swept.Name, "", "");
        }
    }

    private static Axis AxisFor(double[] values)
    {
        bool log = values.Min() > 0 && values.Max() >= LogSpread * values.Min();
        return Axis.Around(values, log, margin: 0.06);
    }
}
