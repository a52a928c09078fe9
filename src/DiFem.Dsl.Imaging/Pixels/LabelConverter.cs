using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Turns samples into labels: stored greys or palette indices, or 0xRRGGBB.</summary>
internal sealed class LabelConverter
{
    private readonly InputFile file;
    private readonly ColourModel model;

    public LabelConverter(ImageDecoder decoder)
    {
        file = decoder.File;
        model = decoder.Model;
        if (model.Space == ColourSpace.Cmyk || (model.Space == ColourSpace.Rgb && !HasByteOrWordColours))
        {
            throw file.Fault("header", "These colours cannot be labels. Save the image as grey or as 8-bit RGB.");
        }
    }

    private bool HasByteOrWordColours => model is { Kind: SampleKind.Narrow, Max: byte.MaxValue or ushort.MaxValue };

    public void ToLabels(int row, ReadOnlySpan<double> samples, Span<int> labels)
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
                $"Segment the image first, or use ImageLevelSet.Read or ReadVolume."));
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
}
