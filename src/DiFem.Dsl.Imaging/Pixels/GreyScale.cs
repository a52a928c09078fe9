using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>
/// How greys are measured. Narrow samples are stretched to about 16 bits, by a whole <paramref name="Step"/> for each
/// stored unit, so that a luma keeps its fraction. Other samples are their own greys.
/// </summary>
/// <param name="Max">The stored value at full scale.</param>
/// <param name="Step">The grey of the stored value 1.</param>
/// <param name="Kind">The kind of the stored values.</param>
internal readonly record struct GreyScale(int Max, int Step, SampleKind Kind)
{
    /// <summary>Greys are clamped to this size, so that sums and differences of them are finite.</summary>
    public const double Largest = 1e300;

    /// <summary>The grey of a pixel that is not a number. It is lighter than any other.</summary>
    public const double Missing = 4 * Largest;

    public int White => Max * Step;

    /// <summary>The least difference that the file can store.</summary>
    public double Resolution => Kind == SampleKind.Float ? 0 : Step;

    public static GreyScale Of(ColourModel model)
    {
        int max = model.Space == ColourSpace.Palette ? byte.MaxValue : model.Max;
        return new(max, model.Kind == SampleKind.Narrow ? ushort.MaxValue / max : 1, model.Kind);
    }

    /// <summary>A grey as the file stores it.</summary>
    public string Stored(double grey) => InvariantText.Of($"{grey / Step:G6}");

    /// <summary>The threshold that a program passes to mean a grey.</summary>
    public string AsThreshold(double grey) => Max == 1 ? Stored(grey) : $"{Stored(grey)} / {Max}.0";
}
