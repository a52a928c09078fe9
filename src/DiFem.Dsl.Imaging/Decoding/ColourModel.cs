using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>
/// Turns interleaved samples into greys. A pixel has 1 (grey or an index), 3 (RGB) or 4 (CMYK) <paramref name="colours"/>, from 0 to
/// <paramref name="max"/>, and perhaps one more of its <paramref name="channels"/> for alpha.
/// </summary>
internal sealed class ColourModel(int colours, int channels, int max)
{
    private const int White = GreyImage.White;

    public int Channels => channels;

    /// <summary>The grey of each value of a lone colour.</summary>
    public ushort[] Table { get; init; } = colours == 1 ? Ramp(max) : [];

    public bool HasAlpha { get; init; }

    public bool IsPremultiplied { get; init; }

    /// <summary>The colour that stands for transparent, if any.</summary>
    public ushort[]? Key { get; init; }

    public bool SawTransparency { get; private set; }

    public static ushort[] Ramp(int max) => [.. Enumerable.Range(0, max + 1).Select(sample => Scale(sample, max))];

    /// <summary>The luma of ITU-R BT.601, as in JPEG. The weights sum to 1 exactly, so a grey stays what it is.</summary>
    public static ushort Luma(int red, int green, int blue, int max) => Scale(299L * red + 587L * green + 114L * blue, 1000L * max);

    public static ushort OverWhite(int grey, int alpha, int max) => (ushort)(White - ((long)(White - grey) * alpha + max / 2) / max);

    /// <summary>Converts a row. Returns false if an index is beyond the palette.</summary>
    public bool ToGrey(ReadOnlySpan<ushort> samples, Span<ushort> greys)
    {
        for (int i = 0; i < greys.Length; i++)
        {
            ReadOnlySpan<ushort> pixel = samples.Slice(i * channels, channels);
            if (colours == 1 && pixel[0] >= Table.Length)
            {
                return false;
            }

            ushort grey = colours == 1 ? Table[pixel[0]] : Luma(pixel[0], pixel[1], pixel[2], max);
            grey = colours == 4 ? Scale((long)(White - grey) * (max - pixel[3]), (long)White * max) : grey;
            int alpha = HasAlpha ? pixel[colours] : Key is not null && pixel.SequenceEqual(Key) ? 0 : max;
            if (alpha < max)
            {
                grey = IsPremultiplied ? (ushort)Math.Min(White, grey + Scale(max - alpha, max)) : OverWhite(grey, alpha, max);
                SawTransparency = true;
            }

            greys[i] = grey;
        }

        return true;
    }

    private static ushort Scale(long value, long max) => (ushort)(value * (double)White / max + 0.5);
}
