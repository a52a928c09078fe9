using System.Diagnostics;

namespace DiFem.Benchmarks;

/// <summary>Where the time goes, and what small, cold and unstructured solves cost.</summary>
internal static class Details
{
    // Per cell and iteration, counting each array once per pass: 32 for the product, 24 to update the residual, 16 for
    // the dot products and 40 to advance, and about 75 for the single-precision cycle over all its levels.
    private const double BytesPerIteration = 187;

    public static void Print()
    {
        Console.WriteLine("| Solve, one thread | Unknowns | Geometry | Assembly | Linear solve | Total | Iterations |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|");
        foreach (int cells in (int[])[64, 1024])
        {
            Phases($"Circle, {cells} cells", () => new Circle().Solve(cells, Clock.OneThread));
        }

        SolveReport large = Phases("Circle, 3200 cells", () => new Circle().Solve(3200, Clock.OneThread));
        var islands = new Inclusions { Shape = LevelSetField.FromCircles(Inclusions.Scatter(100, 0.2)) };
        Phases("A hundred islands, 1024 cells", () => islands.Solve(1024, Clock.OneThread));
        Phases("Circle, order 2, 256 cells", () => new Circle().Solve(256, Clock.OneThread with { Order = 2 }));
        Phases("Circle, order 4, 64 cells", () => new Circle().Solve(64, Clock.OneThread with { Order = 4 }));
        Mesh mesh = Mesh.Polygon([(-2, -2), (2, -2), (2, 2), (-2, 2)], 512);
        string unstructured = $"Circle, unstructured mesh of {mesh.VertexCount} vertices";
        SolveReport general = Phases(unstructured, () => new Circle().Solve(mesh, Clock.OneThread));

        Console.Write("\nFirst solve in a new process, with JIT: ");
        Console.WriteLine($"{Cold(64):F0} ms at 64 cells, {Cold(1024):F0} ms at 1024.");
        if (Peer.Run("freefem 512 1") is { } freefem)
        {
            double theirs = freefem["assemble_s"] + freefem["solve_s"];
            Console.WriteLine($"FreeFEM's assembly and solve on {freefem["unknowns"]} vertices: {theirs:G3} s, "
                + $"{theirs / general.Timings.Total.TotalSeconds:G3} times ours on the unstructured mesh.");
        }

        if (Peer.Run("stream 40 1") is { } stream)
        {
            double bytes = BytesPerIteration * 3200 * 3200 * (large.Iterations + 1);
            double rate = bytes / large.Timings.Solve.TotalSeconds / 1e9;
            Console.WriteLine($"The linear solve at 3200 cells, set-up included, moves about {rate:F1} GB/s: "
                + $"{rate / stream["gb_per_s"]:P0} of STREAM's {stream["gb_per_s"]:F1}.");
        }
    }

    public static double FirstSolve(int cells)
    {
        long start = Stopwatch.GetTimestamp();
        new Circle().Solve(cells, Clock.OneThread);
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static double PeakBytesPerCell(int cells)
    {
        new Circle().Solve(cells);
        return (double)Process.GetCurrentProcess().PeakWorkingSet64 / cells / cells;
    }

    private static double Cold(int cells) =>
        Enumerable.Range(0, Clock.Runs).Min(_ => Child.Measure("cold", $"{cells}"));

    private static SolveReport Phases(string name, Func<Solution> solve)
    {
        SolveReport report = Clock.Fastest(() => solve().Report).Result;
        Timings t = report.Timings;
        TimeSpan[] phases = [t.Geometry, t.Assembly, t.Solve, t.Total];
        string times = string.Join(" | ", phases.Select(time => $"{time.TotalMilliseconds:F1} ms"));
        Console.WriteLine($"| {name} | {report.Unknowns} | {times} | {report.Iterations} |");
        return report;
    }
}
