using DiFem.Evaluation;

namespace DiFem.Petsc;

/// <summary>What a distributed solve did, and anything that the user should know about its result. It is the same on every rank.</summary>
public sealed class DistributedReport
{
    internal DistributedReport(long unknowns, int ranks, int iterations, double residual, Side mixedSide, Timings timings, IReadOnlyList<string> warnings) =>
        (Unknowns, Ranks, Iterations, RelativeResidual, MixedSide, Timings, Warnings) = (unknowns, ranks, iterations, residual, mixedSide, timings, warnings);

    /// <summary>The size of the linear system over all ranks: one unknown per vertex on the primal side, and three per cell on the mixed side.</summary>
    public long Unknowns { get; }

    /// <summary>The number of ranks.</summary>
    public int Ranks { get; }

    /// <summary>The iterations of PETSc's KSP; for a periodic cell, those of the slower of its two solves.</summary>
    public int Iterations { get; }

    /// <inheritdoc cref="SolveReport.RelativeResidual"/>
    public double RelativeResidual { get; }

    /// <inheritdoc cref="SolveReport.MixedSide"/>
    public Side MixedSide { get; }

    /// <summary>The time that the slowest rank took.</summary>
    public Timings Timings { get; }

    /// <inheritdoc cref="SolveReport.Warnings"/>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A line of figures, and one for each warning.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Warnings.Select(warning => "Warning: " + warning).Prepend(
        InvariantText.Of(
            $"{Unknowns} unknowns on {Ranks} {(Ranks == 1 ? "rank" : "ranks")}, {MixedSide} side mixed,",
            $"{Iterations} iterations to {RelativeResidual:0.0e+00}, {Timings.Total.TotalSeconds:F2} s")));
}
