using DiFem.Hosting.Arguments;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>All that a command found, in the shapes that its outputs share.</summary>
internal sealed record ResultSet(Request Request, IReadOnlyList<Outcome> Outcomes)
{
    /// <summary>Each solve, and for a run that failed an empty row with the reason.</summary>
    public IEnumerable<(Outcome Run, Row Row, string? Failure)> Entries => Outcomes.SelectMany(run => run.Rows
        .Select(row => (run, row, (string?)null))
        .Concat(run.Failure is null ? [] : [(run, new Row([], []), run.Failure)]));

    /// <summary>The quantities of all rows, each once.</summary>
    public Quantity[] Columns => [.. Entries.SelectMany(entry => entry.Row.Quantities).DistinctBy(quantity => quantity.Key)];

    /// <summary>Whether there are several solves to compare, rather than one to describe.</summary>
    public bool IsTable => Request.Verb == Verb.Study || Request.Cases.Swept.Count > 0;

    public IEnumerable<string> Failures => Outcomes.Where(run => run.Failure is not null).Select(run => Placed([run.Label], run.Failure!));

    /// <summary>The warnings, each with the solve that it came from unless it came from all.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            int solves = Outcomes.Sum(run => run.Rows.Count);
            return Entries
                .SelectMany(entry => entry.Row.Warnings.Select(text => (Text: text, entry.Run.Label, Cells: entry.Row.Value("solve.cells"))))
                .GroupBy(warning => warning.Text)
                .SelectMany(same => same.Count() >= solves ? [same.Key]
                    : same.Select(warning => Placed([warning.Label, Request.Verb == Verb.Study ? $"{warning.Cells} cells" : ""], warning.Text)));
        }
    }

    /// <summary>The headings, then a line for each solve, rounded for people.</summary>
    public IEnumerable<string[]> Table()
    {
        Quantity[] columns = Array.FindAll(Columns, column => column.Heading is not null);
        return Entries
            .Select(entry => (string[])
            [
                .. Request.Cases.Swept.Select(parameter => entry.Run.Setting(parameter).Text),
                .. entry.Failure is null ? columns.Select(column => entry.Row.Find(column.Key)?.Text ?? "-") : ["failed"],
            ])
            .Prepend([.. Request.Cases.Swept.Select(parameter => parameter.Name), .. columns.Select(column => column.Heading!)]);
    }

    private static string Placed(string[] places, string text) =>
        string.Join(", ", places.Where(place => place != "")) is { Length: > 0 } place ? $"At {place}: {text}" : text;
}
