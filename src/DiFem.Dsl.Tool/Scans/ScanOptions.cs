using System.CommandLine;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Parameters;
using DiFem.Imaging;
using DiFem.Imaging.Volumes;
using static DiFem.Hosting.Arguments.Flags;

namespace DiFem.Tool.Scans;

/// <summary>The file, and the options that say how to read it.</summary>
internal sealed class ScanOptions
{
    // A table has no resolution of its own. These cells take seconds, and its fractions are sampled more finely.
    private const int PlaneCells = 256, SpaceCells = 64, SamplesPerCell = 4;

    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".dat"];

    private readonly Argument<string> file = new("file")
    {
        Description = "An image, a TIFF stack, a folder of slices, a .npy array, raw bytes, "
            + "or a .csv, .tsv, .txt or .dat table of circles or spheres",
    };

    private readonly Option<string>
        shape = Text("--shape", "nx,ny,nz", "The voxels along each axis of raw bytes, with x fastest"),
        voxel = Text("--voxel", "dx,dy[,dz]", "The sides of a voxel, or one for all [default: the file's, else 1]"),
        threshold = Text("--threshold", "grey|auto",
            "Part a scan of greys smoothly into dark and light, at a share of full scale such as 0.4 or 102/255"),
        box = Text("--box", "x0,x1,y0,y1[,z0,z1]", "The domain of a table: four numbers for circles, six for spheres");

    public Symbol[] All => [file, shape, voxel, threshold, box];

    /// <summary>Those that a result should be recorded with.</summary>
    public Option<string>[] Recorded => [shape, voxel, threshold, box];

    public Scan Open(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        if (!Path.Exists(path))
        {
            throw path.StartsWith("--", StringComparison.Ordinal)
                ? new UsageException($"'{path}' is not an option. --help lists them.")
                : new FileNotFoundException($"There is no file or folder '{path}'.");
        }

        bool endsAsTable = TableEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        return endsAsTable && parsed.GetValue(shape) is null ? OpenTable(parsed, path) : OpenPixels(parsed, path);
    }

    private static void Refuse(ParseResult parsed, string reason, params Option<string>[] options)
    {
        if (Array.Find(options, option => parsed.GetValue(option) is not null) is { } given)
        {
            throw new UsageException($"{given.Name} {reason}");
        }
    }

    /// <summary>A table of circles may have any other columns, so one of spheres would pass for it.</summary>
    private static LevelSetField ReadCircles(string path)
    {
        LevelSetField circles = LevelSetField.ReadCircles(path);
        try
        {
            Solid.ReadSpheres(path);
        }
        catch (InputFormatException)
        {
            return circles;
        }

        string doubt = $"{path} also has a z, which was ignored. If it lists spheres, give --box six numbers.";
        circles.Warnings = [.. circles.Warnings, doubt];
        return circles;
    }

    private static VolumeFile OpenVolume(string path, (int, int, int)? raw)
    {
        try
        {
            return VolumeFile.Open(path, raw);
        }
        catch (InputFormatException fault)
        {
            throw new InputFormatException(Wording.Of(fault.Message), fault);
        }
    }

    private static string Times<T>(IEnumerable<T> sides) => string.Join(" × ", sides.Select(side => $"{side:G9}"));

    private SmoothScan OpenTable(ParseResult parsed, string path)
    {
        Refuse(parsed, "is for images and volumes, not for a table.", voxel, threshold);
        double[] ends = parsed.Value<double[]>(box, []);
        Box3D extent = ends switch
        {
            [var x0, var x1, var y0, var y1] => new(x0, x1, y0, y1, 0, 1),
            [var x0, var x1, var y0, var y1, var z0, var z1] => new(x0, x1, y0, y1, z0, z1),
            _ => default,
        };
        if (!extent.IsProper)
        {
            throw new UsageException(
                "A table needs --box x0,x1,y0,y1 for circles or --box x0,x1,y0,y1,z0,z1 for spheres, "
                + "with each second number above the first.");
        }

        double[] sides = [.. Enumerable.Range(0, ends.Length / 2).Select(axis => extent.Size[axis])];
        int cells = sides.Length == 2 ? PlaneCells : SpaceCells;
        int[] counts = [.. sides.Select(side => (int)Math.Ceiling(SamplesPerCell * cells * (side / sides.Max())))];
        string[] notes = [$"{(sides.Length == 2 ? "x and y" : "x, y and z")} are the table's own."];
        Lattice lattice = new(extent, counts);
        return new(path, lattice, notes, () => ReadCircles(path), () => Solid.ReadSpheres(path))
        {
            Inside = new(1, "inclusion"),
            Outside = new(0, "matrix"),
            OwnCells = cells,
        };
    }

    private Scan OpenPixels(ParseResult parsed, string path)
    {
        Refuse(parsed, $"is for tables, which end in {string.Join(", ", TableEndings)}. Use --voxel.", box);
        (int, int, int)? raw = ReadShape(parsed);
        VolumeFile volume = OpenVolume(path, raw);
        int[] counts = volume.Nz > 1 ? [volume.Nx, volume.Ny, volume.Nz] : [volume.Nx, volume.Ny];
        (double[] sides, string source) = VoxelSides(parsed, volume, counts.Length);
        double depth = counts.Length == 3 ? sides[2] * volume.Nz : 1;
        Lattice lattice = new(new(0, sides[0] * volume.Nx, 0, sides[1] * volume.Ny, 0, depth), counts);
        string parts = counts.Length == 3 ? "voxels" : "pixels";
        string[] notes = [$"{Times(counts)} {parts}, each {Times(sides)}{source}.", volume.Axes];
        if (parsed.GetValue(threshold) is not { } grey)
        {
            return new LabelScan(volume, lattice, notes);
        }

        double? level = ReadThreshold(grey);
        return new SmoothScan(path, lattice, notes, () => ImageLevelSet.Read(path, lattice.Plane, level), ReadSpace)
        {
            Inside = new(0, "dark"),
            Outside = new(1, "light"),
        };

        Solid ReadSpace() => raw is { } given
            ? ImageLevelSet.ReadVolume(path, given, lattice.Box, level)
            : ImageLevelSet.ReadVolume(path, lattice.Box, level);
    }

    private (int, int, int)? ReadShape(ParseResult parsed) => parsed.Value<int[]?>(shape, null) switch
    {
        null => null,
        [> 0 and var x, > 0 and var y] => (x, y, 1),
        [> 0 and var x, > 0 and var y, > 0 and var z] => (x, y, z),
        _ => throw new UsageException($"{shape.Name} takes the voxels along x, y and z, such as 100,100,50."),
    };

    private double? ReadThreshold(string text) => text.Split('/') switch
    {
        ["auto"] => null,
        [var grey, var full] =>
            ValueText.Parse<double>(grey, threshold.Name) / ValueText.Parse<double>(full, threshold.Name),
        _ => ValueText.Parse<double>(text, threshold.Name),
    };

    /// <summary>The sides, and the words that give their unit and say where they come from.</summary>
    private (double[] Sides, string Source) VoxelSides(ParseResult parsed, VolumeFile volume, int dimension)
    {
        VoxelSize? stated = volume.VoxelSize;
        if (parsed.Value<double[]?>(voxel, null) is { } given)
        {
            double[] sides = given is [var side] ? [.. Enumerable.Repeat(side, dimension)] : given;
            return sides.Length == dimension && sides.All(each => each > 0 && double.IsFinite(each))
                ? (sides, stated is null ? "" : $", in place of the file's {stated}")
                : throw new UsageException($"{voxel.Name} takes one positive length, or {dimension} for this file.");
        }

        if (stated is null)
        {
            return ([.. Enumerable.Repeat(1.0, dimension)], ", since neither the file nor --voxel gives a size");
        }

        if (dimension == 3 && stated.Z is null)
        {
            throw new UsageException(
                $"{volume.File.Path} gives its pixels as {stated}, but not the distance between its slices. "
                + $"Give all three with {voxel.Name}.");
        }

        double[] all = [stated.X, stated.Y, stated.Z ?? 1];
        return (all[..dimension], $" {stated.Unit}".TrimEnd() + ", as the file states");
    }
}
