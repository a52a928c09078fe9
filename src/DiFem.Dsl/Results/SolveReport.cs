namespace DiFem;

/// <summary>The wall-clock time of a solve, by phase.</summary>
public sealed record Timings
{
    internal Timings(TimeSpan geometry, TimeSpan assembly, TimeSpan solve, TimeSpan total) =>
        (Geometry, Assembly, Solve, Total) = (geometry, assembly, solve, total);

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
    internal SolveReport(int unknowns, int iterations, double residual, Side mixedSide, Timings timings, IReadOnlyList<string> warnings) =>
        (Unknowns, Iterations, RelativeResidual, MixedSide, Timings, Warnings) = (unknowns, iterations, residual, mixedSide, timings, warnings);

    /// <summary>The size of the linear system, after condensation.</summary>
    public int Unknowns { get; }

    /// <summary>The conjugate gradient iterations. A Cholesky solve takes one or two, which check and refine it.</summary>
    public int Iterations { get; }

    /// <summary>How far the preconditioned residual fell: the worse of its length and its energy norm, relative to the start.</summary>
    public double RelativeResidual { get; }

    /// <summary>The side that took the mixed form.</summary>
    public Side MixedSide { get; }

    /// <summary>The time taken.</summary>
    public Timings Timings { get; }

    /// <summary>Reasons to doubt the accuracy or the speed of the solve, each with what to do about it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A line of figures, and one for each warning.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Warnings.Select(warning => "Warning: " + warning).Prepend(
        FormattableString.Invariant(
            $"{Unknowns} unknowns, {MixedSide} side mixed, {Iterations} iterations to {RelativeResidual:0.0e+00}, {Timings.Total.TotalMilliseconds:F1} ms")));
}
