using System.Net;
using DiFem.Hosting.Output;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Report;

/// <summary>One page with no scripts and no links to anything outside it.</summary>
internal static class HtmlReport
{
    public static string Text(ResultSet results)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        string name = Encode(results.Request.Problem.Name);
        string[] body =
        [
            .. results.Failures.Select(text => $"<p class=\"error\"><b>Failed.</b> {Encode(text)}</p>"),
            .. results.Warnings.Select(text => $"<p class=\"warning\"><b>Warning.</b> {Encode(text)}</p>"),
            results.IsTable ? Block("tables", [Table([.. results.Table()])]) : "",
            Block("figures", Charts.Sweep(results)),
            .. results.Outcomes.Where(run => run.Figures.Count > 0).Select(Section),
        ];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{name}: {results.Request.Command}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><h1>{name}</h1><p>{results.Request.Command}, {Encode(results.Request.Summary)}</p></header>
            {string.Join('\n', body)}
            </body>
            </html>

            """;
    }

    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    // A run's figures, and the numbers of its finest solve.
    private static string Section(Outcome run)
    {
        List<string> tables = [];
        foreach (var group in run.Rows.MaxBy(row => row.Cells)!.Quantities.GroupBy(quantity => quantity.Group))
        {
            var pairs = group.Select(quantity => (quantity.Label, Signed(quantity.TextWithRange)));
            tables.Add(Pairs(group.Key.Title, pairs));
        }

        if (run.Settings.Length > 0)
        {
            tables.Add(Pairs("Parameters", run.Settings.Select(setting => (setting.Parameter.Name, setting.Text))));
        }

        string heading = run.Label == "" ? "" : Element("h2", run.Label);
        return heading + Block("figures", run.Figures) + Block("tables", tables);
    }

    private static string Block(string kind, IEnumerable<string> items) =>
        string.Join('\n', items) is { Length: > 0 } content ? $"<div class=\"{kind}\">\n{content}\n</div>" : "";

    private static string Pairs(string title, IEnumerable<(string Name, string Value)> rows)
    {
        static string Line((string Name, string Value) row) =>
            $"<tr><th scope=\"row\">{Encode(row.Name)}</th>{Element("td", row.Value)}</tr>";
        return $"<table>{Element("caption", title)}{string.Concat(rows.Select(Line))}</table>";
    }

    private static string Table(string[][] rows)
    {
        static string Line(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>";
        string body = string.Concat(rows[1..].Select(row => Line("td", row.Select(Signed))));
        return $"<table><thead>{Line("th", rows[0])}</thead>{body}</table>";
    }

    private static string Element(string tag, string text) => $"<{tag}>{Encode(text)}</{tag}>";

    private static string Signed(string number) => (number.StartsWith('-') ? $"−{number[1..]}" : number)
        .Replace("(-", "(−", StringComparison.Ordinal)
        .Replace(" -", " −", StringComparison.Ordinal);
}
