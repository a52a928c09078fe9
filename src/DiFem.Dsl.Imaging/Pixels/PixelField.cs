using DiFem.Fields;
using DiFem.Imaging.Thresholding;

namespace DiFem.Imaging.Pixels;

/// <summary>The level set of an image: grey less the threshold, interpolated between the pixels' centres.</summary>
internal static class PixelField
{
    /// <summary>The rows that a window needs beyond its own, on each side, to agree with the whole image.</summary>
    public const int Halo = Staircase.LongestTread + 3;

    // A float for each pixel, and two doubles for each block of 2 × 2 pixels, of 4 × 4 and so on.
    public const double BytesPerPixel = 4 + 16 / 3.0;

    /// <summary>
    /// The field of a window of rows, starting at <paramref name="firstRow"/> of an image <paramref name="height"/>
    /// rows high. The box and the threshold are those of the whole image.
    /// </summary>
    public static LevelSetField Of(GreyImage window, int firstRow, int height, Box box, Threshold threshold)
    {
        int columns = window.Width, rows = window.Height;
        float[] levels = GC.AllocateUninitializedArray<float>(columns * rows);
        double[] greys = new double[columns];
        for (int j = 0; j < rows; j++)
        {
            window.CopyRow(rows - 1 - j, greys);
            GreyLevels.Fill(greys, threshold, levels.AsSpan(j * columns, columns));
        }

        if (threshold.IsSegmented)
        {
            Staircase.Smooth(levels, columns, rows);
        }
        else
        {
            // Each row is a layer, which keeps the buffers short.
            GreyLevels.LightenTies(levels, columns, rows: 1);
        }

        LatticeAxis across = new(box.XMin, box.Width, columns, 0.5, Math.Max(1, columns - 1));
        LatticeAxis up = new(box.YMin, box.Height, height, height - firstRow - rows + 0.5, Math.Max(1, rows - 1));
        return new LatticeField<BilinearPatches>(new(levels, columns, rows), across, up);
    }
}
