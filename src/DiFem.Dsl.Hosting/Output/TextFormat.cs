using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results for a person at a terminal.</summary>
internal static class TextFormat
{
    public static IEnumerable<string> Lines(ResultSet results)
    {
        List<string> lines = [$"{results.Request.Problem.Name}: {results.Request.Summary}"];
        Setting[] settings = results.Outcomes.First(run => run.Rows.Count > 0).Settings;
        Setting[] unswept = [.. settings.ExceptBy(results.Request.Cases.Swept, setting => setting.Parameter)];
        if (unswept.Length > 0)
        {
            lines.Add(string.Join(", ", unswept.AsEnumerable()));
        }

        return results.IsTable
            ? [.. lines, "", .. Terminal.Align(results.Table(), right: true)]
            : [.. lines, .. Groups(results.Columns)];
    }

    // The columns line up across all groups, with room for a minus sign.
    private static IEnumerable<string> Groups(Quantity[] quantities)
    {
        static string[] Cells(Quantity quantity) =>
            [quantity.Label, (quantity.Text is ['-', _, ..] ? "" : " ") + quantity.TextWithRange];
        IEnumerable<string> lines = Terminal.Align(quantities.Select(Cells));
        var groups = quantities.Zip(lines).GroupBy(pair => pair.First.Group, pair => pair.Second);
        return groups.SelectMany(group => group.Prepend(group.Key.Title).Prepend(""));
    }
}
