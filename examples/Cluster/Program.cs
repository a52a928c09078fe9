using System.Diagnostics;
using System.Globalization;
using DiFem;
using DiFem.Imaging;
using DiFem.Petsc;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Whatever follows the first option is PETSc's.
switch (args.TakeWhile(word => !word.StartsWith('-')).ToArray())
{
    case []:
        return Cluster.Run(args, cluster => Verify(cluster, 256, null));
    case ["cylinder", var size, .. var output] when int.TryParse(size, out int cells) && output.Length <= 1:
        return Cluster.Run(args, cluster => Verify(cluster, cells, output.FirstOrDefault()));
    case ["micrograph", var path, var size] when int.TryParse(size, out int cells):
        return Cluster.Run(args, cluster => Homogenize(cluster, path, cells));
    case ["draw", var path, var size] when int.TryParse(size, out int pixels) && pixels > 0:
        Fibres.Draw(path, pixels);
        return 0;
    default:
        Console.Error.WriteLine("""
            Usage: mpiexec -n RANKS dotnet Cluster.dll cylinder CELLS [FILE.pvtu] [PETSc options]
                   mpiexec -n RANKS dotnet Cluster.dll micrograph FILE.tif CELLS [PETSc options]
                   dotnet Cluster.dll draw FILE.tif PIXELS
            """);
        return 2;
}

static void Verify(Cluster cluster, int cells, string? output)
{
    long idle = PeakMegabytes();
    DistributedSolution u = cluster.Solve(new Cylinder(), cells);
    double probe = u.Value(0.5, 0);
    if (output is not null)
    {
        u.WritePvtu(output);
    }

    if (cluster.Rank == 0)
    {
        Console.WriteLine(u.Report);
        double error = u.Errors().Total.RelativeL2;
        double flux = u.BoundaryFlux(Boundary.Left);
        Console.WriteLine($"L2 error {error:0.000e+00}, u(0.5, 0) = {probe:G6}, flux on the left {flux:F6}");
    }

    ReportMemory(cluster, idle);
}

static void Homogenize(Cluster cluster, string path, int cells)
{
    long idle = PeakMegabytes();
    LevelSetField micrograph = ImageLevelSet.OpenTiff(path, new Box(0, 1, 0, 1));
    DistributedHomogenization cell = cluster.Homogenize(new Composite(micrograph), cells);
    if (cluster.Rank == 0)
    {
        Console.WriteLine(cell.X.Report);
        (double xx, double xy, double yy) = cell.Tensor;
        Console.WriteLine($"Fibre fraction {cell.MinusFraction:F4}, conductivity xx {xx:F5}, xy {xy:F5}, yy {yy:F5}");
    }

    ReportMemory(cluster, idle);
}

static void ReportMemory(Cluster cluster, long idle) =>
    Console.WriteLine($"Rank {cluster.Rank} peaked at {PeakMegabytes()} MB, from {idle} MB before the solve");

static long PeakMegabytes() => Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000;
