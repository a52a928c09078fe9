using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>
/// Results as comma-separated values, a row for each solve, with every digit. What is absent or NaN is empty.
/// </summary>
internal static class CsvFormat
{
    public static string Text(ResultSet results)
    {
        IEnumerable<Setting> settings = results.Outcomes.SelectMany(run => run.Settings);
        Parameter[] parameters = [.. settings.Select(setting => setting.Parameter).Distinct()];
        Quantity[] columns = results.Columns;
        string[] ranged =
        [
            .. results.Entries.SelectMany(entry => entry.Row.Quantities)
                .Where(quantity => quantity.Range is not null).Select(quantity => quantity.Key).Distinct(),
        ];
        string[] header =
        [
            .. parameters.Select(parameter => parameter.Name),
            .. columns.Select(column => Cell(column.Key)),
            .. ranged.SelectMany(key => (string[])[Cell($"ranges.{key}.lower"), Cell($"ranges.{key}.upper")]),
            "warnings",
            "error",
        ];
        string[] Cells(Entry entry) =>
        [
            .. parameters.Select(parameter => Cell(entry.Run.Find(parameter))),
            .. columns.Select(column => Cell(entry.Row.Value(column.Key))),
            .. ranged.SelectMany(key => Ends(entry.Row.Find(key))),
            Cell(string.Join(' ', entry.Row.Warnings)),
            Cell(entry.Failure ?? ""),
        ];
        return string.Concat(results.Entries.Select(Cells).Prepend(header).Select(row => string.Join(',', row) + "\n"));
    }

    private static string[] Ends(Quantity? quantity) =>
        quantity?.Range is var (lower, upper) ? [Cell(lower), Cell(upper)] : ["", ""];

    private static string Cell(double value) => double.IsNaN(value) ? "" : $"{value:R}";

    private static string Cell(Setting? setting)
    {
        if (setting?.Value is null)
        {
            return "";
        }

        return ValueText.IsNumber(setting.Parameter.Type) ? ValueText.Print(setting.Value) : Cell(setting.Text);
    }

    /// <summary>An apostrophe keeps a spreadsheet from taking text for a formula.</summary>
    private static string Cell(string text)
    {
        bool likeFormula = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        string safe = likeFormula ? $"'{text}" : text;
        bool needsQuotes = safe.AsSpan().ContainsAny(",;\"\r\n");
        return needsQuotes ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
