using DiFem.Execution;
using DiFem.Fields;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;
using DiFem.Meshes;

namespace DiFem.Imaging;

/// <summary>Reads the level set of a TIFF in bands, which agree with the whole since all processes find one threshold.</summary>
internal static class TiffBands
{
    // Counts are summed a few at a time, as gathering them all would take half a megabyte for each process.
    private const int GreysAtOnce = 2048;

    /// <summary>Finds the threshold, with this process counting the greys between two heights.</summary>
    public static BandReader Open(InputFile file, Box box, double? fraction, Partition partition, double yMin, double yMax)
    {
        (long[] counts, bool transparent, int height) = Count(file, box, yMin, yMax);
        foreach (int start in Enumerable.Range(0, counts.Length / GreysAtOnce).Select(part => part * GreysAtOnce))
        {
            long[] all = partition.Gather(counts[start..(start + GreysAtOnce)]);
            Array.Clear(counts, start, GreysAtOnce);
            for (int k = 0; k < all.Length; k++)
            {
                counts[start + k % GreysAtOnce] += all[k];
            }
        }

        Threshold threshold = ImageLevelSet.Choose(file, new(counts), partition.Sum(transparent ? 1 : 0) > 0, fraction);
        return (low, high) =>
        {
            using TiffDecoder decoder = new(file);
            int first = Math.Max(0, Row(box, height, high) - PixelField.Halo - 1), end = Math.Min(height, Row(box, height, low) + PixelField.Halo + 2);
            return PixelField.Of(decoder.ReadRows(first, end - first), first, height, box, threshold);
        };
    }

    private static (long[] Counts, bool Transparent, int Height) Count(InputFile file, Box box, double yMin, double yMax)
    {
        if (!ImageFile.IsTiff(file))
        {
            throw file.Fault("byte 0", "Only a TIFF can be read in parts. Save the image as one, in strips or tiles, or use ImageLevelSet.Read.");
        }

        using TiffDecoder decoder = new(file);
        if (decoder.Orientation is >= 2 and <= 8)
        {
            throw file.Fault("header",
                $"The TIFF is stored turned or mirrored (orientation {decoder.Orientation}), so it cannot be read in parts. Save it upright.");
        }

        int first = Row(box, decoder.Height, yMax), count = Row(box, decoder.Height, yMin) - first;
        GreyImage rows = count > 0 ? decoder.ReadRows(first, count) : new([]);
        return (Histogram.Count(rows), rows.HasTransparency, decoder.Height);
    }

    /// <summary>The number of whole rows above a height.</summary>
    private static int Row(Box box, int height, double y) => (int)Math.Clamp((box.YMax - y) / box.Height * height, 0, height);
}
