using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Upright rows of labels, from the top down: stored greys or palette indices, or 0xRRGGBB.</summary>
internal sealed class LabelRaster
{
    private readonly LabelCounts counts;

    /// <summary>Decodes an image, if there is also room for so many more bytes for each pixel.</summary>
    public LabelRaster(ImageDecoder decoder, double laterBytesPerPixel)
    {
        counts = new(decoder.File, decoder.Model);
        Rows = counts.Read(decoder, laterBytesPerPixel);
        counts.Review(isWhole: true);
    }

    public int[][] Rows { get; }

    public void RequireCoefficients(IReadOnlyDictionary<int, double> coefficients) =>
        counts.RequireCoefficients(coefficients);
}
