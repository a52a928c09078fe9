using DiFem.Formats;

namespace DiFem.Imaging.Volumes;

/// <summary>The sides of a voxel as a file states them.</summary>
/// <param name="X">The side along x.</param>
/// <param name="Y">The side along y.</param>
/// <param name="Z">The distance between slices, or null if the file gives the pixels' size alone.</param>
/// <param name="Unit">The unit of all three, such as "µm", or nothing if the file names none.</param>
internal sealed record VoxelSize(double X, double Y, double? Z, string Unit)
{
    // Sizes are quoted to about three figures.
    private const double Agreement = 0.01;

    private static readonly Dictionary<string, double> Metres = new()
    {
        ["pm"] = 1e-12,
        ["Å"] = 1e-10,
        ["nm"] = 1e-9,
        ["µm"] = 1e-6,
        ["mm"] = 1e-3,
        ["cm"] = 1e-2,
        ["inch"] = 0.0254,
        ["m"] = 1,
    };

    /// <summary>The size in the unit of x. What makes no sense draws a warning, and gives null.</summary>
    public static VoxelSize? Of(
        InputFile file, (double Size, string Unit) x, (double Size, string Unit) y, (double? Size, string Unit) z)
    {
        string unit = Spelled(x.Unit);
        VoxelSize size = new(x.Size, y.Size * Ratio(y.Unit, unit), z.Size * Ratio(z.Unit, unit), unit);
        if (IsLength(size.X) && IsLength(size.Y) && IsLength(size.Z ?? 1))
        {
            return size;
        }

        file.Warn("header", "The size of a voxel was ignored: it is not positive, or its units cannot be compared.");
        return null;
    }

    /// <summary>The box may be in any unit, but other proportions than the file's distort the structure.</summary>
    public void WarnOfOtherProportions(InputFile file, Point3 inBox)
    {
        double scale = inBox.X / X;
        if (Agrees(inBox.Y, Y) && (Z is not { } depth || Agrees(inBox.Z, depth)))
        {
            return;
        }

        file.Warn(InvariantText.Of(
            $"The file gives a voxel as {this}, but the box makes it {inBox.X:G4} × {inBox.Y:G4} × {inBox.Z:G4},",
            $"which has other proportions. The box was used: check its sides."));

        bool Agrees(double side, double stated) => Math.Abs(side / (scale * stated) - 1) <= Agreement;
    }

    public override string ToString()
    {
        string depth = Z is null ? "" : InvariantText.Of($" × {Z:G6}");
        return InvariantText.Of($"{X:G6} × {Y:G6}{depth} {Unit}").TrimEnd();
    }

    private static bool IsLength(double side) => side > 0 && double.IsFinite(side);

    private static double Ratio(string from, string to)
    {
        string unit = Spelled(from);
        return unit == to ? 1 : Metres.GetValueOrDefault(unit, double.NaN) / Metres.GetValueOrDefault(to, double.NaN);
    }

    // ImageJ writes what is not ASCII as an escape.
    private static string Spelled(string unit) => unit.Trim() switch
    {
        "um" or "micron" or "microns" or "\u03BCm" or @"\u00B5m" or @"\u00b5m" => "µm",
        "\u212B" or @"\u00C5" or @"\u212B" => "Å",
        "in" => "inch",
        "pixel" or "pixels" => "",
        string other => other,
    };
}
