using DiFem.Formats;

namespace DiFem.Imaging.Volumes;

/// <summary>
/// Checks the order of a raw file's shape. Given as NumPy's (z, y, x), it has the right length but scrambles the rows.
/// </summary>
internal static class RowLength
{
    // Taken from the middle, where a scan has its specimen. It is hundreds of rows, and is compared in milliseconds.
    private const int SampleBytes = 1 << 19;

    // Bytes a true row apart are neighbours, so they differ far less than those a false row apart.
    private const double ToGivenRow = 0.5;

    // They also differ less than diagonal neighbours, by 0.7 without noise. Layers are alike at any short distance.
    private const double ToDiagonal = 0.9;

    public static void Check(InputFile file, (int X, int Y, int Z) shape)
    {
        using FileStream stream = File.OpenRead(file.Path);
        byte[] sample = new byte[Math.Min(SampleBytes, stream.Length)];
        stream.Position = (stream.Length - sample.Length) / 2;
        stream.ReadExactly(sample);
        int likelier = Array.Find([shape.Z, shape.Y], FitsBetter);
        if (likelier > 0)
        {
            file.Warn(InvariantText.Of(
                $"The rows look {likelier} voxels long, but the shape makes them {shape.X}.",
                $"Check its order: the first number is along x, which varies fastest in the file."));
        }

        bool FitsBetter(int length)
        {
            if (length == shape.X || length < 2)
            {
                return false;
            }

            double difference = Difference(sample, length);
            double diagonal = Math.Min(Difference(sample, length - 1), Difference(sample, length + 1L));
            return difference < ToGivenRow * Difference(sample, shape.X) && difference < ToDiagonal * diagonal;
        }
    }

    /// <summary>The mean difference of bytes so far apart, or NaN if the sample is too short to tell.</summary>
    private static double Difference(byte[] sample, long distance)
    {
        if (2 * distance > sample.Length)
        {
            return double.NaN;
        }

        long sum = 0;
        for (long k = distance; k < sample.Length; k++)
        {
            sum += Math.Abs(sample[k] - sample[k - distance]);
        }

        return (double)sum / (sample.Length - distance);
    }
}
