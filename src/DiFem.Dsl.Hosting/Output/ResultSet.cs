using DiFem.Hosting.Arguments;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>One solve of a run or, where a run failed, an empty row and the reason.</summary>
internal sealed record Entry(Outcome Run, Row Row, string? Failure = null);

/// <summary>All that a command found, in the shapes that its outputs have in common.</summary>
internal sealed record ResultSet(Request Request, IReadOnlyList<Outcome> Outcomes)
{
    public IEnumerable<Entry> Entries => Outcomes.SelectMany(EntriesOf);

    /// <summary>The quantities of all rows, each once.</summary>
    public Quantity[] Columns =>
        [.. Entries.SelectMany(entry => entry.Row.Quantities).DistinctBy(quantity => quantity.Key)];

    /// <summary>Whether there are several solves to compare, rather than one to describe.</summary>
    public bool IsTable => Request.IsStudy || Request.Cases.Swept.Count > 0;

    public IEnumerable<string> Failures =>
        Outcomes.Where(run => run.Failure is not null).Select(run => Placed(run.Failure!, run.Label));

    /// <summary>The warnings, each with the solve that it came from unless it came from all.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            int solves = Outcomes.Sum(run => run.Rows.Count);
            var byText = from entry in Entries from text in entry.Row.Warnings group entry by text;
            return byText.SelectMany(same =>
                same.Count() >= solves ? [same.Key] : same.Select(entry => Placed(same.Key, entry)));
        }
    }

    /// <summary>The headings, then a line for each solve, rounded for people.</summary>
    public IEnumerable<string[]> Table()
    {
        Quantity[] columns = Array.FindAll(Columns, column => column.Heading is not null);
        IEnumerable<string> swept = Request.Cases.Swept.Select(parameter => parameter.Name);
        string[] headings = [.. swept, .. columns.Select(column => column.Heading!)];
        return Outcomes.SelectMany(run => EntriesOf(run).Select(Line).Concat(Trends(run))).Prepend(headings);

        IEnumerable<string[]> Trends(Outcome run) =>
            from trend in (Group[])[Group.Rate, Group.Extrapolated]
            where run.Rows.Count > 0 && run.Rows[^1].Quantities.Any(quantity => quantity.Group == trend)
            let numbers = columns.Select(column => run.Rows[^1].Find($"{trend.Key}.{column.Key}")?.Text ?? "")
            select (string[])[.. swept.Select(_ => ""), trend.Key, .. numbers.Skip(1)];

        string[] Line(Entry entry)
        {
            IEnumerable<string> settings = Request.Cases.Swept.Select(parameter => entry.Run.Find(parameter)!.Text);
            IEnumerable<string> numbers = columns.Select(column => entry.Row.Find(column.Key)?.TextWithRange ?? "-");
            return entry.Failure is null ? [.. settings, .. numbers] : [.. settings, "failed"];
        }
    }

    private static IEnumerable<Entry> EntriesOf(Outcome run)
    {
        IEnumerable<Entry> solves = run.Rows.Select(row => new Entry(run, row));
        return run.Failure is null ? solves : solves.Append(new(run, new Row([], []), run.Failure));
    }

    private static string Placed(string text, params string[] places)
    {
        string place = string.Join(", ", places.Where(part => part != ""));
        return place == "" ? text : $"At {place}: {text}";
    }

    private string Placed(string text, Entry entry)
    {
        string mesh = Request.IsStudy ? $"{entry.Row.Cells} cells" : "";
        return Placed(text, entry.Run.Label, mesh);
    }
}
