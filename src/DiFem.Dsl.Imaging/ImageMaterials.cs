using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;
using DiFem.Imaging.Volumes;

namespace DiFem.Imaging;

/// <summary>Turns a segmented picture of any number of materials into a map of them.</summary>
public static class ImageMaterials
{
    // The labels in one array, and then the map's own 16-bit indices.
    private const int BytesPerPixel = sizeof(int) + sizeof(ushort);

    /// <summary>
    /// Reads a PNG, TIFF, JPEG or BMP image as <see cref="MaterialMap.FromLabels"/>. A label is the stored grey value
    /// or palette index, or 0xRRGGBB, and a material's name is its label in decimal digits.
    /// </summary>
    /// <param name="path">The file. Its kind is found from its content.</param>
    /// <param name="box">The rectangle that the pixels tile, with the top row along <see cref="Box.YMax"/>.</param>
    /// <param name="coefficients">β for each label; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">The box is empty, or a coefficient is negative or not finite.</exception>
    /// <exception cref="InputFormatException">
    /// A label has no coefficient; or the file is damaged, a 3D stack, of an unknown kind, over 2²⁸ pixels or too large
    /// for the memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static MaterialMap Read(string path, Box box, IReadOnlyDictionary<int, double> coefficients)
    {
        InputFile file = new(path);
        LevelSetField.RequireProper(box);
        ArgumentNullException.ThrowIfNull(coefficients);
        return file.WithinMemory(() =>
        {
            LabelRaster image = new(ImageFile.Open(file, needsColour: true), BytesPerPixel);
            image.RequireCoefficients(coefficients);
            MaterialMap map = MaterialMap.FromLabels(BottomUp(image.Rows), box, coefficients);
            map.Warnings = file.Warnings;
            return map;
        });
    }

    /// <summary>
    /// Reads a multi-page TIFF, a folder of numbered slices or a <c>.npy</c> array of shape (z, y, x) as a map of whole
    /// voxels. Labels and names are those of <see cref="Read"/>.
    /// </summary>
    /// <param name="path">The file or folder. The kind of a file is found from its content.</param>
    /// <param name="box">
    /// The box that the voxels tile, with the first slice at <see cref="Box3D.ZMin"/>. The top row of a picture is at
    /// <see cref="Box3D.YMax"/>, and the first row of an array at <see cref="Box3D.YMin"/>.
    /// </param>
    /// <param name="coefficients">β for each label; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">The box is empty, or a coefficient is negative or not finite.</exception>
    /// <exception cref="InputFormatException">
    /// A label has no coefficient; or the file is damaged, of the wrong size or an unknown kind, has slices that differ
    /// or several channels or times, or is over 2 × 10⁹ voxels or too large for the memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static MaterialMap3D ReadVolume(string path, Box3D box, IReadOnlyDictionary<int, double> coefficients) =>
        VolumeFile.Open(path).ReadMaterials(box, coefficients);

    /// <summary>Reads raw bytes, one for each voxel with x fastest and then y, as a map of whole voxels.</summary>
    /// <param name="path">The file.</param>
    /// <param name="shape">The number of voxels along each axis.</param>
    /// <param name="box">The box that the voxels tile. The first is in its lowest corner.</param>
    /// <param name="coefficients">β for each label; 0 makes it a hole.</param>
    /// <inheritdoc cref="ReadVolume(string, Box3D, IReadOnlyDictionary{int, double})" path="/exception"/>
    public static MaterialMap3D ReadVolume(
        string path, (int X, int Y, int Z) shape, Box3D box, IReadOnlyDictionary<int, double> coefficients) =>
        VolumeFile.Open(path, shape).ReadMaterials(box, coefficients);

    private static int[,] BottomUp(int[][] rows)
    {
        int[,] labels = new int[rows.Length, rows[0].Length];
        for (int j = 0; j < rows.Length; j++)
        {
            int[] row = rows[^(j + 1)];
            for (int i = 0; i < row.Length; i++)
            {
                labels[j, i] = row[i];
            }
        }

        return labels;
    }
}
