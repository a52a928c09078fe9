using System.Globalization;
using Inverse;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case []:
        Recover(new Disc(0.63, 0.38, 0.17), noise: 1e-4);
        return 0;
    case ["memory"]:
        MemoryReport.Print(solves: 10_000);
        return 0;
    case ["memory", string count] when int.TryParse(count, out int solves) && solves > 0:
        MemoryReport.Print(solves);
        return 0;
    default:
        Console.Error.WriteLine("Usage: Inverse [memory [solves]]");
        return 2;
}

static void Recover(Disc hidden, double noise)
{
    // The readings come from another mesh and order, with noise, so the fit cannot succeed by sharing their errors.
    var random = new Random(1);
    double[] exact = new Experiment(cells: 50, new() { Order = 3 }).Read(hidden);
    double[] measured = Array.ConvertAll(exact, reading => reading + noise * (2 * random.NextDouble() - 1));

    var model = new Experiment(cells: 64, new() { Workspace = new() });
    (Disc found, double misfit) = Recovery.Fit(model, measured);

    Console.WriteLine("             x        y   radius");
    Console.WriteLine($"hidden {hidden.X,7:F4} {hidden.Y,8:F4} {hidden.Radius,8:F4}");
    Console.WriteLine($"found  {found.X,7:F4} {found.Y,8:F4} {found.Radius,8:F4}");
    Console.Write($"{measured.Length} readings with noise up to {noise:0e+0}, ");
    Console.WriteLine($"fitted to {misfit:0.0e+0} in {model.Solves} solves");
}
