using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>Reads ImageJ's lines of the form "slices=40".</summary>
internal static class ImageJDescription
{
    private const string Writer = "ImageJ";

    /// <summary>Null if the text is not ImageJ's.</summary>
    public static StackDescription? Read(InputFile file, string text, TiffDirectory directory)
    {
        if (!text.StartsWith("ImageJ=", StringComparison.Ordinal))
        {
            return null;
        }

        Dictionary<string, string> values = [];
        foreach (string line in text.Split('\n'))
        {
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string value])
            {
                values[key] = value;
            }
        }

        // The colours of an RGB page are not counted among the channels.
        StackDescription.RequireOneVolume(file, Writer, Count("channels") ?? 1, Count("frames") ?? 1);
        long? slices = Count("images") ?? Count("slices");
        VoxelSize? size = SizeOfVoxel(file, values, directory, isStack: slices > 1);
        return new(Writer, slices, size) { MayShareDirectory = true };

        long? Count(string key) => StackDescription.Count(file, key, values.GetValueOrDefault(key));
    }

    private static VoxelSize? SizeOfVoxel(
        InputFile file, Dictionary<string, string> values, TiffDirectory directory, bool isStack)
    {
        string unit = values.GetValueOrDefault("unit", "");
        double? spacing = StackDescription.Length(values.GetValueOrDefault("spacing"));
        if (unit is "" or "pixel" or "pixels" && spacing is null)
        {
            return null;
        }

        // ImageJ leaves out a side of one unit. The spacing of a scan that ran backwards is negative.
        (double x, double y) = TiffResolution.PixelsPerUnit(directory) ?? (1, 1);
        double? z = isStack || spacing is not null ? Math.Abs(spacing ?? 1) : null;
        string yUnit = values.GetValueOrDefault("yunit", unit);
        string zUnit = values.GetValueOrDefault("zunit", unit);
        return VoxelSize.Of(file, (1 / x, unit), (1 / y, yUnit), (z, zUnit));
    }
}
