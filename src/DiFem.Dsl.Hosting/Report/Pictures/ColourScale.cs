namespace DiFem.Hosting.Report.Pictures;

/// <summary>
/// Bands of colour between round values. Both palettes lighten steadily, so they survive printing in grey.
/// </summary>
internal sealed class ColourScale
{
    // The edges of u's bands are its isolines, and more would leave no room for labels. The flux shades smoothly.
    private const int PotentialBands = 16, FluxBands = 40;

    // In bands. An end that barely passes a round value gets no band of its own.
    private const double Overshoot = 1e-3;

    // In bands. It keeps a constant, round value from flickering between two of them.
    private const double Nudge = 1e-4;

    // Values that agree to this are one constant, within the solver's tolerance.
    private const double Constant = 1e-9;

    // How far a constant's range is opened up. It is not round, so that the ends fall between ticks.
    private const double ConstantPadding = 0.047;

    // The flux is unbounded at corners, so its scale ends where this share of the picture does, if that is well short.
    private const double MostOfPicture = 0.998, WellShort = 1.3;

    // With the top this far above the median, a linear scale leaves half of the picture in its darkest twelfth.
    private const double LogContrast = 12;

    // A logarithmic scale leaves out the weakest of the flux, which is near zero at every point of stagnation.
    private const double WeakestShare = 0.02, MostDecades = 6;

    private const double TickParts = 8;

    private static readonly int[] Cool = [0x35226B, 0x35589C, 0x24899B, 0x33B187, 0x97D05B, 0xFAEB55];
    private static readonly int[] Warm = [0x1B1240, 0x5A1E7D, 0xA63175, 0xE4584F, 0xFA9F45, 0xFDEFB0];

    private readonly int[] anchors;
    private readonly double first, step;

    /// <summary>On a logarithmic scale, the ends are given as powers of ten.</summary>
    private ColourScale(double min, double max, int parts, int[] anchors, bool isLog = false)
    {
        this.anchors = anchors;
        IsLog = isLog;
        step = Ticks.Step(max - min, parts);
        first = Math.Floor(min / step + Overshoot);
        Bands = Math.Max(1, (int)(Math.Ceiling(max / step - Overshoot) - first));
    }

    public bool IsLog { get; }

    public int Bands { get; }

    public Tick[] Marks => IsLog
        ? Ticks.Every(1, Edge(0), Edge(Bands), power => Numerals.Round(Math.Pow(10, power)))
        : Ticks.Between(Edge(0), Edge(Bands), TickParts);

    /// <summary>The value at the end of the last band.</summary>
    public double Top => IsLog ? Math.Pow(10, Edge(Bands)) : Edge(Bands);

    /// <summary>The values between the bands of a linear scale.</summary>
    public IEnumerable<double> Levels => Enumerable.Range(1, Bands - 1).Select(Edge);

    public static ColourScale OfPotential(IEnumerable<double> values)
    {
        double[] all = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double min, double max) = (all.Min(), all.Max());
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double pad = max - min > Constant * size ? 0 : size > 0 ? ConstantPadding * size : 1;
        return new(min - pad, max + pad, PotentialBands, Cool);
    }

    public static ColourScale OfFlux(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1)];
        Array.Sort(sorted);
        double most = Quantile(MostOfPicture);
        double top = sorted[^1] > WellShort * most ? most : sorted[^1];
        if (top <= LogContrast * Quantile(0.5))
        {
            return new(0, top, FluxBands, Warm);
        }

        double highest = Math.Log10(top);
        double lowest = Math.Max(Math.Log10(Quantile(WeakestShare)), highest - MostDecades);
        return new(Math.Floor(lowest), highest, FluxBands, Warm, isLog: true);

        double Quantile(double share) => sorted[(int)(share * (sorted.Length - 1))];
    }

    public int Band(double value)
    {
        double place = (IsLog ? Math.Log10(value) : value) / step - first;
        return (int)Math.Clamp(place + Nudge, 0, Bands - 1);
    }

    /// <summary>As 0xRRGGBB.</summary>
    public int Colour(int band)
    {
        double place = (band + 0.5) / Bands * (anchors.Length - 1);
        int k = (int)place;
        int Channel(int shift) =>
            (int)double.Lerp((byte)(anchors[k] >> shift), (byte)(anchors[k + 1] >> shift), place - k) << shift;
        return Channel(16) | Channel(8) | Channel(0);
    }

    private double Edge(int band) => (first + band) * step;
}
