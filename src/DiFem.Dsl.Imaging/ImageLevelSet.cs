using DiFem.Fields;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging;

/// <summary>Turns a picture of two materials into a level set.</summary>
public static class ImageLevelSet
{
    /// <summary>
    /// Reads a PNG, TIFF, JPEG or BMP image. Dark is <see cref="Side.Minus"/>. Colour counts by its luma, and whatever is
    /// transparent counts as white. The interface runs between the pixels' centres, with sub-pixel accuracy.
    /// </summary>
    /// <param name="path">The file. Its kind is found from its content.</param>
    /// <param name="box">The rectangle that the pixels tile, with the top row along <see cref="Box.YMax"/>.</param>
    /// <param name="threshold">
    /// The grey that parts dark from light, as a fraction of full scale; for an image of the labels 0 and 1, full scale is 1.
    /// If null, it is midway between the two materials' typical greys.
    /// </param>
    /// <exception cref="ArgumentException">The box is empty or reversed, or the threshold is not between 0 and 1.</exception>
    /// <exception cref="InputFormatException">The file is damaged, a 3D stack, of an unknown kind or over 2²⁸ pixels.</exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField Read(string path, Box box, double? threshold = null)
    {
        InputFile file = Checked(path, box, threshold);
        GreyImage image = ImageFile.Decode(file);
        return PixelField.Of(image, firstRow: 0, image.Height, box, Choose(file, new(image), image.HasTransparency, threshold));
    }

    /// <summary>
    /// The level set of <see cref="Read"/>, for a TIFF in strips or tiles that may be too large for one machine. Nothing is read until
    /// a solve, in which each rank of a cluster decodes only the rows around its own. Any other use of the field reads it all.
    /// </summary>
    /// <inheritdoc cref="Read" path="/param"/>
    /// <exception cref="ArgumentException">The box is empty or reversed, or the threshold is not between 0 and 1.</exception>
    public static LevelSetField OpenTiff(string path, Box box, double? threshold = null)
    {
        InputFile file = Checked(path, box, threshold);
        return new DeferredField((share, yMin, yMax) => TiffBands.Open(file, box, threshold, share, yMin, yMax));
    }

    private static InputFile Checked(string path, Box box, double? threshold)
    {
        InputFile file = new(path);
        LevelSetField.RequireProper(box);
        if (threshold is not (null or (>= 0 and <= 1)))
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), threshold,
                "A threshold is a fraction of full scale, from 0 to 1. For the grey value 128 of an 8-bit image, pass 128 / 255.0.");
        }

        return file;
    }

    internal static Threshold Choose(InputFile file, Histogram histogram, bool hasTransparency, double? threshold)
    {
        if (hasTransparency && histogram.Levels.Length == 1)
        {
            throw file.Fault("The picture is all in its transparency, and blank against white. Flatten it onto a contrasting background.");
        }

        if (threshold is null && histogram.IsLabels && histogram.Levels.Length > 2)
        {
            throw file.Fault($"The image has {histogram.Levels.Length} labels. Give a threshold that parts them into two materials.");
        }

        return Threshold.Of(histogram, threshold);
    }
}
