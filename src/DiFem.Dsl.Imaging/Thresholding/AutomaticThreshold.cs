using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Thresholding;

/// <summary>Finds the grey that parts two materials, and warns wherever the image leaves that in doubt.</summary>
internal sealed class AutomaticThreshold(InputFile file, GreyRange all, GreyScale scale, string labelReader)
{
    // Equal Gaussian peaks have valleys of these depths at 4 and 3.4 standard deviations apart. The shallow kind
    // counts only if there is no clear one, since uneven shading makes such dips within one material.
    private const double ClearValley = 0.25, ShallowValley = 0.45;

    // Without noise, only the blends at edges lie between two materials. A higher floor is shading.
    private const double NoiselessValley = 0.05;

    // Below this share of the image, pixels may well be faults of the detector.
    private const double OutlierShare = 0.001;

    // Peaks within this fraction of the contrast are one material: sharpening and JPEG make such echoes.
    private const double EchoDistance = 0.125;

    // The same where no valley is clear. A third phase midway between the others is still beyond it.
    private const double ShadingDistance = 0.25;

    // More labels than these may be numbered particles on a background.
    private const int MostPhases = 4;

    // Tukey's fence for far outliers, in interquartile ranges.
    private const int Fence = 3;

    // The threshold leaves a tail in steps of this fraction of the contrast, until a step would move no more than
    // this share of the smaller material.
    private const double TailStep = 1.0 / 16, NegligibleTail = 0.01;

    private string Remedy => $"Give a threshold, or use {labelReader} if each grey is a material.";

    /// <summary>For an image in which every grey is a material, and perhaps a single particle.</summary>
    public double BetweenLabels(bool areParticles)
    {
        Phases phases = new(all.EachLevel(), areLabels: true);
        int? besideBackground = SplitOffBackground(areParticles);
        GreyRange[] deciding = besideBackground is null ? phases.Major : phases.All;
        int dark = besideBackground ?? GreyRange.CountDark(deciding);
        double threshold = Midway(deciding[dark - 1], deciding[dark]);
        if (all.Levels > 2)
        {
            WarnOfMerging(phases.All, deciding, threshold);
        }

        return threshold;
    }

    /// <summary>For greys that blend and scatter. Those within <paramref name="resolution"/> are alike.</summary>
    public double BetweenPeaks(double resolution, bool isNoisy)
    {
        double clearDepth = isNoisy ? ClearValley : NoiselessValley;
        Phases phases = new(new PeakSearch(clearDepth, resolution).Peaks(all), areLabels: false);
        bool isClear = HasTwoMaterials(phases) && phases.ByWeight[1].Share >= OutlierShare;
        if (!isClear)
        {
            phases = new(new PeakSearch(ShallowValley, resolution).Peaks(all), areLabels: false);
        }

        if (!HasTwoMaterials(phases))
        {
            return WithinOnePeak(phases.ByWeight[0]);
        }

        int split = GreyRange.CountDark(phases.Major);
        GreyRange dark = phases.Major[split - 1], light = phases.Major[split];
        if (!isClear)
        {
            // Shallow valleys may lie within a material, so each is taken to be all the peaks on its side.
            dark = dark with { Start = phases.Major[0].Start };
            light = light with { End = phases.Major[^1].End };
        }

        double threshold = Between(dark, light);
        double echo = (isClear ? EchoDistance : ShadingDistance) * (light.Median - dark.Median);
        GreyRange minority = phases.ByWeight[1];
        if (phases.All.Any(IsDistinct))
        {
            GreyRange[] listed = [.. phases.All.Where(peak => phases.Major.Contains(peak) || IsDistinct(peak))];
            WarnOfMerging(listed, phases.Major, threshold);
        }
        else if (minority.Share < OutlierShare && !phases.ByWeight[0].IsFlat)
        {
            file.Warn(InvariantText.Of(
                $"The threshold {scale.AsThreshold(threshold)} sets apart only {minority.Pixels} pixels, with greys",
                $"near {scale.Stored(minority.Median)}. If they are outliers and not a material, give a threshold."));
        }

        return threshold;

        bool IsDistinct(GreyRange peak) => peak.Share >= OutlierShare
            && Math.Abs(peak.Median - dark.Median) > echo
            && Math.Abs(peak.Median - light.Median) > echo;
    }

