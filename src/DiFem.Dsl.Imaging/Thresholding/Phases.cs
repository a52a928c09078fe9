namespace DiFem.Imaging.Thresholding;

/// <summary>The peaks of a histogram, sorted into those that are materials and those that must not decide.</summary>
internal sealed class Phases
{
    // Salt noise on 5% of the pixels leaves under this fraction of itself after the median filter.
    private const double LeastInnerShare = 0.01;

    // A third peak is minor below both a share of the image and a fraction of the second peak.
    private const double MinorShare = 0.03, MinorToSecond = 0.25;

    // Soft edges make small peaks of their own, in which nearly every pixel is blended. In noise five in nine are.
    private const double EdgeBlendedShare = 0.9, LargestEdgeShare = 0.1;

    /// <summary>Sorts peaks that are in rising order. Labels are never taken for the blends at an edge.</summary>
    public Phases(GreyRange[] peaks, bool areLabels)
    {
        All = areLabels ? peaks : [.. peaks.Where((peak, k) => k == 0 || k == peaks.Length - 1 || !IsEdge(peak))];
        ByWeight = [.. All.OrderByDescending(Weight).ThenByDescending(peak => peak.Pixels)];
        long secondWeight = ByWeight.Length > 1 ? Weight(ByWeight[1]) : 0;
        IEnumerable<GreyRange> further = ByWeight.Skip(2)
            .Where(peak => Weight(peak) > 0)
            .Where(peak => peak.Share >= MinorShare || Weight(peak) >= MinorToSecond * secondWeight);
        Major = [.. ByWeight.Take(2).Concat(further).OrderBy(peak => peak.Start)];
    }

    /// <summary>Every peak but the blends at edges, in rising order.</summary>
    public GreyRange[] All { get; }

    /// <summary>The same, from the one that fills most of the image's middle down.</summary>
    public GreyRange[] ByWeight { get; }

    /// <summary>The peaks that decide the threshold, in rising order: not outliers, specks or a data bar.</summary>
    public GreyRange[] Major { get; }

    /// <summary>Whether a peak is all lone pixels, or lies along the image's edges.</summary>
    public static bool IsMarginal(GreyRange peak) => peak.Inner < LeastInnerShare * peak.Pixels;

    private static long Weight(GreyRange peak) => IsMarginal(peak) ? 0 : peak.Inner;

    private static bool IsEdge(GreyRange peak) =>
        peak.Share < LargestEdgeShare && peak.Blended >= EdgeBlendedShare * peak.Pixels;
}
