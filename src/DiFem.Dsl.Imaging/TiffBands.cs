using DiFem.Execution;
using DiFem.Fields;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;
using DiFem.Imaging.Pixels;
using DiFem.Imaging.Thresholding;

namespace DiFem.Imaging;

/// <summary>Reads the level set of a TIFF in bands, each with the threshold and the warnings of the whole.</summary>
internal static class TiffBands
{
    /// <summary>Finds the threshold, with this process counting the greys between two heights.</summary>
    public static BandReader Open(
        InputFile file, Box box, double? fraction, Partition partition, double yMin, double yMax)
    {
        TiffPage page = UprightPage(file);
        Range own = RowsAbove(yMax)..RowsAbove(yMin);
        Threshold threshold = file.WithinMemory(() => Choose(file, page, own, partition, fraction));
        return (low, high) => file.WithinMemory(() =>
        {
            // The cell at a height reaches the centre of the row above it, or of the one below.
            int first = Math.Max(0, RowsAbove(high) - 1 - PixelField.Halo);
            int end = Math.Min(page.Height, RowsAbove(low) + 2 + PixelField.Halo);
            GreyImage window = new(new TiffDecoder(file, page, first, end - first), PixelField.BytesPerPixel);
            LevelSetField band = PixelField.Of(window, first, page.Height, box, threshold);
            band.Warnings = file.Warnings;
            return band;
        });

        int RowsAbove(double y) => (int)Math.Clamp((box.YMax - y) / box.Height * page.Height, 0, page.Height);
    }

    private static TiffPage UprightPage(InputFile file)
    {
        if (!ImageFile.IsTiff(file))
        {
            throw file.Fault("byte 0", InvariantText.Of(
                $"Only a TIFF can be read in parts.",
                $"Save the image as one, in strips or tiles, or use ImageLevelSet.Read."));
        }

        TiffPage page = TiffPage.Only(file);
        if (page.Orientation is >= 2 and <= 8)
        {
            throw file.Fault("header", InvariantText.Of(
                $"The TIFF is stored turned or mirrored (orientation {page.Orientation}),",
                $"so it cannot be read in parts. Save it upright."));
        }

        return page;
    }

    private static Threshold Choose(InputFile file, TiffPage page, Range own, Partition partition, double? fraction)
    {
        Census census = new(GreyScale.Of(page.Model), page.IsLossy);
        ChannelRanges channels = new(page.Model);
        if (own.End.Value > own.Start.Value)
        {
            // A pixel is counted by how it stands to its neighbours.
            int first = Math.Max(0, own.Start.Value - 1);
            int end = Math.Min(page.Height, own.End.Value + 1);
            GreyImage window = new(new TiffDecoder(file, page, first, end - first), laterBytesPerPixel: 0);
            census.Count(window, first, page.Height, own);
            channels = window.Channels;
        }

        census.Combine(partition);
        channels.Combine(partition);
        return ThresholdChoice.Choose(file, census, channels, fraction);
    }
}
