namespace DiFem.Imaging.Thresholding;

/// <summary>The pixels with the greys from index <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal readonly record struct GreyRange(Histogram Histogram, int Start, int End)
{
    /// <summary>The number of different greys.</summary>
    public int Levels => End - Start;

    public ReadOnlySpan<double> Greys => Histogram.Greys.AsSpan(Start, Levels);

    public double Darkest => Greys[0];

    public double Lightest => Greys[^1];

    public long Pixels => Sums[End].Pixels - Sums[Start].Pixels;

    /// <inheritdoc cref="GreyCounts.Inner"/>
    public long Inner => Sums[End].Inner - Sums[Start].Inner;

    /// <inheritdoc cref="GreyCounts.Blended"/>
    public long Blended => Sums[End].Blended - Sums[Start].Blended;

    /// <summary>The fraction of the image.</summary>
    public double Share => (double)Pixels / Sums[^1].Pixels;

    public double Median => (Ranked((Pixels - 1) / 2) + Ranked(Pixels / 2)) / 2;

    /// <summary>Whether one grey holds most of the pixels, as in a drawing and never in noise.</summary>
    public bool IsFlat => 2 * Between(Median, Median).Pixels > Pixels;

    private GreyCounts[] Sums => Histogram.CountsBelow;

    public double Quantile(double fraction) => Ranked((long)Math.Round(fraction * (Pixels - 1)));

    public GreyRange Level(int k) => new(Histogram, Start + k, Start + k + 1);

    public GreyRange Below(double grey) => this with { End = IndexOf(grey) };

    public GreyRange From(double grey) => this with { Start = IndexOf(grey) };

    /// <summary>The part from one grey to another, both included.</summary>
    public GreyRange Between(double low, double high) => From(low).Below(Math.BitIncrement(high));

    /// <summary>Otsu's split of ranges in rising order: the number of dark ones that parts them most widely.</summary>
    public static int CountDark(IReadOnlyList<GreyRange> ranges)
    {
        // Greys are scaled to the unit interval, where their squares neither overflow nor vanish.
        double origin = ranges[0].Median, span = ranges[^1].Median - origin;
        double[] greys = [.. ranges.Select(range => (range.Median - origin) / span)];
        double pixels = ranges.Sum(range => range.Pixels);
        double mean = ranges.Select((range, k) => range.Pixels * greys[k]).Sum() / pixels;

        double darkPixels = 0, moment = 0, greatest = 0;
        int best = 1;
        for (int k = 0; k < ranges.Count - 1; k++)
        {
            darkPixels += ranges[k].Pixels;
            moment += (greys[k] - mean) * ranges[k].Pixels;
            double variance = moment * moment / (darkPixels * (pixels - darkPixels));
            if (variance > greatest)
            {
                greatest = variance;
                best = k + 1;
            }
        }

        return best;
    }

    public GreyRange[] EachLevel() => [.. Enumerable.Range(0, Levels).Select(Level)];

    /// <summary>The differences between successive greys.</summary>
    public double[] Gaps()
    {
        ReadOnlySpan<double> greys = Greys;
        double[] gaps = new double[greys.Length - 1];
        for (int k = 0; k < gaps.Length; k++)
        {
            gaps[k] = greys[k + 1] - greys[k];
        }

        return gaps;
    }

    private int IndexOf(double grey)
    {
        int found = Greys.BinarySearch(grey);
        return Start + (found >= 0 ? found : ~found);
    }

    /// <summary>The grey of the pixel that has so many before it.</summary>
    private double Ranked(long rank)
    {
        int low = Start, high = End - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Sums[middle + 1].Pixels - Sums[Start].Pixels > rank)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return Histogram.Greys[low];
    }
}
