using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Report;

/// <summary>The line plots of a report.</summary>
internal static class Charts
{
    private const string Blue = "#1b62a8", Orange = "#c4560c", Grey = "#6b7280";

    public static IEnumerable<string> Convergence(IReadOnlyList<Row> rows)
    {
        (string Name, string Error, string Colour)[] norms = [("gradient", "errors.relativeGradient", Orange), ("L²", "errors.relativeL2", Blue)];
        double[] cells = [.. rows.Select(row => row.Value("solve.cells"))];
        Axis x = Axis.Around(cells, log: true, 0.08) with { Marks = cells.Length <= 8 ? cells : null };
        Axis y = Axis.Around(rows.SelectMany(row => norms.Select(norm => row.Value(norm.Error))), log: true, 0.12);
        var plot = new Plot(x, y, 420, 420);
        foreach ((int line, (string name, string error, string colour)) in norms.Index())
        {
            (double Cells, double Error)[] points = [.. rows.Select(row => (row.Value("solve.cells"), row.Value(error))).Where(p => p.Item2 > 0).Order()];
            plot.Series(points, colour);
            plot.Legend(line, left: false, name, colour);
            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                double left = 210 * (x.Share(from.Cells) + x.Share(to.Cells)), top = 420 - 210 * (y.Share(from.Error) + y.Share(to.Error));
                plot.Text(left + 4, top - 6, $"{Math.Log(from.Error / to.Error) / Math.Log(to.Cells / from.Cells):F2}", "start", $"fill=\"{colour}\"");
            }
        }

        string floor = y.Min < 1e-11 ? " Errors near rounding or the solver's tolerance have no meaningful rate." : "";
        yield return plot.Finish("Convergence", "cells", "relative error", $"Each segment is marked with its rate of convergence.{floor}");
    }

    public static IEnumerable<string> Bounds(Homogenization cell, TwoPhases? materials)
    {
        if (materials is not { } phases || phases.Minus == phases.Plus)
        {
            yield break;
        }

        double contrast = Math.Max(phases.Minus / phases.Plus, phases.Plus / phases.Minus);
        var plot = new Plot(new(0, 1), Axis.Around([phases.Minus, phases.Plus], log: contrast > 30, 0.04), 420, 420);
        double[] shares = [.. Enumerable.Range(0, 121).Select(k => (1 - Math.Cos(Math.PI * k / 120)) / 2)];
        plot.Series(shares.Select(share => (share, phases.Wiener(share).Lower)), Grey, dashed: true);
        plot.Series(shares.Select(share => (share, phases.Wiener(share).Upper)), Grey, dashed: true);
        plot.Series(shares.Select(share => (share, phases.HashinShtrikman(share).Lower)), Blue);
        plot.Series(shares.Select(share => (share, phases.HashinShtrikman(share).Upper)), Blue);
        plot.Series([(cell.MinusFraction, cell.Tensor.Mean)], Orange);
        bool rising = phases.Minus > phases.Plus;
        plot.Legend(0, rising, "Wiener", Grey);
        plot.Legend(1, rising, "Hashin–Shtrikman", Blue);
        plot.Legend(2, rising, $"this cell: {cell.Tensor.Mean:g5}", Orange);
        yield return plot.Finish("Bounds", "Minus fraction", "mean effective coefficient", "The mean of the tensor's principal values, among its bounds.");
    }

    /// <summary>The main results against the parameter, if one number was swept.</summary>
    public static IEnumerable<string> Sweep(ResultSet results)
    {
        if (results.Request.Verb == Arguments.Verb.Study || results.Request.Cases.Swept is not [var swept] || !ValueText.IsNumber(swept.Type))
        {
            yield break;
        }

        (double At, Row Row)[] runs = [.. results.Entries
            .Select(entry => (At: Convert.ToDouble(entry.Run.Setting(swept).Value ?? double.NaN, null), entry.Row))
            .OrderBy(run => run.At)];
        foreach (Quantity column in results.Columns.Where(column => column.Heading is not null).Take(12))
        {
            var plot = new Plot(Scale([.. runs.Select(run => run.At)]), Scale([.. runs.Select(run => run.Row.Value(column.Key))]), 250, 180);
            plot.Series(runs.Select(run => (run.At, run.Row.Value(column.Key))), Blue);
            yield return plot.Finish(column.Heading!, swept.Name, "", "");
        }

        static Axis Scale(double[] values) => Axis.Around(values, log: values.Min() > 0 && values.Max() >= 100 * values.Min(), 0.06);
    }
}
