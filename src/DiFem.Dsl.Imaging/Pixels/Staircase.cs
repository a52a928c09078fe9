namespace DiFem.Imaging.Pixels;

/// <summary>
/// Recovers the slanted edges that segmentation turned into stairs. A tread between two one-pixel steps the same way is
/// tilted about its middle, which keeps the area. Blurring would do as much, but would also thin fibres and round true
/// corners. No pixel changes sign.
/// </summary>
internal readonly struct Staircase
{
    /// <summary>A longer tread is under 2° from level, and is taken to be level.</summary>
    public const int LongestTread = 32;

    // Among neighbours of −1, the value v whose bilinear contour encloses one pixel:
    // 4(1 − a + a ln a) = 1, with a = 1 / (1 + v).
    public const float LonePixel = 1.6151f;

    private readonly float[] values;
    private readonly int along, across, length;

    private Staircase(float[] values, int along, int across, int length)
    {
        this.values = values;
        this.along = along;
        this.across = across;
        this.length = length;
    }

    /// <summary>Adjusts the sizes of values that are all ±1.</summary>
    public static void Smooth(float[] values, int columns, int rows)
    {
        Staircase level = new(values, 1, columns, columns), upright = new(values, columns, 1, rows);
        for (int j = 1; j < rows - 1; j++)
        {
            for (int i = 1; i < columns - 1; i++)
            {
                int node = j * columns + i;
                bool edgeAbove = level.Differ(node, node + columns), edgeRight = level.Differ(node, node + 1);
                if (edgeAbove && j < rows - 2)
                {
                    level.Tilt(node, i);
                }

                if (edgeRight && i < columns - 2)
                {
                    upright.Tilt(node, j);
                }

                if (edgeAbove && edgeRight && level.IsLone(node))
                {
                    values[node] *= LonePixel;
                }
            }
        }
    }

    private bool Differ(int a, int b) => (values[a] < 0) != (values[b] < 0);

    private bool IsLone(int node)
    {
        int unlike = 0;
        for (int k = 0; k < 9; k++)
        {
            unlike += Differ(node, node + (k % 3 - 1) * along + (k / 3 - 1) * across) ? 1 : 0;
        }

        return unlike == 8;
    }

    /// <summary>Tilts the tread, if any, that starts between a node and the next one across.</summary>
    private void Tilt(int start, int position)
    {
        int step = Step(start - along, start);
        if (step == 0)
        {
            return;
        }

        int run = 0;
        while (run < LongestTread && position + run < length - 1 && IsTread(start + run * along, start))
        {
            run++;
        }

        if (run < 2 || Step(start + run * along, start) != -step)
        {
            return;
        }

        for (int k = 0; k < run; k++)
        {
            // Next to a value of size 1, one of size m puts the zero m / (1 + m) from its own centre.
            float shift = step * (0.5f - (k + 0.5f) / run);
            float size = (0.5f - Math.Abs(shift)) / (0.5f + Math.Abs(shift));
            ref float value = ref values[start + k * along + (shift > 0 ? across : 0)];
            value = MathF.CopySign(Math.Min(size, Math.Abs(value)), value);
        }
    }

    // Both materials must be two pixels thick, or moving one edge of a thin line would move its other edge too.
    private bool IsTread(int node, int start) =>
        !Differ(node - across, start) && !Differ(node, start)
        && Differ(node + across, start) && Differ(node + 2 * across, start);

    /// <summary>1 if the edge is a pixel further across at a node than at the start, −1 if one back, else 0.</summary>
    private int Step(int node, int start)
    {
        bool edgeIsNear = !Differ(node - across, start) && Differ(node + 2 * across, start);
        if (!edgeIsNear || Differ(node, node + across))
        {
            return 0;
        }

        return Differ(node, start) ? -1 : 1;
    }
}
