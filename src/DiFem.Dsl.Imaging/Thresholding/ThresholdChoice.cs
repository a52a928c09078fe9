using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Thresholding;

/// <summary>Tells a label image from a grey one, and checks the user's threshold against it or finds one.</summary>
internal sealed class ThresholdChoice
{
    public const string ScaleRule =
        "A threshold is a fraction of full scale, from 0 to 1. For the grey value 128 of an 8-bit image, pass "
        + "128 / 255.0; to part its labels 1 and 2, pass 1.5 / 255.0.";

    // Whole numbers below this, in 8 bits or more, are too dark to be light: they are labels.
    private const int SmallLabels = 16;

    // Noise and soft edges blend a pixel for every two or three steps. Grains two pixels wide do for one in ten.
    private const double MostBlendsPerStep = 0.15;

    // In smooth shading nearly every step is the least possible. Between grains numbered row by row, half are.
    private const double MostLeastSteps = 0.75;

    // Noise makes a spike for every three steps, and still for one in twenty after a blur of three pixels.
    private const double MostSpikesPerStep = 0.02;

    // So few greys have no peaks to search: each is a phase, even if it lies only between the others.
    private const int FewGreys = 4;

    // Compact particles, one to a label, have about 2 to 4 times the root of pixels × labels in steps between them.
    private const int MostStepsOfParticles = 8;

    // In a volume they have about 3 to 7 times the cube root of voxels² × labels.
    private const int MostStepsOfGrains = 12;

    // More greys than these, each in many flat patches, are not phases: they are noise, enlarged without smoothing.
    private const int MostScatteredLabels = 32;

    // Greys are told apart from two stored units, or from eight in a JPEG, whose flat blocks come in such steps.
    private const int LosslessResolution = 2, LossyResolution = 8;

    // A threshold worked out in single precision still ties with the grey that it was meant for.
    private const double SingleRounding = 1e-7, LargestToleranceOfContrast = 1e-3;

    // The grey of an 8-bit 1 after a conversion to 16 bits.
    private const int ByteStep = 257;

    private readonly InputFile file;
    private readonly Census census;
    private readonly GreyRange all;
    private readonly GreyScale scale;

    private ThresholdChoice(InputFile file, Census census, Histogram histogram)
    {
        this.file = file;
        this.census = census;
        all = histogram.All;
        scale = census.Scale;
    }

    private bool HasSmallLabels =>
        AreSmallMultiplesOf(scale.Step) || (scale.Max == ushort.MaxValue && AreSmallMultiplesOf(ByteStep));

    private bool IsShaded => census.LeastSteps > MostLeastSteps * census.Steps;

    private bool HasSharpEdges
    {
        get
        {
            // The steps of shading are no edges, and would dilute the blends of those that there are.
            long edges = IsShaded ? census.Steps - census.LeastSteps : census.Steps;
            return !census.IsLossy && edges > 0 && census.Blends <= MostBlendsPerStep * edges;
        }
    }

    private bool IsSegmented => all.Levels <= 2 || HasSmallLabels || HasSharpEdges;

    private double StepsOfParticles => census.IsVolume
        ? MostStepsOfGrains * Math.Cbrt((double)all.Pixels * all.Pixels * all.Levels)
        : MostStepsOfParticles * Math.Sqrt((double)all.Pixels * all.Levels);

    private string LabelReader => census.IsVolume ? "ImageMaterials.ReadVolume" : "ImageMaterials.Read";

    /// <summary>White, or the label 1 in an image of 0 and 1.</summary>
    private double FullScale
    {
        get
        {
            bool isMask = all.Greys is [_] or [0, _] && (all.Lightest == scale.Step || all.Lightest == ByteStep);
            return isMask && HasSmallLabels ? all.Lightest : scale.White;
        }
    }

    /// <summary>Refuses what cannot be meant, and leaves its doubts with the file.</summary>
    public static Threshold Choose(InputFile file, Census census, ChannelRanges channels, double? fraction)
    {
        Histogram histogram = census.Histogram();
        if (histogram.Greys.Length == 0)
        {
            throw file.Fault("No pixel is a number: all are NaN. Check the program that wrote the image.");
        }

        if (histogram.MissingPixels > 0)
        {
            file.Warn(InvariantText.Of(
                $"{histogram.MissingPixels} pixels are NaN, and count as light, which is Plus.",
                $"If they are not that material, fill them in or crop them off."));
        }
        else if (histogram.Greys.Length == 1)
        {
            channels.RequireBlank(file);
        }

        channels.WarnOfSkippedChannel(file);
        ThresholdChoice choice = new(file, census, histogram);
        return fraction is { } given ? choice.Given(given) : choice.At(choice.Automatic(), tolerance: 0);
    }

