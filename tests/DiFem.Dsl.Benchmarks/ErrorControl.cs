using DiFem.Tests.Problems;

namespace DiFem.Benchmarks;

/// <summary>What ranges cost, and how fast they narrow.</summary>
internal static class ErrorControl
{
    private static readonly double[] Accuracies = [3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4];

    public static void Run(string path)
    {
        Console.WriteLine("| Work, one thread | Time | Over the solve |\n|---|---:|---:|");
        foreach (int cells in (int[])[256, 512, 1024])
        {
            double solve = Clock.Seconds(() => new Circle().Solve(cells, Clock.OneThread));
            double both = Clock.Seconds(() => new Circle().Solve(cells, Clock.OneThread).Estimate());
            Console.WriteLine($"| `Estimate()` at {cells} cells | {both - solve:G3} s | {(both - solve) / solve:G2} |");
        }

        SolveOptions accurate = Clock.OneThread with { Accuracy = 1e-4 };
        (double total, Solution u) = Clock.Fastest(() => new Circle().Solve(16, accurate));
        double last = Clock.Seconds(() => new Circle().Solve(new Mesh(u.Discrete.Mesh), Clock.OneThread));
        Console.WriteLine($"| `Accuracy = 1e-4`, {u.Report.Unknowns} unknowns | {total:G3} s | {total / last:G2} |");

        LogPlot plot = new("unknowns", "half-width of the range of xx, relative");
        Add(plot, "squares", "#0072B2", Lattice.OfSquares(1e3).Homogenize);
        Add(plot, "checkerboard", "#D55E00", new Checkerboard().Homogenize);
        plot.Write(path);
    }

    private static void Add(
        LogPlot plot, string name, string colour, Func<int, SolveOptions?, CancellationToken, Homogenization> solve)
    {
        var uniform = Enumerable.Range(3, 7).Select(power => solve(1 << power, null, default));
        plot.Add($"{name}, uniform", colour, uniform.Select(Width), dashed: true);
        var adaptive = Accuracies.Select(share => solve(8, new() { Accuracy = share }, default));
        plot.Add($"{name}, adaptive", colour, adaptive.Select(Width));
    }

    private static (double, double) Width(Homogenization cell)
    {
        (SymmetricTensor lower, SymmetricTensor upper) = cell.Estimate();
        return (cell.X.Report.Unknowns, (upper.XX - lower.XX) / (upper.XX + lower.XX));
    }
}
