namespace DiFem.Petsc;

/// <summary>
/// What a distributed solve did, and anything that the user should know about its result. It is the same on every rank.
/// </summary>
public sealed class DistributedReport
{
    private readonly SolveReport report;

    internal DistributedReport(SolveReport report, int ranks)
    {
        this.report = report;
        Ranks = ranks;
    }

    /// <summary>
    /// The size of the linear system over all ranks: one unknown per vertex on the primal side, and three per cell on
    /// the mixed side.
    /// </summary>
    public long Unknowns => report.Record.Unknowns;

    /// <summary>The number of ranks.</summary>
    public int Ranks { get; }

    /// <summary>The iterations of PETSc's KSP; for a periodic cell, those of the slower of its two solves.</summary>
    public int Iterations => report.Iterations;

    /// <inheritdoc cref="SolveReport.RelativeResidual"/>
    public double RelativeResidual => report.RelativeResidual;

    /// <inheritdoc cref="SolveReport.MixedSide"/>
    public Side MixedSide => report.MixedSide;

    /// <summary>The time that the slowest rank took.</summary>
    public Timings Timings => report.Timings;

    /// <inheritdoc cref="SolveReport.Warnings"/>
    public IReadOnlyList<string> Warnings => report.Warnings;

    /// <summary>A line of figures, and one for each warning.</summary>
    public override string ToString() =>
        report.Describe(Ranks == 1 ? " on 1 rank" : $" on {Ranks} ranks", $"{Timings.Total.TotalSeconds:F2} s");
}
