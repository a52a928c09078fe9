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

    private static string Section(Outcome run) => (run.Label == "" ? "" : $"<h2>{Encode(run.Label)}</h2>") + Block("figures", run.Figures) + Block("tables",
    [
        .. run.Rows.MaxBy(row => row.Value("solve.cells"))!.Quantities.GroupBy(quantity => quantity.Group)
            .Select(group => Pairs(group.Key.Title, group.Select(quantity => (quantity.Label, Signed(quantity.Text))))),
        run.Settings.Length > 0 ? Pairs("Parameters", run.Settings.Select(setting => (setting.Parameter.Name, setting.Text))) : "",
    ]);

    private static string Block(string kind, IEnumerable<string> items) =>
        string.Join('\n', items) is { Length: > 0 } content ? $"<div class=\"{kind}\">\n{content}\n</div>" : "";

    private static string Pairs(string title, IEnumerable<(string Name, string Value)> rows) => $"<table><caption>{Encode(title)}</caption>"
        + string.Concat(rows.Select(row => $"<tr><th scope=\"row\">{Encode(row.Name)}</th><td>{Encode(row.Value)}</td></tr>")) + "</table>";

    private static string Table(string[][] rows) => $"<table><thead><tr>{string.Concat(rows[0].Select(cell => $"<th>{Encode(cell)}</th>"))}</tr></thead>"
        + string.Concat(rows[1..].Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{Encode(Signed(cell))}</td>"))}</tr>")) + "</table>";

    private static string Signed(string number) => number.StartsWith('-') ? $"−{number[1..]}" : number;
}
