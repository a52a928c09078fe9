using System.Text.Json;
using DiFem.Imaging;
using DiFem.Tests.Problems;

namespace DiFem.Petsc.Tests.Ranks;

/// <summary>What each rank runs when the tests start this assembly under mpiexec.</summary>
internal static class RankProgram
{
    public static string ReadingsPath(string folder, int ranks, int rank) =>
        Path.Combine(folder, $"readings {rank} of {ranks}.json");

    private static int Main(string[] args) => Cluster.Run(args, cluster =>
    {
        switch (args[0])
        {
            case "survey":
                Survey(cluster, args[1]);
                break;
            case "throw" when cluster.Rank == 1:
                throw new FormatException("Only rank 1 has this trouble.");
            case "leave" when cluster.Rank == 1:
                break;
            default:
                Console.WriteLine(cluster.Solve(new Cylinder(), 24).Report);
                break;
        }
    });

    private static void Survey(Cluster cluster, string folder)
    {
        Dictionary<string, Reading> readings = [];
        foreach ((string name, Func<Reading> read) in Extras(cluster, folder))
        {
            readings[name] = Reading.Attempt(read);
        }

        foreach ((string name, Case test) in Catalogue.Cases(folder, inParts: true))
        {
            readings[name] = Reading.Distributed(test, cluster);
        }

        File.WriteAllText(ReadingsPath(folder, cluster.Size, cluster.Rank), JsonSerializer.Serialize(readings));
    }

    /// <summary>
    /// What has no serial counterpart. These come first, so the catalogue also shows that the ranks are in step after a
    /// failure.
    /// </summary>
    private static Dictionary<string, Func<Reading>> Extras(Cluster cluster, string folder)
    {
        Reading Solve(Case test) => Reading.Distributed(test, cluster);
        Reading SolveShape(LevelSetField shape) => Solve(new(new Shaped { Shape = shape }));
        Box unit = new(0, 1, 0, 1);
        string? missing = null;
        return new()
        {
            ["order 2"] = () => Solve(new(new Cylinder(), Options: new() { Order = 2 })),
            ["Cholesky"] = () => Solve(new(new Cylinder(), Options: new() { Solver = LinearSolver.Cholesky })),
            ["polygon"] = () => Solve(new(new Corner())),
            ["no domain"] = () => Solve(new(new OnPolygon())),
            ["too few rows"] = () => Solve(new(new Cylinder(), 2)),
            ["too many cells"] = () => Solve(new(new Cylinder(), 40_000)),
            ["different cells"] = () => Solve(new(new Cylinder(), 24 + cluster.Rank)),
            ["different problems"] = () => Solve(new(new Discs { First = (0.5, 0.5, 0.3 + 0.1 * cluster.Rank) })),
            ["bug on the last rank"] = () =>
                Solve(new(new Opaque { OuterHeat = (_, y) => y > 0.97 ? missing!.Length : 0 })),
            ["missing TIFF"] = () => SolveShape(ImageLevelSet.OpenTiff(Path.Combine(folder, "absent.tif"), unit)),
            ["row left unset"] = () => SolveShape(GridLevelSet.FromRows(9, 9, unit, (_, _) => { })),
            ["point outside"] = () => new(new() { ["value"] = [cluster.Solve(new Cylinder(), 16).Value(0, 3)] }),
            ["no folder"] = () => Write(cluster, Path.Combine(folder, "absent", "u.pvtu")),
            ["pvtu"] = () => Write(cluster, Path.Combine(folder, $"u & v on {cluster.Size}.pvtu")),
            ["rows read"] = () =>
            {
                HashSet<int> rows = [];
                LevelSetField field = GridLevelSet.FromRows(121, 90, unit, (j, row) =>
                {
                    rows.Add(j);
                    Catalogue.ReadRow(j, row);
                });
                cluster.Homogenize(new Shaped { Shape = field }, 120);
                return new(new() { ["rows"] = [rows.Count] });
            },
        };
    }

    private static Reading Write(Cluster cluster, string path)
    {
        DistributedSolution u = cluster.Solve(new Insulated(), 48);
        u.WritePvtu(path);

        // Totals are not collective.
        return new(new() { ["energy"] = cluster.Rank == 0 ? [u.Energy, u.Errors().Total.L2, u.Area(Side.Minus)] : [] });
    }
}
