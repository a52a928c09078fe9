namespace DiFem.Hosting.Report;

/// <summary>
/// Bands of colour between round values. Both palettes lighten steadily, so they survive printing in grey.
/// </summary>
internal sealed class ColourScale
{
    public static readonly int[] Cool = [0x35226B, 0x35589C, 0x24899B, 0x33B187, 0x97D05B, 0xFAEB55];
    public static readonly int[] Warm = [0x1B1240, 0x5A1E7D, 0xA63175, 0xE4584F, 0xFA9F45, 0xFDEFB0];

    // In bands. An end that barely passes a round value gets no band of its own.
    private const double Overshoot = 1e-3;

    // In bands. It keeps a constant, round value from flickering between two of them.
    private const double Nudge = 1e-4;

    private readonly int[] anchors;

    public ColourScale(Axis values, int parts, int[] anchors)
    {
        this.anchors = anchors;
        double step = values.Step(parts);
        double first = Math.Floor(values.Min / step + Overshoot);
        double last = Math.Ceiling(values.Max / step - Overshoot);
        Bands = Math.Max(1, (int)(last - first));
        Range = new(first * step, (first + Bands) * step);
    }

    public Axis Range { get; }

    public int Bands { get; }

    public int Band(double value) => Math.Clamp((int)(Range.Fraction(value) * Bands + Nudge), 0, Bands - 1);

    /// <summary>Red, green and blue.</summary>
    public byte[] Colour(int band)
    {
        double place = (band + 0.5) / Bands * (anchors.Length - 1);
        int k = (int)place;
        byte Channel(int shift) =>
            (byte)double.Lerp((byte)(anchors[k] >> shift), (byte)(anchors[k + 1] >> shift), place - k);
        return [Channel(16), Channel(8), Channel(0)];
    }
}
