namespace DiFem.Imaging.Volumes;

/// <summary>Estimates the fraction of a box in which levels at the voxels' centres interpolate below zero.</summary>
internal static class NegativeShare
{
    /// <summary>Measures exactly along x, on the four lines through the middles of each row's quarters.</summary>
    public static double Of(float[] levels, int nx, int ny)
    {
        int nz = levels.Length / nx / ny;
        float[] line = new float[nx];
        double length = 0;
        for (int k = 0; k < 2 * nz; k++)
        {
            for (int j = 0; j < 2 * ny; j++)
            {
                int nextJ = NextNearest(j, ny), nextK = NextNearest(k, nz);
                ReadOnlySpan<float> own = Row(j / 2, k / 2), diagonal = Row(nextJ, nextK);
                ReadOnlySpan<float> alongY = Row(nextJ, k / 2), alongZ = Row(j / 2, nextK);
                for (int i = 0; i < nx; i++)
                {
                    // Sixteen times the bilinear value a quarter of a voxel off the centre.
                    line[i] = 9 * own[i] + 3 * (alongY[i] + alongZ[i]) + diagonal[i];
                }

                length += NegativeLength(line);
            }
        }

        return length / 4 / levels.Length;

        ReadOnlySpan<float> Row(int j, int k) => levels.AsSpan((k * ny + j) * nx, nx);
    }

    private static int NextNearest(int half, int count) =>
        Math.Clamp(half / 2 + (half % 2 == 0 ? -1 : 1), 0, count - 1);

    private static double NegativeLength(float[] line)
    {
        double length = line[0] < 0 ? 1 : 0;
        for (int i = 1; i < line.Length; i++)
        {
            float before = line[i - 1], level = line[i];
            length += level < 0 ? 1 : 0;
            if ((before < 0) != (level < 0))
            {
                length += Math.Min(before, level) / -Math.Abs(level - before) - 0.5;
            }
        }

        return length;
    }
}
