namespace DiFem.Imaging.Pixels;

/// <summary>The grey below which a pixel is dark, and whether the image is segmented: its greys never blend materials.</summary>
internal readonly record struct Threshold(double Grey, bool IsSegmented)
{
    public static Threshold Of(Histogram histogram, double? fraction) =>
        new(fraction * histogram.FullScale ?? Automatic(histogram), histogram.Levels.Length <= 2 || histogram.IsLabels);

    // A pixel that is half covered is midway between the pure greys, so that threshold keeps the area. Otsu's own is biased by
    // the blended pixels, and medians are not.
    private static double Automatic(Histogram histogram)
    {
        if (histogram.Levels.Length == 1)
        {
            return histogram.FullScale / 2.0;
        }

        int dark = histogram.DarkLevels();
        return (histogram.Median(..dark) + histogram.Median(dark..)) / 2;
    }
}
