using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Upright rows of labels, from the top down: stored greys or palette indices, or 0xRRGGBB.</summary>
internal sealed class LabelRaster
{
    private const string LossyAdvice =
        "JPEG compression changes pixels, above all at edges, so labels may be wrong. Save them as PNG or plain TIFF.";

    private readonly InputFile file;
    private readonly ColourModel model;
    private readonly bool isLossy;
    private readonly Dictionary<int, int> pixelsByLabel;

    /// <summary>Decodes an image, if there is also room for so many more bytes for each pixel.</summary>
    public LabelRaster(ImageDecoder decoder, double laterBytesPerPixel)
    {
        file = decoder.File;
        model = decoder.Model;
        isLossy = decoder.IsLossy;
        if (model.Space == ColourSpace.Cmyk || (model.Space == ColourSpace.Rgb && !HasByteOrWordColours))
        {
            throw file.Fault("header", "These colours cannot be labels. Save the image as grey or as 8-bit RGB.");
        }

        (Rows, ChannelRanges channels) = Raster.Read<int>(decoder, ToLabels, laterBytesPerPixel);
        pixelsByLabel = CountLabels();
        if (pixelsByLabel.Count == 1)
        {
            channels.RequireBlank(file);
        }

        channels.WarnOfSkippedChannel(file);
        if (channels.AlphaVaries)
        {
            file.Warn(InvariantText.Of(
                $"Part of the image is transparent, but a label is the stored colour alone.",
                $"Flatten it onto a colour of its own."));
        }

        if (isLossy)
        {
            file.Warn($"{LossyAdvice} The labels are {Describe(pixelsByLabel.Keys)}.");
        }
    }

    public int[][] Rows { get; }

    private bool HasByteOrWordColours => model is { Kind: SampleKind.Narrow, Max: byte.MaxValue or ushort.MaxValue };

    public void RequireCoefficients(IReadOnlyDictionary<int, double> coefficients)
    {
        int[] unknown = [.. pixelsByLabel.Keys.Where(label => !coefficients.ContainsKey(label))];
        if (unknown.Length == 0)
        {
            return;
        }

        string kind = model.Space switch
        {
            ColourSpace.Palette => "palette indices",
            ColourSpace.Rgb => "colours",
            _ => "stored greys",
        };
        string remedy = isLossy ? LossyAdvice : "Give each a coefficient, or 0 for a hole.";
        throw file.Fault(InvariantText.Of(
            $"No coefficient is given for {Describe(unknown)}.",
            $"The image's labels are the {kind} {Describe(pixelsByLabel.Keys)}. {remedy}"));
    }

    /// <summary>Some of the labels, each with its fraction of the image.</summary>
    private string Describe(IEnumerable<int> labels)
    {
        double pixels = (double)Rows.Length * Rows[0].Length;
        return Shares.List([.. labels.Order().Select(label => (Name(label), pixelsByLabel[label] / pixels))]);
    }

    private string Name(int label) =>
        model.Space == ColourSpace.Rgb ? $"0x{label:X6}" : InvariantText.Of($"{label}");

    private void ToLabels(int row, ReadOnlySpan<double> samples, Span<int> labels)
    {
        int channels = model.Channels;
        bool isColour = model.Space == ColourSpace.Rgb;
        for (int i = 0; i < labels.Length; i++)
        {
            ReadOnlySpan<double> pixel = samples.Slice(i * channels, channels);
            labels[i] = isColour
                ? (ToByte(pixel[0], row) << 16) | (ToByte(pixel[1], row) << 8) | ToByte(pixel[2], row)
                : ToWhole(pixel[0], row);
        }
    }

    private int ToWhole(double sample, int row)
    {
        int label = (int)sample;
        if (label != sample)
        {
            throw file.Fault($"row {row}", InvariantText.Of(
                $"The sample {sample:G10} is not a label, which is a whole number of 32 bits.",
                $"Segment the image first, or use ImageLevelSet.Read."));
        }

        return label;
    }

    private int ToByte(double sample, int row)
    {
        if (model.Max == byte.MaxValue)
        {
            return (int)sample;
        }

        // Writers widen a byte by repeating it or by shifting it. Any other low byte could tell two labels apart.
        (int high, int low) = Math.DivRem((int)sample, 256);
        if (low != high && low != 0)
        {
            throw file.Fault($"row {row}", "A colour needs all 16 bits, so it is no label. Save it as 8-bit RGB.");
        }

        return high;
    }

    private Dictionary<int, int> CountLabels()
    {
        Dictionary<int, int> counts = [];
        foreach (int[] row in Rows)
        {
            ReadOnlySpan<int> rest = row;
            while (!rest.IsEmpty)
            {
                int change = rest.IndexOfAnyExcept(rest[0]);
                int run = change < 0 ? rest.Length : change;
                counts[rest[0]] = counts.GetValueOrDefault(rest[0]) + run;
                rest = rest[run..];
            }

            if (counts.Count > MaterialMap.MaxMaterials)
            {
                throw file.Fault(InvariantText.Of(
                    $"The image has more different values than the limit of {MaterialMap.MaxMaterials} labels.",
                    $"Segment it first, or use ImageLevelSet.Read."));
            }
        }

        return counts;
    }
}
