namespace DiFem.Benchmarks;

/// <summary>Error against time for each order, on the benchmark problem.</summary>
internal static class OrdersPlot
{
    // Higher orders stop at coarser meshes, so that all four lines cover similar times.
    private static readonly (int Order, int Coarsest, int Finest, string Colour)[] Orders =
        [(1, 32, 2048, "#0072B2"), (2, 8, 512, "#E69F00"), (3, 8, 256, "#009E73"), (4, 8, 128, "#CC79A7")];

    public static void Write(string path)
    {
        LogPlot plot = new("time of Solve, one thread (s)", "relative L² error");
        Console.WriteLine("| Order | Cells | Time | L² error | Gradient error |\n|---:|---:|---:|---:|---:|");
        foreach ((int order, int coarsest, int finest, string code) in Orders)
        {
            SolveOptions options = Clock.OneThread with { Order = order, Tolerance = 1e-12 };
            List<(double, double)> points = [];
            for (int cells = coarsest; cells <= finest; cells *= 2)
            {
                (double seconds, Solution u) = Clock.Fastest(() => new Circle().Solve(cells, options));
                ErrorNorms error = u.Errors().Total;
                points.Add((seconds, error.RelativeL2));
                string errors = $"{error.RelativeL2:0.0e0} | {error.RelativeGradient:0.0e0}";
                Console.WriteLine($"| {order} | {cells} | {1e3 * seconds:F1} ms | {errors} |");
            }

            plot.Add($"order {order}", code, points);
        }

        plot.Write(path);
    }
}
