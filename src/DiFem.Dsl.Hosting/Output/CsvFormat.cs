using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>Results as comma-separated values, a row for each solve, with every digit. What is absent or NaN is empty.</summary>
internal static class CsvFormat
{
    public static string Text(ResultSet results)
    {
        Parameter[] parameters = [.. results.Outcomes.SelectMany(run => run.Settings).Select(setting => setting.Parameter).Distinct()];
        Quantity[] columns = results.Columns;
        IEnumerable<string[]> rows = results.Entries.Select(entry => (string[])
        [
            .. parameters.Select(parameter => Cell(Array.Find(entry.Run.Settings, setting => setting.Parameter == parameter))),
            .. columns.Select(column => entry.Row.Value(column.Key)).Select(value => double.IsNaN(value) ? "" : $"{value:R}"),
            Cell(string.Join(' ', entry.Row.Warnings)),
            Cell(entry.Failure ?? ""),
        ]);
        string[] header = [.. parameters.Select(parameter => parameter.Name), .. columns.Select(column => Cell(column.Key)), "warnings", "error"];
        return string.Concat(rows.Prepend(header).Select(row => string.Join(',', row) + "\n"));
    }

    private static string Cell(Setting? setting) =>
        setting?.Value is null ? "" : ValueText.IsNumber(setting.Parameter.Type) ? ValueText.Print(setting.Value) : Cell(setting.Text);

    /// <summary>An apostrophe keeps a spreadsheet from taking text for a formula.</summary>
    private static string Cell(string text)
    {
        text = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
