using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.Tests.Problems;

namespace DiFem.Benchmarks;

/// <summary>The ratios to the peers and to ourselves, all from one run.</summary>
internal static class SpeedTable
{
    public static void Print()
    {
        Console.WriteLine("| Ratio | Of | Measured | Target | Met |\n|---|---|---:|---|---|");
        Peer? dealii = Peer.Run("dealii 1024 1"), amg = Peer.Run("amg 1024");
        double plain = Ours(1024);
        AtLeast("deal.II CutFEM over ours, 1024 cells", dealii?.Seconds, plain, 20);
        AtLeast("FreeFEM over ours, 512 cells", Peer.Run("freefem 512 1")?.Seconds, Ours(512), 40);
        AtLeast("BoomerAMG on a plain Laplacian over ours, 1024 cells", amg?.Seconds, plain, 4);
        AtEqualError(256, 2);
        AtEqualError(64, 4);
        AtLeast("CHOLMOD over our Cholesky, 1024² Laplacian", Peer.Run("cholmod 1024")?.Seconds, Cholesky(1024), 1);
        AtLeast("One thread over two, 2048 cells", Ours(2048), Ours(2048, new() { Threads = 2 }), 1.4);
        double large = Ours(3200), round = Ours(1000);
        double largePerCell = large / (3200 * 3200), roundPerCell = round / (1000 * 1000);
        string perCell = $"{largePerCell * 1e9:F0} ns / {roundPerCell * 1e9:F0} ns";
        Row("Time per cell, 3200 cells over 1000", perCell, largePerCell / roundPerCell, 1.4, atMost: true);

        var islands = new Inclusions { Shape = LevelSetField.FromCircles(Inclusions.Scatter(100, 0.2)) };
        double lattice = Clock.Seconds(() => new Islands().Solve(1024, Clock.OneThread));
        AtMost("A hundred islands at contrast 1e6 over the plain problem", lattice, plain, 2);
        double scattered = Clock.Seconds(() => islands.Solve(1024, Clock.OneThread));
        AtMost("The same, scattered at random and given as a list", scattered, plain, 2);
        double variable = Clock.Seconds(() => new VariableCircle().Solve(1024, Clock.OneThread));
        AtMost("Variable β over the plain problem", variable, plain, 2);
        double five = Clock.Seconds(() => new FiveMaterials().Solve(1024, Clock.OneThread));
        AtMost("Five materials over the plain problem", five, plain, 1.5);
        Iterations("25 thin coatings", Crowd.Coatings(1e3, 1, 1e6, 0.1 / 1024));
        Iterations("40 barrier rods", Crowd.Rods(1e-6, 0.1 / 1024));
        AtMost("1000 cells over 1024", round, plain, 2);
        AtMost("1023 cells over 1024", Ours(1023), plain, 2);
        Row("Peak bytes per cell, 4096 cells", "the whole process", Child.Measure("memory", "4096"), 250, atMost: true);
        (double generic, double generated) = KernelRace.Run();
        string times = $"{generic * 1e9:F1} ns / {generated * 1e9:F1} ns";
        Row("Delegates and generic quadrature over generated kernels", times, generic / generated, 5, atMost: false);
    }

    private static double Ours(int cells, SolveOptions? options = null) =>
        Clock.Seconds(() => new Circle().Solve(cells, options ?? Clock.OneThread));

    private static void Iterations(string name, Crowd crowd) =>
        Row($"Iterations on {name}, 1024 cells", "", crowd.Solve(1024).Report.Iterations, 20, atMost: true);

    private static void AtEqualError(int peerCells, int order)
    {
        Peer? peer = Peer.Run($"dealii {peerCells} {order}");
        SolveOptions options = Clock.OneThread with { Order = order };
        int cells = peer is null ? peerCells : CellsForError(peer["grad_rel"], peerCells, options);
        string name = $"deal.II at order {order}, {peerCells} cells, over ours at equal gradient error ({cells} cells)";
        AtLeast(name, peer?.Seconds, Ours(cells, options), 3);
    }

    // Refines from the given count until our relative gradient error is no larger than the target.
    private static int CellsForError(double target, int cells, SolveOptions options)
    {
        while (true)
        {
            double excess = new Circle().Solve(cells, options).Errors().Total.RelativeGradient / target;
            if (excess is <= 1 or double.NaN)
            {
                return cells;
            }

            cells = (int)Math.Ceiling(cells * Math.Pow(excess, 1.0 / options.Order));
        }
    }

    /// <summary>Ordering, factorisation and one solve, on the matrix that the CHOLMOD driver builds.</summary>
    private static double Cholesky(int n)
    {
        List<int> rowStart = [0], columns = [];
        double[] leak = new double[n * n], load = new double[n * n], solution = new double[n * n];
        var positions = new Position[n * n];
        for (int row = 0; row < n * n; row++)
        {
            (int j, int i) = Math.DivRem(row, n);
            (bool Exists, int Column)[] neighbours =
                [(j > 0, row - n), (i > 0, row - 1), (i < n - 1, row + 1), (j < n - 1, row + n)];
            columns.AddRange(neighbours.Where(neighbour => neighbour.Exists).Select(neighbour => neighbour.Column));
            leak[row] = neighbours.Count(neighbour => !neighbour.Exists);
            load[row] = 1;
            positions[row] = new(i, j);
            rowStart.Add(columns.Count);
        }

        var matrix = new SparseMatrix(n * n, [.. rowStart], [.. columns], [.. columns.Select(_ => -1.0)], leak);
        return Clock.Seconds(() =>
        {
            using var context = new SolveContext();
            SparseCholesky.Factor(matrix, positions, context).Apply(load, solution);
        });
    }

    private static void AtLeast(string name, double? slow, double fast, double target)
    {
        string parts = slow is null ? "peer not installed" : $"{slow:G3} s / {fast:G3} s";
        Row(name, parts, slow / fast, target, atMost: false);
    }

    private static void AtMost(string name, double hard, double plain, double target) =>
        Row(name, $"{hard:G3} s / {plain:G3} s", hard / plain, target, atMost: true);

    private static void Row(string name, string parts, double? value, double target, bool atMost)
    {
        bool met = atMost ? value <= target : value >= target;
        string verdict = met ? "yes" : "no";
        string goal = atMost ? $"{target} or less" : $"{target} or more";
        Console.WriteLine($"| {name} | {parts} | {value:G3} | {goal} | {(value is null ? "-" : verdict)} |");
    }
}
