namespace DiFem.Imaging.Thresholding;

/// <summary>
/// Parts a histogram into its peaks. Each part is searched again on its own scale, so neither a far outlier nor the
/// small size of a peak hides a valley.
/// </summary>
/// <param name="depth">The highest floor of a valley, as a fraction of the lower of the peaks beside it.</param>
/// <param name="resolution">Greys closer than this are never told apart.</param>
internal sealed class PeakSearch(double depth, double resolution)
{
    // Standard deviations of the counts. Chance makes so deep a valley in about one place in 4000.
    private const double Significance = 3.5;

    // A gap this many times the usual spacing of the greys is not just a gap between the teeth of a comb.
    private const int WideGap = 3;

    // The places at which the density is measured: four to the narrower window.
    private const int Places = 64;

    // Far more than real peaks need. It ends the peeling of outliers that are spread over many powers of ten.
    private const int MostSplits = 16;

    // The shares cut off each end in turn, since scattered outliers squeeze the peaks into one window.
    private static readonly double[] Trims = [0, 0.001, 0.01, 0.05];

    // As fractions of the range. The narrow window sees close peaks, and the wide one sees peaks of few pixels.
    private static readonly double[] Windows = [1.0 / 16, 1.0 / 6];

    /// <summary>The peaks in rising order. Together they hold every pixel.</summary>
    public GreyRange[] Peaks(GreyRange range) => Split(range, MostSplits);

    private GreyRange[] Split(GreyRange range, int splitsLeft)
    {
        double? parting = splitsLeft > 0 && range.Levels > 2 ? Gap(range) ?? Valley(range) : null;
        if (parting is not { } grey)
        {
            return [range];
        }

        return [.. Split(range.Below(grey), splitsLeft - 1), .. Split(range.From(grey), splitsLeft - 1)];
    }

    /// <summary>The end of an empty stretch that is half of the range. One pixel beyond it is enough.</summary>
    private double? Gap(GreyRange range)
    {
        double[] gaps = range.Gaps();
        double widest = gaps.Max();
        bool isWide = 2 * widest >= range.Lightest - range.Darkest && widest > WideGap * Spacing(range);
        return isWide && widest > resolution ? range.Greys[Array.IndexOf(gaps, widest) + 1] : null;
    }

    private double? Valley(GreyRange range)
    {
        foreach (double trim in Trims)
        {
            GreyRange bulk = range.Between(range.Quantile(trim), range.Quantile(1 - trim));
            if (bulk.Levels <= 2)
            {
                return null;
            }

            // A window of two spacings always holds some greys, even if the contrast has been stretched.
            double narrowest = Math.Max(resolution, 2 * Spacing(bulk));
            foreach (double window in Windows)
            {
                double width = Math.Max(narrowest, window * (bulk.Lightest - bulk.Darkest));
                if (ClearestValley(bulk, width) is { } valley)
                {
                    return valley;
                }
            }
        }

        return null;
    }

    private double? ClearestValley(GreyRange range, double width)
    {
        double step = (range.Lightest - range.Darkest) / Places;
        double[] centres = [.. Enumerable.Range(0, Places + 1).Select(k => range.Darkest + k * step)];
        long[] counts = Array.ConvertAll(centres, grey => range.From(grey - width / 2).Below(grey + width / 2).Pixels);

        double? valley = null;
        double clearest = Significance;
        for (int k = 1; k < Places; k++)
        {
            long peak = Math.Min(counts[..k].Max(), counts[(k + 1)..].Max());
            double significance = (peak - counts[k]) / Math.Sqrt(peak + counts[k]);
            if (counts[k] <= depth * peak && significance > clearest && centres[k] > range.Darkest)
            {
                clearest = significance;
                valley = centres[k];
            }
        }

        return valley;
    }

    /// <summary>The median gap between successive greys.</summary>
    private static double Spacing(GreyRange range)
    {
        double[] gaps = range.Gaps();
        Array.Sort(gaps);
        return gaps[(gaps.Length - 1) / 2];
    }
}
