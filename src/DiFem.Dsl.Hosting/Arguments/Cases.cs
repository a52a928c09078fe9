using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

/// <summary>The settings of each run: those of <c>--set</c>, with every combination of those of <c>--sweep</c>.</summary>
internal sealed class Cases
{
    private const int MaxCount = 100_000;

    public Cases(ProblemType problem, string[] sets, string[] sweeps)
    {
        Setting[] common = [.. sets.Select(text => Split(problem, "--set", text)).Select(pair => pair.Parameter.Read(pair.Text))];
        Setting[][] axes = [.. sweeps.Select(text => Split(problem, "--sweep", text)).Select(pair => Values(pair.Parameter, pair.Text))];
        Swept = [.. axes.Select(axis => axis[0].Parameter)];
        Parameter[] given = [.. common.Select(setting => setting.Parameter), .. Swept];
        if (given.GroupBy(parameter => parameter).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new UsageException($"{twice.Key.Name} is given more than once.");
        }

        if (axes.Aggregate(1.0, (count, axis) => count * axis.Length) > MaxCount)
        {
            throw new UsageException($"The sweeps make more than {MaxCount} runs.");
        }

        problem.RequireComplete(given);
        All = axes.Aggregate((Setting[][])[common], (cases, axis) => [.. from start in cases from setting in axis select (Setting[])[.. start, setting]]);
    }

    public IReadOnlyList<Parameter> Swept { get; }

    /// <summary>The last sweep varies fastest.</summary>
    public IReadOnlyList<Setting[]> All { get; }

    /// <summary>What tells a run from the others; empty if there is no sweep.</summary>
    public string Label(int index) => string.Join(", ", All[index][^Swept.Count..].Select(setting => $"{setting.Parameter.Name} = {setting.Text}"));

    private static (Parameter Parameter, string Text) Split(ProblemType problem, string option, string text) => text.Split('=', 2) is [var name, var value]
        ? (problem.Find(name.Trim()), value)
        : throw new UsageException($"{option} needs a name, '=' and a value, with no spaces between them, not '{text}'.");

    private static Setting[] Values(Parameter parameter, string text)
    {
        IEnumerable<string> values = ValueText.IsNumber(parameter.Type) && text.Contains(':') ? Range(parameter.Name, text)
            : text.Split(text.Contains(';') || ValueText.HasParts(parameter.Type) ? ';' : ',');
        return [.. values.Select(value => parameter.Read(value.Trim()))];
    }

    private static IEnumerable<string> Range(string name, string text)
    {
        string[] parts = text.Split(':');
        if (parts is not ([_, _, _] or [_, _, _, "log"]))
        {
            throw new UsageException($"A range for {name} is from:to:count or from:to:count:log, not '{text}'.");
        }

        double from = (double)ValueText.Parse(typeof(double), parts[0], name)!, to = (double)ValueText.Parse(typeof(double), parts[1], name)!;
        int count = (int)ValueText.Parse(typeof(int), parts[2], $"The count in {name}={text}")!;
        bool log = parts.Length == 4;
        if (count is < 2 or > MaxCount || !double.IsFinite(to - from) || log && !(from > 0 && to > 0))
        {
            throw new UsageException($"The range {name}={text} needs {(log ? "positive" : "finite")} ends and a count from 2 to {MaxCount}.");
        }

        return Enumerable.Range(0, count).Select(k => k == 0 ? parts[0] : k == count - 1 ? parts[1] : Between(k, count - 1 - k));

        // Fourteen digits make 0.1:0.5:5 pass through 0.3 rather than 0.30000000000000004.
        string Between(int done, int left)
        {
            double value = log ? Math.Pow(10, (left * Math.Log10(from) + done * Math.Log10(to)) / (count - 1)) : (left * from + done * to) / (count - 1);
            return $"{(!log && Math.Abs(value) < 1e-15 * Math.Abs(to - from) ? 0 : value):G14}";
        }
    }
}
