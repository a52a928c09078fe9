namespace DiFem.Imaging.Decoding;

internal enum ColourSpace
{
    Grey,
    WhiteIsZero,
    Palette,
    Rgb,
    Cmyk,
}

/// <summary>The meaning of a sample that follows a pixel's colours.</summary>
internal enum ExtraChannel
{
    None,
    Alpha,
    PremultipliedAlpha,
    Unknown,
}

internal enum SampleKind
{
    /// <summary>Unsigned, of at most 16 bits, and so never beyond full scale.</summary>
    Narrow,
    SignedOrWide,
    Float,
}

/// <summary>What the samples of a pixel mean. <paramref name="Max"/> is the sample at full scale.</summary>
internal sealed record ColourModel(ColourSpace Space, int Max, ExtraChannel Extra = ExtraChannel.None)
{
    public SampleKind Kind { get; init; }

    /// <summary>The grey of each index, from 0 for black to 65535 for white.</summary>
    public ushort[] Palette { get; init; } = [];

    /// <summary>The colour that stands for transparent, if any.</summary>
    public double[]? TransparentColour { get; init; }

    public int Colours => Space switch
    {
        ColourSpace.Rgb => 3,
        ColourSpace.Cmyk => 4,
        _ => 1,
    };

    public int Channels => Extra == ExtraChannel.None ? Colours : Colours + 1;

    public bool HasAlpha => Extra is ExtraChannel.Alpha or ExtraChannel.PremultipliedAlpha;

    /// <summary>The luma of ITU-R BT.601, as in JPEG. The weights sum to 1 exactly, so a grey stays itself.</summary>
    public static double Luma(double red, double green, double blue) => (299 * red + 587 * green + 114 * blue) / 1000;

    /// <summary>An entry of <see cref="Palette"/>, seen against white. The opacity is from 0 to 1.</summary>
    public static ushort PaletteGrey(double red, double green, double blue, int max, double opacity = 1)
    {
        double darkness = opacity * (1 - Luma(red, green, blue) / max);
        return (ushort)Math.Round(ushort.MaxValue * (1 - darkness));
    }
}