    /// <summary>The number of dark labels, if the first or the last is the background of the others.</summary>
    private int? SplitOffBackground(bool areParticles)
    {
        bool formTwoGroups = 2 * all.Gaps().Max() >= all.Lightest - all.Darkest;
        if (all.Levels <= MostPhases || formTwoGroups)
        {
            return null;
        }

        GreyRange commonest = all.EachLevel().MaxBy(label => label.Pixels);
        if (commonest.End == all.End && (all.Darkest != 0 || commonest.Share > 0.5))
        {
            return all.Levels - 1;
        }

        return commonest.Start == all.Start || (areParticles && all.Darkest == 0) ? 1 : null;
    }

    // Beside a noisy material, a marginal peak is a second one only if it is noisy too, and more than a few pixels.
    private static bool HasTwoMaterials(Phases phases)
    {
        if (phases.ByWeight is not [GreyRange first, GreyRange second, ..])
        {
            return false;
        }

        return !Phases.IsMarginal(second) || first.IsFlat || (!second.IsFlat && second.Share >= OutlierShare);
    }

    // A pixel that is half covered is midway between the pure greys, so that threshold keeps the area. Means would be
    // biased by the blended pixels, and medians are not.
    private static double Midway(GreyRange dark, GreyRange light) => (dark.Median + light.Median) / 2;

    private static double Between(GreyRange dark, GreyRange light)
    {
        double midway = Midway(dark, light);
        double beyondTail = BeyondTail(midway, dark, light);
        if (beyondTail != midway)
        {
            return beyondTail;
        }

        // The valley may be anywhere among the blended greys, so those are shared out again about the middle.
        GreyRange both = dark with { End = light.End };
        return Midway(both.Below(midway), both.From(midway));
    }

    /// <summary>
    /// The tail of a large noisy material can reach past the middle, and outnumber a small one. This moves the
    /// threshold towards the small one for as long as the counts fall steeply.
    /// </summary>
    private static double BeyondTail(double midway, GreyRange dark, GreyRange light)
    {
        bool darkIsSmaller = dark.Pixels < light.Pixels;
        GreyRange larger = darkIsSmaller ? light : dark;
        if (larger.IsFlat)
        {
            return midway;
        }

        GreyRange both = dark with { End = light.End };
        double width = TailStep * (light.Median - dark.Median);
        double step = darkIsSmaller ? -width : width;
        double negligible = NegligibleTail * Math.Min(dark.Pixels, light.Pixels);
        double threshold = midway;
        while (Near(threshold) > negligible && FallsSteeply(threshold))
        {
            threshold += step;
        }

        return threshold;

        long Near(double grey) => both.Between(grey - width, grey + width).Pixels;

        // A tail halves with each step, and the blends at edges do not. Ahead, the small material adds its own tail.
        bool FallsSteeply(double grey) => 2 * Near(grey) < Near(grey - step) && Near(grey + step) < Near(grey);
    }

    private double WithinOnePeak(GreyRange peak)
    {
        double low = peak.Quantile(0.25), high = peak.Quantile(0.75);
        GreyRange bulk = peak.Between(low - Fence * (high - low), high + Fence * (high - low));
        if (bulk.Levels < 2)
        {
            bulk = peak;
        }

        double firstLight = bulk.Greys[GreyRange.CountDark(bulk.EachLevel())];
        double threshold = Midway(bulk.Below(firstLight), bulk.From(firstLight));
        file.Warn(InvariantText.Of(
            $"The histogram has no clear valley between two materials, so the threshold",
            $"{scale.AsThreshold(threshold)} is a guess. It makes {Shares.Percent(all.Below(threshold).Share)} of the",
            $"image Minus. Give a threshold, or remove the noise and the uneven lighting first."));
        return threshold;
    }

    private void WarnOfMerging(GreyRange[] phases, GreyRange[] deciding, double threshold)
    {
        string count = phases.Length == 3 ? "three" : InvariantText.Of($"{phases.Length}");
        string warning = InvariantText.Of(
            $"The image's {count} phases became two: of the greys {List(phases)},",
            $"those below the threshold {scale.AsThreshold(threshold)} are Minus. {Remedy}");
        if (phases.Except(deciding).ToArray() is { Length: > 0 } minor)
        {
            warning += InvariantText.Of(
                $" The threshold ignores {List(minor)}, as outliers or a data bar would look so.",
                $"Those pixels still count as material: crop a data bar off.");
        }

        file.Warn(warning);
    }

    private string List(GreyRange[] peaks) =>
        Shares.List(Array.ConvertAll(peaks, peak => (scale.Stored(peak.Median), peak.Share)));
}
