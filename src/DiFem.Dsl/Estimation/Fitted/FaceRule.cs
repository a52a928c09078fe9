namespace DiFem.Estimation.Fitted;

/// <summary>Where a face's data are sampled: just inside each end, and at three Gauss points.</summary>
internal static class FaceRule
{
    public const int Count = 5, Start = 0, Middle = 2, End = 4;

    // At an end itself, data that step there would give the next face's value.
    private const double Inset = 1e-9;

    private static readonly double Gauss = Math.Sqrt(0.15);

    public static double[] Points { get; } = [Inset, 0.5 - Gauss, 0.5, 0.5 + Gauss, 1 - Inset];

    public static double[] Weights { get; } = [0, 5.0 / 18, 8.0 / 18, 5.0 / 18, 0];

    public static double Mean(ReadOnlySpan<double> samples) =>
        samples[Middle] + Weights[1] * ((samples[1] - samples[Middle]) + (samples[3] - samples[Middle]));

    /// <summary>How far Simpson's rule is from the mean, unless the data are singular at an end.</summary>
    public static double Doubt(ReadOnlySpan<double> samples)
    {
        double simpson = samples[Middle] + ((samples[Start] - samples[Middle]) + (samples[End] - samples[Middle])) / 6;
        double size = Math.Max(Math.Abs(samples[1]), Math.Abs(samples[3]));
        return Math.Min(Math.Abs(simpson - Mean(samples)), size > 0 ? size : double.PositiveInfinity);
    }
}
