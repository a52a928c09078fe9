namespace DiFem.Hosting.Report;

/// <summary>Bands of colour between round values. Both palettes lighten steadily, so they survive printing in grey.</summary>
internal sealed class ColourScale
{
    public static readonly int[] Cool = [0x35226B, 0x35589C, 0x24899B, 0x33B187, 0x97D05B, 0xFAEB55];
    public static readonly int[] Warm = [0x1B1240, 0x5A1E7D, 0xA63175, 0xE4584F, 0xFA9F45, 0xFDEFB0];

    private readonly int[] anchors;

    public ColourScale(Axis values, int parts, int[] anchors)
    {
        double step = values.Step(parts), first = Math.Floor(values.Min / step + 1e-3);
        Bands = Math.Max(1, (int)(Math.Ceiling(values.Max / step - 1e-3) - first));
        (Range, this.anchors) = (new(first * step, (first + Bands) * step), anchors);
    }

    public Axis Range { get; }

    public int Bands { get; }

    /// <summary>The nudge keeps a constant, round value from flickering between two bands.</summary>
    public int Band(double value) => Math.Clamp((int)(Range.Share(value) * Bands + 1e-4), 0, Bands - 1);

    /// <summary>Red, green and blue.</summary>
    public byte[] Colour(int band)
    {
        double place = (band + 0.5) / Bands * (anchors.Length - 1);
        int k = (int)place;
        return [.. ((int[])[16, 8, 0]).Select(shift => (byte)double.Lerp(anchors[k] >> shift & 255, anchors[k + 1] >> shift & 255, place - k))];
    }
}
