using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

internal enum Verb
{
    Solve,
    Study,
    Homogenize,
}

/// <summary>A command line, read and checked.</summary>
internal sealed record Request(ProblemType Problem, Verb Verb, int[] Cells, string? MeshPath, SolveOptions Options, Cases Cases, Destinations Destinations)
{
    public string Command => Verb.ToString().ToLowerInvariant();

    /// <summary>The discretisation, in words.</summary>
    public string Summary => $"order {Options.Order}, " + (MeshPath is null ? $"{string.Join(", ", Cells)} cells" : $"mesh {Path.GetFileName(MeshPath)}");
}
