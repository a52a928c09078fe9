using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Upright rows of greys, from the top down. Colour counts by its luma, seen against white.</summary>
internal sealed class GreyImage
{
    private readonly ColourModel model;

    // Narrow samples take a quarter of the memory of the others.
    private readonly ushort[][]? narrowRows;
    private readonly double[][]? wideRows;

    /// <summary>Decodes an image, if there is also room for so many more bytes for each pixel.</summary>
    public GreyImage(ImageDecoder decoder, double laterBytesPerPixel)
    {
        model = decoder.Model;
        Scale = GreyScale.Of(model);
        IsLossy = decoder.IsLossy;
        if (model.Kind == SampleKind.Narrow)
        {
            (narrowRows, Channels) = Raster.Read<ushort>(decoder, ToNarrowGreys, laterBytesPerPixel);
        }
        else
        {
            (wideRows, Channels) = Raster.Read<double>(decoder, ToWideGreys, laterBytesPerPixel);
        }

        Height = narrowRows?.Length ?? wideRows!.Length;
        Width = narrowRows?[0].Length ?? wideRows![0].Length;
    }

    public int Width { get; }

    public int Height { get; }

    public GreyScale Scale { get; }

    public bool IsLossy { get; }

    public ChannelRanges Channels { get; }

    public void CopyRow(int j, Span<double> greys)
    {
        if (narrowRows is null)
        {
            wideRows![j].CopyTo(greys);
            return;
        }

        ushort[] row = narrowRows[j];
        for (int i = 0; i < row.Length; i++)
        {
            greys[i] = row[i];
        }
    }

    private void ToNarrowGreys(int row, ReadOnlySpan<double> samples, Span<ushort> greys)
    {
        int step = Scale.Step, channels = model.Channels;
        bool isPlainGrey = model is { Space: ColourSpace.Grey, Channels: 1, TransparentColour: null };
        for (int i = 0; i < greys.Length; i++)
        {
            double grey = isPlainGrey ? samples[i] : Grey(samples.Slice(i * channels, channels));
            greys[i] = (ushort)(grey * step + 0.5);
        }
    }

    private void ToWideGreys(int row, ReadOnlySpan<double> samples, Span<double> greys)
    {
        int channels = model.Channels;
        for (int i = 0; i < greys.Length; i++)
        {
            double grey = Grey(samples.Slice(i * channels, channels));
            greys[i] = double.IsNaN(grey) ? GreyScale.Missing : Math.Clamp(grey, -GreyScale.Largest, GreyScale.Largest);
        }
    }

    /// <summary>A pixel's grey in stored units.</summary>
    private double Grey(ReadOnlySpan<double> pixel)
    {
        double white = Scale.Max;
        if (model.TransparentColour is { } transparent && pixel.SequenceEqual(transparent))
        {
            return white;
        }

        double grey = model.Space switch
        {
            ColourSpace.Grey => pixel[0],
            ColourSpace.WhiteIsZero => white - pixel[0],
            ColourSpace.Palette => model.Palette[(int)pixel[0]] / (double)Scale.Step,
            ColourSpace.Rgb => ColourModel.Luma(pixel[0], pixel[1], pixel[2]),
            _ => (white - ColourModel.Luma(pixel[0], pixel[1], pixel[2])) * (1 - pixel[3] / white),
        };
        if (!model.HasAlpha || pixel[^1] >= model.Max)
        {
            return grey;
        }

        double opacity = pixel[^1] / model.Max;
        bool isPremultiplied = model.Extra == ExtraChannel.PremultipliedAlpha;
        double covering = isPremultiplied ? Math.Min(grey, opacity * white) : opacity * grey;
        return covering + (1 - opacity) * white;
    }
}