    private bool AreSmallMultiplesOf(int step)
    {
        bool isDeep = scale.Max >= byte.MaxValue || scale.Kind == SampleKind.Float;
        bool areSmall = all.Darkest >= 0 && all.Lightest < SmallLabels * step;
        return isDeep && areSmall && all.Histogram.Greys.All(grey => grey % step == 0);
    }

    private double Automatic()
    {
        if (all.Levels == 1)
        {
            return FullScale / 2;
        }

        if (all.Levels > 2 && HasSmallLabels)
        {
            throw file.Fault(InvariantText.Of(
                $"The image has {all.Levels} labels. Give a threshold that parts them into two materials.",
                $"{LabelAdvice()} To keep them all, use {LabelReader}."));
        }

        AutomaticThreshold automatic = new(file, all, scale, LabelReader);
        bool areParticles = census.Steps <= StepsOfParticles;
        bool areLabels = IsSegmented && !IsShaded && (areParticles || all.Levels <= MostScatteredLabels);
        if (areLabels || all.Levels <= FewGreys)
        {
            return automatic.BetweenLabels(areParticles);
        }

        double resolution = scale.Resolution * (census.IsLossy ? LossyResolution : LosslessResolution);
        return automatic.BetweenPeaks(resolution, isNoisy: census.Spikes > MostSpikesPerStep * census.Steps);
    }

    private Threshold Given(double threshold)
    {
        double grey = threshold * FullScale;
        Threshold chosen = At(grey, SingleRounding * Math.Abs(grey));
        int darkLevels = all.Below(grey - chosen.Tolerance).Levels;
        bool partsNothing = darkLevels == 0 || darkLevels == all.Levels;
        bool hasOwnUnits = scale.Kind == SampleKind.Float && (all.Darkest < 0 || all.Lightest > 1);
        if (partsNothing && threshold is < 0 or > 1 && !hasOwnUnits)
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), threshold, $"{ScaleRule} {Span()}");
        }

        // Those who number their labels write 0.5 to mean "between 0 and 1".
        bool mayMeanLabel = threshold == 0.5 && IsSegmented && !IsShaded && all.Levels > 2 && scale.Max > 1;
        string meaning = InvariantText.Of($"The threshold {threshold} means the grey {scale.Stored(grey)}");
        if (darkLevels == all.Levels && all.Levels > 1 && (mayMeanLabel || HasSmallLabels))
        {
            throw file.Fault($"{meaning}, which is above every label. {LabelAdvice()}");
        }

        if (partsNothing && all.Levels > 1)
        {
            Side side = darkLevels == 0 ? Side.Plus : Side.Minus;
            file.Warn($"{meaning}, so the whole image is {side}. {Span()} Give a threshold between those.");
        }
        else if (mayMeanLabel && all.Darkest == 0 && all.Levels > FewGreys)
        {
            file.Warn($"{meaning}, which makes {darkLevels} of the {all.Levels} labels Minus. {LabelAdvice()}");
        }

        return chosen;
    }

    private Threshold At(double grey, double tolerance)
    {
        GreyRange dark = all.Below(grey), light = all.From(grey);
        double contrast = dark.Levels > 0 && light.Levels > 0
            ? light.Median - dark.Median
            : Math.Max(Math.Abs(all.Lightest - grey), Math.Abs(all.Darkest - grey));
        double cap = all.Levels == 1 ? tolerance : LargestToleranceOfContrast * contrast;
        return new(grey, Math.Min(tolerance, cap), contrast, IsSegmented);
    }

    private string Span() =>
        $"The greys run from {scale.AsThreshold(all.Darkest)} to {scale.AsThreshold(all.Lightest)}.";

    private string LabelAdvice()
    {
        string example = scale.AsThreshold((all.Greys[0] + all.Greys[1]) / 2);
        return InvariantText.Of(
            $"A threshold is a fraction of full scale, which is {scale.Max}:",
            $"{example} makes the label {scale.Stored(all.Darkest)} alone Minus.");
    }
}
