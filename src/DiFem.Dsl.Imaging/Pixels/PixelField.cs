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

    // In units of the contrast. The upper bound keeps a hot pixel from swamping its neighbours, and the lower one
    // keeps every pixel's sign.
    private const double LargestLevel = 4;
    private const float SmallestLevel = 1e-10f;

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
            FillLevels(greys, threshold, levels.AsSpan(j * columns, columns));
        }

        if (threshold.IsSegmented)
        {
            Staircase.Smooth(levels, columns, rows);
        }
        else if (levels.AsSpan().Contains(0f))
        {
            LightenTies(levels, columns, rows);
        }

        LatticeAxis across = new(box.XMin, box.Width, columns, 0.5, Math.Max(1, columns - 1));
        LatticeAxis up = new(box.YMin, box.Height, height, height - firstRow - rows + 0.5, Math.Max(1, rows - 1));
        return new LatticeField<BilinearPatches>(new(levels, columns, rows), across, up);
    }

    /// <summary>Gives ±1 in a segmented image. In any other, a pixel that ties with the threshold gets 0.</summary>
    private static void FillLevels(double[] greys, Threshold threshold, Span<float> levels)
    {
        (double parting, double tolerance, double contrast, bool isSegmented) = threshold;
        for (int i = 0; i < greys.Length; i++)
        {
            double excess = greys[i] - parting;
            if (isSegmented)
            {
                levels[i] = excess < -tolerance ? -1 : 1;
            }
            else if (Math.Abs(excess) <= tolerance)
            {
                levels[i] = 0;
            }
            else
            {
                double size = Math.Clamp(Math.Abs(excess) / contrast, SmallestLevel, LargestLevel);
                levels[i] = (float)Math.CopySign(size, excess);
            }
        }
    }

    private static void LightenTies(float[] levels, int columns, int rows)
    {
        // Each tie is judged by its neighbours as they were, whichever came first.
        float[] row = levels[..columns], below = new float[columns];
        for (int j = 0; j < rows; j++)
        {
            row.CopyTo(below, 0);
            levels.AsSpan(j * columns, columns).CopyTo(row);
            ReadOnlySpan<float> above = j + 1 < rows ? levels.AsSpan((j + 1) * columns, columns) : row;
            for (int i = 0; i < columns; i++)
            {
                if (row[i] == 0)
                {
                    float left = row[Math.Max(0, i - 1)], right = row[Math.Min(columns - 1, i + 1)];
                    levels[j * columns + i] = TieLevel([left, right, below[i], above[i]]);
                }
            }
        }
    }

    /// <summary>
    /// Where the greys pass through the threshold, the contour runs through the tie's centre. Anywhere else that would
    /// leave a light speck or hairline of no width, which no mesh resolves, so the tie reaches to its own edges.
    /// </summary>
    private static float TieLevel(ReadOnlySpan<float> neighbours)
    {
        bool isPinched = neighbours is [< 0, < 0, _, _] or [_, _, < 0, < 0];
        bool touchesLight = false;
        int darkNeighbours = 0;
        float darkness = 0;
        foreach (float level in neighbours)
        {
            touchesLight |= level > 0;
            darkNeighbours += level < 0 ? 1 : 0;
            darkness -= Math.Min(0, level);
        }

        bool passesThrough = touchesLight && !isPinched;
        return passesThrough || darkNeighbours == 0 ? SmallestLevel : darkness / darkNeighbours;
    }
}
