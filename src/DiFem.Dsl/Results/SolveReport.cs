using DiFem.Evaluation;
using DiFem.Results;

namespace DiFem;

/// <summary>The wall-clock time of a solve, by phase.</summary>
public sealed record Timings
{
    internal Timings(TimeSpan geometry, TimeSpan assembly, TimeSpan solve, TimeSpan total)
    {
        Geometry = geometry;
        Assembly = assembly;
        Solve = solve;
        Total = total;
    }

    /// <summary>Meshing, finding the interface and checking it.</summary>
    public TimeSpan Geometry { get; }

    /// <summary>Integrating and building the linear system.</summary>
    public TimeSpan Assembly { get; }

    /// <summary>Setting up the linear solver and running it.</summary>
    public TimeSpan Solve { get; }

    /// <summary>All of it.</summary>
    public TimeSpan Total { get; }
}

/// <summary>What a solve did, and anything that the user should know about its result.</summary>
public sealed class SolveReport
{
    private readonly Side? mixedSide;

    internal SolveReport(SolveRecord record, Side? mixedSide)
    {
        Record = record;
        this.mixedSide = mixedSide;
    }

    /// <summary>The size of the linear system, after condensation.</summary>
    public int Unknowns => checked((int)Record.Unknowns);

    /// <summary>
    /// The conjugate gradient iterations. A Cholesky solve takes one or two, which check and refine it, and a few more
    /// at an extreme contrast.
    /// </summary>
    public int Iterations => Record.Iterations;

    /// <summary>
    /// How far the preconditioned residual fell: the worse of its length and its energy norm, relative to the start.
    /// </summary>
    public double RelativeResidual => Record.Residual;

    /// <summary>The side that took the mixed form.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public Side MixedSide => mixedSide ?? throw ProblemErrors.NoSides("The problem");

    /// <summary>The time taken.</summary>
    public Timings Timings => Record.Timings;

    /// <summary>Reasons to doubt the accuracy or the speed of the solve, each with what to do about it.</summary>
    public IReadOnlyList<string> Warnings => Record.Warnings;

    internal SolveRecord Record { get; }

    /// <summary>A line of figures, and one for each warning.</summary>
    public override string ToString() => Describe("", $"{Timings.Total.TotalMilliseconds:F1} ms");

    internal SolveReport With(SolveRecord record) => new(record, mixedSide);

    /// <param name="place">Where the unknowns are held, if that needs saying.</param>
    /// <param name="time">The time taken, with its unit.</param>
    internal string Describe(string place, FormattableString time) =>
        Record.Describe($"{place}{(mixedSide is null ? "" : $", {mixedSide} side mixed")}", time);
}
