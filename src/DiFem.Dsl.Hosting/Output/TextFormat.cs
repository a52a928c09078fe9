using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results for a person at a terminal.</summary>
internal static class TextFormat
{
    public static IEnumerable<string> Lines(ResultSet results)
    {
        string[] settings = [.. results.Outcomes.First(run => run.Rows.Count > 0).Settings
            .Where(setting => !results.Request.Cases.Swept.Contains(setting.Parameter))
            .Select(setting => $"{setting.Parameter.Name} = {setting.Text}")];
        return
        [
            $"{results.Request.Problem.Name}: {results.Request.Summary}",
            .. settings.Length > 0 ? [string.Join(", ", settings)] : Array.Empty<string>(),
            .. results.IsTable ? Terminal.Align(results.Table(), right: true).Prepend("") : Groups(results.Columns),
        ];
    }

    private static IEnumerable<string> Groups(Quantity[] quantities) => quantities
        .Zip(Terminal.Align(quantities.Select(quantity => (string[])[quantity.Label, quantity.Value < 0 ? quantity.Text : $" {quantity.Text}"])))
        .GroupBy(pair => pair.First.Group, pair => pair.Second)
        .SelectMany(group => (string[])["", group.Key.Title, .. group]);
}
