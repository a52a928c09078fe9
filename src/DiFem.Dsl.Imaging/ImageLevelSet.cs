using DiFem.Fields;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;
using DiFem.Imaging.Pixels;
using DiFem.Imaging.Thresholding;

namespace DiFem.Imaging;

/// <summary>Turns a picture of two materials into a level set.</summary>
public static class ImageLevelSet
{
    /// <summary>
    /// Reads a PNG, TIFF, JPEG or BMP image. Dark is <see cref="Side.Minus"/>. Colour counts by its luma, and whatever
    /// is transparent counts as white. The interface runs between the pixels' centres, with sub-pixel accuracy. Doubts
    /// about the image are among the warnings of every solve that uses it.
    /// </summary>
    /// <param name="path">The file. Its kind is found from its content.</param>
    /// <param name="box">The rectangle that the pixels tile, with the top row along <see cref="Box.YMax"/>.</param>
    /// <param name="threshold">
    /// The grey that parts dark from light, as a fraction of full scale. Full scale is 1 for floats, and for an image
    /// of the labels 0 and 1. If null, it is midway between the two materials' typical greys.
    /// </param>
    /// <exception cref="ArgumentException">The box is empty or reversed, or the threshold is off the scale.</exception>
    /// <exception cref="InputFormatException">
    /// The file is damaged, ambiguous, a 3D stack, of an unknown kind, over 2²⁸ pixels or too large for the memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField Read(string path, Box box, double? threshold = null)
    {
        InputFile file = new(path);
        RequireArguments(file, box, threshold);
        return file.WithinMemory(() =>
        {
            GreyImage image = new(ImageFile.Open(file), PixelField.BytesPerPixel);
            Threshold chosen = ThresholdChoice.Choose(file, Census.Of(image), image.Channels, threshold);
            LevelSetField field = PixelField.Of(image, firstRow: 0, image.Height, box, chosen);
            field.Warnings = file.Warnings;
            return field;
        });
    }

    /// <summary>
    /// The level set of <see cref="Read"/>, for a TIFF in strips or tiles that may be too large for one machine. No
    /// pixel is read until a solve, in which each rank of a cluster decodes only the rows around its own. Any other use
    /// of the field reads it all.
    /// </summary>
    /// <inheritdoc cref="Read" path="/param"/>
    /// <exception cref="ArgumentException">The box is empty or reversed, or the threshold is off the scale.</exception>
    public static LevelSetField OpenTiff(string path, Box box, double? threshold = null)
    {
        RequireArguments(new(path), box, threshold);
        return new DeferredField((part, yMin, yMax) => TiffBands.Open(new(path), box, threshold, part, yMin, yMax));
    }

    private static void RequireArguments(InputFile file, Box box, double? threshold)
    {
        LevelSetField.RequireProper(box);
        if (threshold is null or (>= 0 and <= 1))
        {
            return;
        }

        if (!(Math.Abs(threshold.Value) <= GreyScale.Largest && MayPassFullScale(file)))
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), threshold, ThresholdChoice.ScaleRule);
        }
    }

    private static bool MayPassFullScale(InputFile file) =>
        File.Exists(file.Path) && ImageFile.IsTiff(file) && TiffPage.Only(file).Model.Kind != SampleKind.Narrow;
}
