using System.Diagnostics;
using DiFem.Execution;

namespace DiFem.Solving;

/// <summary>Times the phases of a solve, and tells the user how far it has come.</summary>
/// <param name="started">The timestamp at which the solve began.</param>
/// <param name="partition">A phase ends once the slowest process has finished it.</param>
/// <param name="progress">The listener, if any.</param>
/// <param name="cancellation">Checked at each report.</param>
internal sealed class SolveClock(
    long started, Partition partition, IProgress<SolveProgress>? progress, CancellationToken cancellation)
{
    // The shares of a typical solve's time that are gone when each stage begins.
    private const double AtAssembly = 0.1, AtSolve = 0.35, AtFirstIteration = 0.45, AtLastIteration = 0.99;

    private readonly TimeSpan[] spent = new TimeSpan[(int)SolvePhase.Done + 1];
    private SolvePhase phase = SolvePhase.Geometry;
    private TimeSpan elapsed;
    private double reported;

    /// <summary>The times up to the last change of phase.</summary>
    public Timings Timings => new(
        spent[(int)SolvePhase.Geometry], spent[(int)SolvePhase.Assembly], spent[(int)SolvePhase.Solve], elapsed);

    public void Enter(SolvePhase next)
    {
        TimeSpan now = partition.Gather(Stopwatch.GetElapsedTime(started)).Max();
        spent[(int)phase] += now - elapsed;
        elapsed = now;
        phase = next;
        Report(next switch
        {
            SolvePhase.Geometry => 0,
            SolvePhase.Assembly => AtAssembly,
            SolvePhase.Solve => AtSolve,
            _ => 1,
        });
    }

    /// <summary>Reports that a share of all the iterations is done.</summary>
    public void Iterated(double share) => Report(double.Lerp(AtFirstIteration, AtLastIteration, share));

    private void Report(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        reported = fraction > reported ? fraction : reported;
        progress?.Report(new(phase, reported));
    }
}
