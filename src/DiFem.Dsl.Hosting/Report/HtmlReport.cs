using DiFem.Hosting.Arguments;
using DiFem.Hosting.Output;
using DiFem.Hosting.Running;
using static DiFem.Hosting.Report.Html;

namespace DiFem.Hosting.Report;

/// <summary>One page with no scripts and no links to anything outside it.</summary>
internal static class HtmlReport
{
    // The tables of the materials give these.
    private static readonly Group[] ShownElsewhere = [Group.Area, Group.Volume, Group.Fraction];

    public static string Text(ResultSet results)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        Request request = results.Request;
        string[] body =
        [
            $"<header>{Element("h1", request.Name)}{Element("p", $"{request.Command}, {request.Summary}")}",
            .. request.Notes.Select(note => Element("p", note)),
            "</header>",
            .. results.Failures.Select(text => $"<p class=\"error\"><b>Failed.</b> {Encode(text)}</p>"),
            .. results.Warnings.Select(text => $"<p class=\"warning\"><b>Warning.</b> {Encode(text)}</p>"),
            results.IsTable ? Block([Comparison([.. results.Table()])]) : "",
            Block(Charts.Sweep(results)),
            .. results.Outcomes.Where(IsDescribed).Select(run => Section(run, request.IsStudy)),
        ];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Element("title", $"{request.Name}: {request.Command}")}
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            {string.Join('\n', body)}
            </body>
            </html>

            """;

        bool IsDescribed(Outcome run) => run.Chapters.Count > 0 || (!results.IsTable && run.Rows.Count > 0);
    }

    /// <summary>The numbers of a run's finest solve, its pictures, and then how it was solved.</summary>
    private static string Section(Outcome run, bool isStudy)
    {
        Row finest = run.Rows.MaxBy(row => row.Cells)!;
        Group[] omitted = [.. ShownElsewhere, Group.Rate, Group.Extrapolated, Group.Solve];
        IGrouping<Group, Quantity>[] groups = [.. finest.Quantities.GroupBy(quantity => quantity.Group)];
        IEnumerable<string> results = groups.Where(group => !omitted.Contains(group.Key)).Select(Numbers);
        IEnumerable<string> solve = groups.Where(group => group.Key == Group.Solve).Select(Numbers);
        IEnumerable<Cell[]> settings = run.Settings.Select(setting => (Cell[])[setting.Parameter.Name, setting.Text]);
        string[] parts =
        [
            run.Label == "" ? "" : Element("h2", run.Label),
            isStudy ? Block(run.Charts) : "",
            Element("h3", isStudy ? $"Results on {finest.Cells} cells" : "Results"),
            Block(isStudy ? results : results.Concat(run.Charts)),
            .. run.Chapters,
            Element("h3", "Run"),
            Block([Table("Parameters", [], settings), .. solve]),
        ];
        return string.Join('\n', parts);
    }

    private static string Numbers(IGrouping<Group, Quantity> group)
    {
        string[] headings = group.Any(each => each.Range is not null) ? ["", "value", "range of the true value"] : [];
        return Table(group.Key.Title, headings, group.Select(Line));

        static Cell[] Line(Quantity quantity) =>
            [quantity.Label, Cell.Number(quantity.Text), Cell.Number(quantity.RangeText)];
    }

    /// <summary>Where room is short, a range goes under its value in one piece.</summary>
    private static string Comparison(string[][] rows)
    {
        return Table("", rows[0], rows[1..].Select(row => Array.ConvertAll(row, Unbroken)));

        static Cell Unbroken(string text) =>
            Cell.Number(Numerals.Signed(text).Replace(" to ", "\u00A0to\u00A0", StringComparison.Ordinal));
    }
}
