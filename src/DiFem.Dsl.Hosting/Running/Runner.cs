using System.Globalization;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Output;

namespace DiFem.Hosting.Running;

/// <summary>Carries out a request, and publishes its results. A run that fails does not stop a sweep.</summary>
internal static class Runner
{
    public const int Success = 0, Failed = 1, Misused = 2, Interrupted = 130;

    /// <summary>Runs a program in the invariant culture. What it throws becomes a message and an exit code.</summary>
    public static int Guard(Func<int> program)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return program();
        }
        catch (Exception failure)
        {
            Terminal.Error(Failure.Describe(failure));
            return failure is UsageException ? Misused : Failed;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>Does the work for each case of the request, and gives the exit code.</summary>
    public static int Run(Request request, Action<Job> work)
    {
        using var interrupt = new Interrupt();
        List<Outcome> outcomes = [];
        ProgressBar.Show(bar => outcomes.AddRange(Outcomes(request, work, bar, interrupt.Token)));

        bool interrupted = interrupt.Token.IsCancellationRequested;
        if (!Publisher.Publish(new(request, outcomes), interrupted))
        {
            return Failed;
        }

        if (interrupted)
        {
            Terminal.Error("Interrupted.");
            return Interrupted;
        }

        return outcomes.Exists(outcome => outcome.Failure is not null) ? Failed : Success;
    }

    /// <summary>The outcomes, up to any interruption.</summary>
    private static IEnumerable<Outcome> Outcomes(
        Request request, Action<Job> work, ProgressBar bar, CancellationToken cancellation)
    {
        int count = request.Cases.All.Count;
        SolveOptions options = request.Options with { Progress = bar, Workspace = count > 1 ? new() : null };
        for (int index = 0; index < count && !cancellation.IsCancellationRequested; index++)
        {
            Job job = new(request, index, options, bar, cancellation);
            bar.BeginRun(index, count, job.Outcome.Label);
            try
            {
                work(job);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The solves that this run finished are still reported.
            }
            catch (Exception failure) when (failure is not UsageException)
            {
                job.Outcome.Failure = Failure.Describe(failure);
            }

            job.Outcome.Reword(request.Reword);
            yield return job.Outcome;
        }
    }
}
