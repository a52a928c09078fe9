using DiFem.Tests.Problems;

namespace DiFem.Benchmarks;

/// <summary>
/// Periodic cells in three dimensions, beside FANS. Each is run in a process of its own, for its memory.
/// </summary>
internal static class Volumes
{
    private const int Side = 128, Runs = 2;

    // The simple cubic array at a fraction of 0.3 and a contrast of 10, by multipoles.
    private const double Multipoles = 1.887740;

    private static readonly SolveOptions Options = Clock.OneThread with { Tolerance = 1e-8 };

    private static readonly Dictionary<string, (int Cells, Func<Specimen> Make)> Work = new()
    {
        ["Three phases, β = 1, 10, 3"] = (Side, () => Phases(Side, 1, 10, 3)),
        ["The same, β = 1e-3, 1e3, 1"] = (Side, () => Phases(Side, 1e-3, 1e3, 1)),
        ["The same, with the first a hole"] = (Side, () => Phases(Side, 0, 10, 3)),
        ["The first, on a tenth of the voxels"] = (60, () => Phases(60, 1, 10, 3)),
        ["One sphere"] = (2 * Side, () => Specimen.OfSpheres(0.3, 10)),
        ["200 spheres that fill a quarter"] = (Side, Packing),
    };

    public static void Print()
    {
        Peer? phases = Fans(PhaseLabels(Side), "HEX8 1 10 3");
        double radius = Math.Cbrt(0.9 / (4 * Math.PI));
        Peer? sphere = Fans(Labels(Side, at => (at - new Point3(0.5, 0.5, 0.5)).Length < radius ? 1 : 0), "HEX8R 1 10");
        Console.WriteLine("| Work | Cells | Seconds a load case | ns a cell | Iterations | Peak bytes a cell |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|");
        PrintPeer("FANS, three phases", phases);
        PrintPeer("FANS, one sphere", sphere);
        foreach (string work in Work.Keys)
        {
            Console.Write(Child.Output(Child.Self, ["3d", work]));
        }

        double target = Math.Abs((sphere?["xx"] ?? double.NaN) / Multipoles - 1);

        // The error changes sign on coarse grids, so the count is the least from which it stays small.
        int cells = 48;
        while (cells > 4 && SphereError(cells - 1) <= target)
        {
            cells--;
        }

        double seconds = Clock.Seconds(() => Specimen.OfSpheres(0.3, 10).Homogenize(cells, Options)) / 3;
        Console.WriteLine($"| One sphere, at FANS's error of {100 * target:F2}% | {cells}³ | {seconds:G2} | | | |");
    }

    public static void PrintOne(string work)
    {
        (int cells, Func<Specimen> make) = Work[work];
        Specimen specimen = make();
        SolveReport report = specimen.Homogenize(cells, Options).X.Report;
        double count = Math.Pow(cells, 3);
        double bytes = System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 / count;
        double seconds = report.Timings.Total.TotalSeconds / 3;
        for (int run = 1; run < Runs; run++)
        {
            GC.Collect();
            seconds = Math.Min(seconds, specimen.Homogenize(cells, Options).X.Report.Timings.Total.TotalSeconds / 3);
        }

        string times = $"{seconds:G3} | {1e9 * seconds / count:F0}";
        Console.WriteLine($"| {work} | {cells}³ | {times} | {report.Iterations} | {bytes:F0} |");
    }

    private static double SphereError(int cells) =>
        Math.Abs(Specimen.OfSpheres(0.3, 10).Homogenize(cells).Tensor.XX / Multipoles - 1);

    private static void PrintPeer(string name, Peer? peer) => Console.WriteLine(peer is null
        ? $"| {name} | | not installed | | | |"
        : $"| {name} | {Side}³ | {peer.Seconds:G3} | {1e9 * peer.Seconds / Math.Pow(Side, 3):F0} | | |");

    private static Peer? Fans(byte[,,] labels, string arguments)
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, [.. labels.Cast<byte>()]);
        Peer? peer = Peer.Run($"fans {path} {Side} {arguments}", Runs);
        File.Delete(path);
        return peer;
    }

    private static Specimen Phases(int side, params double[] betas) =>
        new(MaterialMap3D.FromLabels(PhaseLabels(side), new(0, 1, 0, 1, 0, 1), betas.Index().ToDictionary()));

    /// <summary>
    /// Grains about ten voxels wide with a binder between them: a sum of random waves, cut at two levels.
    /// </summary>
    private static byte[,,] PhaseLabels(int side)
    {
        Random random = new(1);
        int most = side / 14;
        (Point3 Wave, double Phase)[] waves = [.. Enumerable.Range(0, 16)
            .Select(_ => (new Point3(Next(), Next(), Next()), random.NextDouble()))];
        return Labels(side, at => waves.Sum(own => double.SinPi(2 * (own.Wave.Dot(at) + own.Phase))) switch
        {
            < -0.4 => 0,
            > 0.6 => 1,
            _ => 2,
        });

        int Next() => random.Next(-most, most + 1);
    }

    private static byte[,,] Labels(int side, Func<Point3, int> labelAt)
    {
        byte[,,] labels = new byte[side, side, side];
        for (int voxel = 0; voxel < labels.Length; voxel++)
        {
            (int i, int j, int k) = (voxel % side, voxel / side % side, voxel / side / side);
            labels[k, j, i] = (byte)labelAt(new Point3(i + 0.5, j + 0.5, k + 0.5) / side);
        }

        return labels;
    }

    /// <summary>
    /// Spheres dropped at random, with gaps of under two cells at the least, and their periodic images.
    /// </summary>
    private static Specimen Packing()
    {
        const int Count = 200;
        Random random = new(1);
        double radius = Math.Cbrt(0.25 / Count * 3 / (4 * Math.PI));
        List<Point3> centres = [];
        while (centres.Count < Count)
        {
            Point3 next = new(random.NextDouble(), random.NextDouble(), random.NextDouble());
            centres.AddRange(centres.TrueForAll(other => Apart(next - other) > 2 * radius + 1.75 / Side) ? [next] : []);
        }

        var spheres = centres.SelectMany(centre => Enumerable.Range(0, 27)
            .Select(k => (centre.X + k % 3 - 1, centre.Y + k / 3 % 3 - 1, centre.Z + k / 9 - 1, radius)));
        return new(("Spheres", Solid.FromSpheres(spheres), 10));

        static double Apart(Point3 way) =>
            (way - new Point3(Math.Round(way.X), Math.Round(way.Y), Math.Round(way.Z))).Length;
    }
}
