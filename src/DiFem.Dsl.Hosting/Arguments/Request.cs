namespace DiFem.Hosting.Arguments;

/// <summary>A command line, read and checked.</summary>
/// <param name="Name">The problem's class, or the scan's file.</param>
/// <param name="Command">What to do with it.</param>
/// <param name="Cells">The meshes; none if nothing is solved.</param>
/// <param name="Cases">The settings of each run.</param>
internal sealed record Request(string Name, string Command, int[] Cells, Cases Cases)
{
    public const string Solve = "solve", Study = "study", Homogenize = "homogenize";

    public string? MeshPath { get; init; }

    public SolveOptions Options { get; init; } = new();

    public Destinations Destinations { get; init; } = new(null, null, null, null);

    /// <summary>The axes that the command drives a field along. None where the problem says how it is driven.</summary>
    public int[] Axes { get; init; } = [];

    /// <summary>The coordinates of each point at which to read the solution.</summary>
    public IReadOnlyList<double[]> Probes { get; init; } = [];

    /// <summary>What a reader must know to make sense of the results.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Puts a warning or a failure in the terms of the program that was run.</summary>
    public Func<string, string> Reword { get; init; } = message => message;

    /// <summary>Whether results get their ranges.</summary>
    public bool Estimates { get; init; }

    public bool IsStudy => Command == Study;

    /// <summary>The discretisation, in words.</summary>
    public string Summary =>
        Options.Accuracy is { } share ? InvariantText.Of($"{Start}, refined to ±{100 * share:G3}%") : Start;

    private string Start => MeshPath is null
        ? $"order {Options.Order}, {string.Join(", ", Cells)} cells"
        : $"order {Options.Order}, mesh {Path.GetFileName(MeshPath)}";
}
