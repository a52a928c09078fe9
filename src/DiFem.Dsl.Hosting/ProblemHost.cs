using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using DiFem.Runtime;

namespace DiFem.Hosting;

/// <summary>Gives a problem a command line.</summary>
public static class ProblemHost
{
    private const int Success = 0, Failed = 1, Misused = 2, Interrupted = 130;

    /// <summary>
    /// Runs <c>solve</c>, <c>study</c> or <c>homogenize</c>, in the invariant culture. Results go to
    /// <see cref="Console.Out"/> and to the files asked for; warnings, errors and progress go to
    /// <see cref="Console.Error"/>.
    /// </summary>
    /// <typeparam name="TProblem">
    /// The problem. <c>--set</c> reaches its public properties, fields and constructor parameters.
    /// </typeparam>
    /// <param name="args">The program's arguments; <c>--help</c> lists them.</param>
    /// <returns>
    /// 0 on success, 1 if a solve or a write failed, 2 if the arguments were refused, and 130 after Ctrl+C.
    /// </returns>
    public static int Run<[DynamicallyAccessedMembers(ProblemType.Members)] TProblem>(string[] args)
        where TProblem : IInterfaceProblem
    {
        ArgumentNullException.ThrowIfNull(args);
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Request? request = new Grammar(new ProblemType(typeof(TProblem))).Read(args);
            return request is null ? Success : Run(request);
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

    private static int Run(Request request)
    {
        using var interrupt = new Interrupt();
        List<Outcome> outcomes = [];
        ProgressBar.Show(bar => outcomes.AddRange(new Runner(request, bar, interrupt.Token).Run()));

        var results = new ResultSet(request, outcomes);
        bool interrupted = interrupt.Token.IsCancellationRequested;
        if (!Publisher.Publish(results, interrupted))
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
}
