using System.Globalization;
using System.Text.Json.Nodes;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results as JSON, with every digit. JSON has no NaN or infinity, so they become null.</summary>
internal static class JsonFormat
{
    public static string Text(ResultSet results)
    {
        var document = new JsonObject
        {
            ["problem"] = results.Request.Name,
            ["command"] = results.Request.Command,
            ["order"] = results.Request.Options.Order,
            ["mesh"] = results.Request.MeshPath,
            ["results"] = new JsonArray([.. results.Entries.Select(Result)]),
        };
        if (results.Request.Notes.Count > 0)
        {
            document["notes"] = Texts(results.Request.Notes);
        }

        return document.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static JsonObject Result(Entry entry)
    {
        IEnumerable<Setting> settings = entry.Run.Settings.DistinctBy(setting => setting.Parameter.Name);
        var result = new JsonObject
        {
            ["parameters"] = Object(settings.Select(setting => (setting.Parameter.Name, Value(setting)))),
        };
        foreach (IGrouping<Group, Quantity> group in entry.Row.Quantities.GroupBy(quantity => quantity.Group))
        {
            result[group.Key.Key] = Object(group.Select(quantity => (quantity.Name, Number(quantity.Value))));
        }

        if (entry.Row.Quantities.Where(quantity => quantity.Range is not null).ToArray() is [_, ..] ranged)
        {
            result["ranges"] = Object(ranged
                .GroupBy(quantity => quantity.Group.Key)
                .Select(group => (group.Key, (JsonNode?)Object(group.Select(Range)))));
        }

        result["warnings"] = Texts(entry.Row.Warnings);
        result["error"] = entry.Failure;
        return result;
    }

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static JsonObject Object(IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Name, member.Value)));

    private static (string, JsonNode?) Range(Quantity quantity)
    {
        (double lower, double upper) = quantity.Range!.Value;
        return (quantity.Name, Object([("lower", Number(lower)), ("upper", Number(upper))]));
    }

    private static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonNode? Value(Setting setting) => setting.Value switch
    {
        null => null,
        bool flag => flag,
        Enum named => named.ToString(),
        double or float => Number(Convert.ToDouble(setting.Value, CultureInfo.InvariantCulture)),
        var value when ValueText.IsNumber(value.GetType()) => Convert.ToDecimal(value, CultureInfo.InvariantCulture),
        _ => setting.Text,
    };
}
