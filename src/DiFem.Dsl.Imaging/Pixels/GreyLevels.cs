using DiFem.Imaging.Thresholding;

namespace DiFem.Imaging.Pixels;

/// <summary>Turns greys into the values of a level set, in a picture or a volume.</summary>
internal static class GreyLevels
{
    // In units of the contrast. The upper bound keeps a hot pixel from swamping its neighbours, and the lower one
    // keeps every pixel's sign.
    private const double LargestLevel = 4;
    private const float SmallestLevel = 1e-10f;

    /// <summary>Gives ±1 in a segmented image. In any other, a pixel that ties with the threshold gets 0.</summary>
    public static void Fill(double[] greys, Threshold threshold, Span<float> levels)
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

    /// <summary>Makes light every level of 0, in layers of so many columns and rows.</summary>
    public static void LightenTies(float[] levels, int columns, int rows)
    {
        if (!levels.AsSpan().Contains(0f))
        {
            return;
        }

        // Each tie is judged by its neighbours as they were, whichever came first.
        int size = columns * rows;
        float[] layer = levels[..size], below = new float[size];
        for (int start = 0; start < levels.Length; start += size)
        {
            layer.CopyTo(below, 0);
            levels.AsSpan(start, size).CopyTo(layer);
            ReadOnlySpan<float> above = start + size < levels.Length ? levels.AsSpan(start + size, size) : layer;
            for (int m = 0; m < size; m++)
            {
                if (layer[m] == 0)
                {
                    (int j, int i) = Math.DivRem(m, columns);
                    float left = layer[i > 0 ? m - 1 : m], right = layer[i + 1 < columns ? m + 1 : m];
                    float front = layer[j > 0 ? m - columns : m], back = layer[j + 1 < rows ? m + columns : m];
                    levels[start + m] = TieLevel([left, right, front, back, below[m], above[m]]);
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
        bool isPinched = neighbours is [< 0, < 0, ..] or [_, _, < 0, < 0, ..] or [.., < 0, < 0];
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
