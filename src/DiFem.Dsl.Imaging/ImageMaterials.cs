using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;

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
