using DiFem;

namespace Inverse;

/// <summary>
/// Shows what a solve allocates, and that a long loop of solves holds no more memory than a short one.
/// </summary>
internal static class MemoryReport
{
    private const int Samples = 20;

    public static void Print(int solves)
    {
        PrintAllocation();
        PrintGrowth(solves);
    }

    private static void PrintAllocation()
    {
        Console.WriteLine("kB per solve\n cells   no workspace   workspace   kept by the solution");
        foreach (int cells in (int[])[32, 64, 256])
        {
            SolveOptions plain = new() { Threads = 1 };
            SolveOptions reusing = plain with { Workspace = new() };
            double fresh = Allocated(cells, plain) / 1e3;
            double reused = Allocated(cells, reusing) / 1e3;
            double kept = Kept(cells, reusing) / 1e3;
            Console.WriteLine($"{cells,6} {fresh,14:F0} {reused,11:F0} {kept,22:F0}");
        }
    }

    private static void PrintGrowth(int solves)
    {
        Console.WriteLine("\nMB in use at 64 cells, with a workspace\nsolves   live heap   working set");
        var options = new SolveOptions { Threads = 1, Workspace = new() };
        for (int done = 1; done <= solves; done++)
        {
            Solve(done, 64, options);
            if (done % Math.Max(1, solves / 10) == 0)
            {
                double liveHeap = GC.GetTotalMemory(forceFullCollection: true) / 1e6;
                Console.WriteLine($"{done,6} {liveHeap,11:F2} {Environment.WorkingSet / 1e6,13:F0}");
            }
        }
    }

    private static long Allocated(int cells, SolveOptions options)
    {
        Series(cells, options);
        long before = GC.GetTotalAllocatedBytes(precise: true);
        Series(cells, options);
        return (GC.GetTotalAllocatedBytes(precise: true) - before) / Samples;
    }

    private static long Kept(int cells, SolveOptions options)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Solution[] solutions = Series(cells, options);
        long after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(solutions);
        GC.KeepAlive(options);
        return (after - before) / Samples;
    }

    private static Solution[] Series(int cells, SolveOptions options) =>
        [.. Enumerable.Range(0, Samples).Select(step => Solve(step, cells, options))];

    // The disc wanders and changes size, as it would under an optimiser.
    private static Solution Solve(int step, int cells, SolveOptions options)
    {
        double x = 0.5 + 0.2 * Math.Cos(step);
        double y = 0.5 + 0.2 * Math.Sin(1.7 * step);
        double radius = 0.15 + 0.05 * Math.Sin(0.3 * step);
        return new Specimen(new Disc(x, y, radius), angle: 0).Solve(cells, options);
    }
}
