using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

/// <summary>The settings of each run: those of <c>--set</c>, with every combination of <c>--sweep</c>'s.</summary>
internal sealed class Cases
{
    /// <summary>Every run's results are kept until the end, and more runs than this are surely a slip.</summary>
    public const int MaxCount = 100_000;

    /// <summary>A single run.</summary>
    public Cases(Setting[] settings)
    {
        Swept = [];
        All = [settings];
    }

    public Cases(ProblemType problem, string[] sets, string[] sweeps)
    {
        Setting[] common = [.. sets.Select(text => ReadSet(problem, text))];
        Setting[][] axes = [.. sweeps.Select(text => ReadSweep(problem, text))];
        Swept = [.. axes.Select(axis => axis[0].Parameter)];
        Parameter[] given = [.. common.Select(setting => setting.Parameter), .. Swept];
        if (Array.Find(given, parameter => given.Count(parameter.Equals) > 1) is { } repeated)
        {
            throw new UsageException($"{repeated.Name} is given more than once.");
        }

        if (axes.Aggregate(1.0, (count, axis) => count * axis.Length) > MaxCount)
        {
            throw new UsageException($"The sweeps make more than {MaxCount} runs.");
        }

        problem.RequireComplete(given);
        Setting[][] runs = [common];
        foreach (Setting[] axis in axes)
        {
            runs = [.. from start in runs from setting in axis select start.Append(setting).ToArray()];
        }

        All = runs;
    }

    public IReadOnlyList<Parameter> Swept { get; }

    /// <summary>The last sweep varies fastest.</summary>
    public IReadOnlyList<Setting[]> All { get; }

    /// <summary>What tells a run from the others; empty if there is no sweep.</summary>
    public string Label(int index) => string.Join(", ", All[index].TakeLast(Swept.Count));

    private static Setting ReadSet(ProblemType problem, string text)
    {
        (Parameter parameter, string value) = Split(problem, "--set", text);
        return parameter.Read(value);
    }

    private static Setting[] ReadSweep(ProblemType problem, string text)
    {
        (Parameter parameter, string list) = Split(problem, "--sweep", text);
        bool isRange = ValueText.IsNumber(parameter.Type) && list.Contains(':');
        char separator = list.Contains(';') || ValueText.HasParts(parameter.Type) ? ';' : ',';
        IEnumerable<string> values = isRange ? SweepRange.Values(parameter.Name, list) : list.Split(separator);
        return [.. values.Select(value => parameter.Read(value.Trim()))];
    }

    private static (Parameter Parameter, string Text) Split(ProblemType problem, string option, string text)
    {
        if (text.Split('=', 2) is not [var name, var value])
        {
            throw new UsageException(
                $"{option} needs a name, '=' and a value, with no spaces between them, not '{text}'.");
        }

        return (problem.Find(name.Trim()), value);
    }
}
