using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

internal enum Verb
{
    Solve,
    Study,
    Homogenize,
}

/// <summary>A command line, read and checked.</summary>
internal sealed record Request(
    ProblemType Problem,
    Verb Verb,
    int[] Cells,
    string? MeshPath,
    SolveOptions Options,
    Cases Cases,
    Destinations Destinations)
{
    /// <summary>Whether results get their ranges. A study's meshes speak for themselves.</summary>
    public bool Estimates { get; init; }

    public string Command => Verb.ToString().ToLowerInvariant();

    /// <summary>The discretisation, in words.</summary>
    public string Summary =>
        Options.Accuracy is { } share ? InvariantText.Of($"{Start}, refined to ±{100 * share:G3}%") : Start;

    private string Start => MeshPath is null
        ? $"order {Options.Order}, {string.Join(", ", Cells)} cells"
        : $"order {Options.Order}, mesh {Path.GetFileName(MeshPath)}";
}
