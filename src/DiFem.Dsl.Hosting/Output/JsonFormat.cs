using System.Globalization;
using System.Text.Json.Nodes;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results as JSON, with every digit. JSON has no NaN or infinity, so they become null.</summary>
internal static class JsonFormat
{
    public static string Text(ResultSet results) => new JsonObject
    {
        ["problem"] = results.Request.Problem.Name,
        ["command"] = results.Request.Command,
        ["order"] = results.Request.Options.Order,
        ["mesh"] = results.Request.MeshPath,
        ["results"] = new JsonArray([.. results.Entries.Select(entry => Entry(entry.Run, entry.Row, entry.Failure))]),
    }.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";

    private static JsonObject Entry(Outcome run, Row row, string? failure)
    {
        JsonObject entry = new() { ["parameters"] = Object(run.Settings.DistinctBy(s => s.Parameter.Name).Select(s => (s.Parameter.Name, Value(s)))) };
        foreach (IGrouping<Group, Quantity> group in row.Quantities.GroupBy(quantity => quantity.Group))
        {
            entry[group.Key.Key] = Object(group.Select(quantity => (quantity.Name, Number(quantity.Value))));
        }

        entry["warnings"] = new JsonArray([.. row.Warnings.Select(warning => (JsonNode)warning)]);
        entry["error"] = failure;
        return entry;
    }

    private static JsonObject Object(IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Name, member.Value)));

    private static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonNode? Value(Setting setting) => setting.Value switch
    {
        null => null,
        bool flag => flag,
        Enum named => named.ToString(),
        double or float => Number(Convert.ToDouble(setting.Value, CultureInfo.InvariantCulture)),
        _ when ValueText.IsNumber(setting.Parameter.Type) => Convert.ToDecimal(setting.Value, CultureInfo.InvariantCulture),
        _ => setting.Text,
    };
}
