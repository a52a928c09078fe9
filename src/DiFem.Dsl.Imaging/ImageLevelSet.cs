using System.Diagnostics.CodeAnalysis;
using DiFem.Fields;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;
using DiFem.Imaging.Pixels;
using DiFem.Imaging.Thresholding;
using DiFem.Imaging.Volumes;

namespace DiFem.Imaging;

/// <summary>Turns a picture of two materials into a level set.</summary>
public static class ImageLevelSet
{
    private const string DistinctOverloads = "The second parameter tells the overloads apart, and is never optional.";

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

    /// <summary>
    /// Reads a multi-page TIFF, a folder of numbered slices or a <c>.npy</c> array of shape (z, y, x). The dark voxels
    /// are the solid, which is <see cref="Side.Minus"/>. Greys, the threshold and doubts are as in <see cref="Read"/>.
    /// The stairs of a segmented volume are smoothed, but every voxel's centre keeps its material.
    /// </summary>
    /// <param name="path">The file or folder. The kind of a file is found from its content.</param>
    /// <param name="box">
    /// The box that the voxels tile, with the first slice at <see cref="Box3D.ZMin"/>. The top row of a picture is at
    /// <see cref="Box3D.YMax"/>, and the first row of an array at <see cref="Box3D.YMin"/>.
    /// </param>
    /// <param name="threshold">The fraction of full scale that parts dark from light, or null to find it.</param>
    /// <exception cref="ArgumentException">The box is empty or reversed, or the threshold is off the scale.</exception>
    /// <exception cref="InputFormatException">
    /// The file is damaged, ambiguous, of the wrong size or an unknown kind, has slices that differ or several channels
    /// or times, or is over 2 × 10⁹ voxels or too large for the memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = DistinctOverloads)]
    public static Solid ReadVolume(string path, Box3D box, double? threshold = null) =>
        ReadVolume(VolumeFile.Open(path), box, threshold);

    /// <summary>Reads raw bytes, one grey for each voxel with x fastest and then y. Dark is the solid.</summary>
    /// <param name="path">The file.</param>
    /// <param name="shape">The number of voxels along each axis.</param>
    /// <param name="box">The box that the voxels tile. The first is in its lowest corner.</param>
    /// <param name="threshold">The grey that parts dark from light as a fraction of 255, or null to find it.</param>
    /// <inheritdoc cref="ReadVolume(string, Box3D, double?)" path="/exception"/>
    [SuppressMessage("ApiDesign", "RS0026", Justification = DistinctOverloads)]
    public static Solid ReadVolume(string path, (int X, int Y, int Z) shape, Box3D box, double? threshold = null) =>
        ReadVolume(VolumeFile.Open(path, shape), box, threshold);

    private static Solid ReadVolume(VolumeFile volume, Box3D box, double? threshold)
    {
        Solid.RequireProper(box);
        RequireOnScale(threshold, () => volume.Form.Model.Kind != SampleKind.Narrow);
        return volume.File.WithinMemory(() => VolumeLevels.Read(volume, box, threshold));
    }

    private static void RequireArguments(InputFile file, Box box, double? threshold)
    {
        LevelSetField.RequireProper(box);
        RequireOnScale(threshold, () => MayPassFullScale(file));
    }

    private static void RequireOnScale(double? threshold, Func<bool> mayPassFullScale)
    {
        if (threshold is null or (>= 0 and <= 1))
        {
            return;
        }

        if (!(Math.Abs(threshold.Value) <= GreyScale.Largest && mayPassFullScale()))
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), threshold, ThresholdChoice.ScaleRule);
        }
    }

    private static bool MayPassFullScale(InputFile file) =>
        File.Exists(file.Path) && ImageFile.IsTiff(file) && TiffPage.Only(file).Model.Kind != SampleKind.Narrow;
}
