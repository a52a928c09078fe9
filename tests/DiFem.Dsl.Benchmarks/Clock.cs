using System.Diagnostics;

namespace DiFem.Benchmarks;

/// <summary>Every figure, ours or a peer's, is the fastest of the same number of runs.</summary>
internal static class Clock
{
    public const int Runs = 5;

    public static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static double Seconds(Action work) => Fastest(() =>
    {
        work();
        return 0;
    }).Seconds;

    /// <summary>Times whole calls, after three seconds of them for the JIT and the heap to settle.</summary>
    public static (double Seconds, T Result) Fastest<T>(Func<T> work)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 3;)
        {
            work();
        }

        return Enumerable.Range(0, Runs).Select(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            T result = work();
            return (Stopwatch.GetElapsedTime(start).TotalSeconds, result);
        }).MinBy(run => run.TotalSeconds);
    }
}
