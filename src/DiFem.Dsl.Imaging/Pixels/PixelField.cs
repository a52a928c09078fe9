using DiFem.Fields;

namespace DiFem.Imaging.Pixels;

/// <summary>The level set of an image: grey less the threshold, interpolated between the pixels' centres.</summary>
internal static class PixelField
{
    /// <summary>The rows that a window needs beyond its own, on each side, to agree with the field of the whole image.</summary>
    public const int Halo = Staircase.LongestTread + 3;

    /// <summary>
    /// The field of a window of rows, starting at <paramref name="firstRow"/> of an image <paramref name="height"/> rows high.
    /// The box and the threshold are those of the whole image.
    /// </summary>
    public static LevelSetField Of(GreyImage window, int firstRow, int height, Box box, Threshold threshold)
    {
        int columns = window.Width, rows = window.Height;
        float[] table = [.. Enumerable.Range(0, GreyImage.White + 1).Select(grey => Level(grey, threshold))];
        float[] values = GC.AllocateUninitializedArray<float>(columns * rows);
        for (int j = 0; j < rows; j++)
        {
            ushort[] row = window.Rows[rows - 1 - j];
            for (int i = 0; i < row.Length; i++)
            {
                values[i + j * columns] = table[row[i]];
            }
        }

        if (threshold.IsSegmented)
        {
            Staircase.Smooth(values, columns, rows);
        }

        return new LatticeField<BilinearPatches>(
            new(values, columns, rows),
            new(box.XMin, box.Width, columns, 0.5, Math.Max(1, columns - 1)),
            new(box.YMin, box.Height, height, height - firstRow - rows + 0.5, Math.Max(1, rows - 1)));
    }

    // A grey equal to the threshold is light, and just above zero so that a patch of it is not all interface.
    private static float Level(int grey, Threshold threshold)
    {
        double excess = Math.Abs(grey - threshold.Grey) < 1e-6 ? 1e-6 : grey - threshold.Grey;
        return threshold.IsSegmented ? Math.Sign(excess) : (float)(excess / GreyImage.White);
    }
}
