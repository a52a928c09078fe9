using DiFem.Hosting.Arguments;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results for a person at a terminal.</summary>
internal static class TextFormat
{
    public static IEnumerable<string> Lines(ResultSet results)
    {
        Request request = results.Request;
        List<string> lines = [request.Cells.Length > 0 ? $"{request.Name}: {request.Summary}" : request.Name];
        Setting[] settings = results.Outcomes.First(run => run.Rows.Count > 0).Settings;
        Setting[] unswept = [.. settings.ExceptBy(request.Cases.Swept, setting => setting.Parameter)];
        if (unswept.Length > 0)
        {
            lines.Add(string.Join(", ", unswept.AsEnumerable()));
        }

        lines.AddRange(request.Notes);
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
