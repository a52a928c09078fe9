namespace DiFem.Imaging.Pixels;

/// <summary>How many pixels have each grey. The counts of an image's parts add up to those of the whole.</summary>
internal sealed class Histogram(long[] counts)
{
    // The grey of the sample 1 in an 8-bit image.
    private const int ByteStep = 257;

    public Histogram(GreyImage image)
        : this(Count(image))
    {
    }

    /// <summary>The greys that occur, in rising order.</summary>
    public int[] Levels { get; } = [.. Enumerable.Range(0, counts.Length).Where(grey => counts[grey] > 0)];

    /// <summary>Whether all samples are so small, below 16 in an 8-bit or 16-bit image, that they are labels rather than light.</summary>
    public bool IsLabels => Levels[^1] < 16 || Levels.All(grey => grey % ByteStep == 0 && grey < 16 * ByteStep);

    /// <summary>White, or the label 1 in an image of 0 and 1.</summary>
    public int FullScale => Levels is [1 or ByteStep] or [0, 1 or ByteStep] ? Levels[^1] : GreyImage.White;

    public static long[] Count(GreyImage image)
    {
        long[] counts = new long[GreyImage.White + 1];
        foreach (ushort[] row in image.Rows)
        {
            foreach (ushort grey in row)
            {
                counts[grey]++;
            }
        }

        return counts;
    }

    /// <summary>Otsu's split: the number of levels in the dark class that makes the variance between the classes greatest.</summary>
    public int DarkLevels()
    {
        double pixels = Levels.Sum(grey => (double)counts[grey]), mean = Levels.Sum(grey => (double)grey * counts[grey]) / pixels;
        (double dark, double moment, double greatest, int best) = (0, 0, 0, 1);
        for (int k = 0; k < Levels.Length - 1; k++)
        {
            dark += counts[Levels[k]];
            moment += (Levels[k] - mean) * counts[Levels[k]];
            double variance = moment * moment / (dark * (pixels - dark));
            (greatest, best) = variance > greatest ? (variance, k + 1) : (greatest, best);
        }

        return best;
    }

    /// <summary>The median of the pixels in a range of <see cref="Levels"/>.</summary>
    public double Median(Range range)
    {
        int[] levels = Levels[range];
        long total = levels.Sum(grey => counts[grey]);
        return (Ranked((total - 1) / 2) + Ranked(total / 2)) / 2.0;

        int Ranked(long rank) => levels.First(grey => (rank -= counts[grey]) < 0);
    }
}
