namespace WebApp;

/// <summary>What the service will spend. Each can be set on the command line, as in <c>--MaxCells 1024</c>.</summary>
internal sealed class Limits
{
    public int MaxRequestBytes { get; init; } = 1024;

    public int MaxCells { get; init; } = 512;

    /// <summary>The requests being solved at once, each on one thread.</summary>
    public int MaxSolves { get; init; } = Environment.ProcessorCount;

    /// <summary>The requests that may wait for a turn. Any more are refused.</summary>
    public int MaxWaiting { get; init; } = 32;
}
