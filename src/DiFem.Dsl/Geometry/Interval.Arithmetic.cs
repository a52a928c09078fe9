namespace DiFem.Runtime;

// Rounding is monotone, so the correctly rounded operations enclose what the kernels compute with no outward step.
// That keeps bounds such as x − 0.5 ≥ 0 exact. The generator compiles this file too, for its checks.
readonly partial record struct Interval
{
    /// <summary>Whether the formula may also be NaN, which fails every comparison whatever the range says.</summary>
    internal bool MayBeNaN { get; init; }

    internal bool HasZero => Lower <= 0 && Upper >= 0;

    internal double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    private static Interval Unknown => Entire with { MayBeNaN = true };

    private bool IsUnbounded => double.IsInfinity(Magnitude);

    /// <summary>The range of one value.</summary>
    public static Interval Of(double value) => Between(value, value, false);

    /// <summary>Encloses the sum.</summary>
    public static Interval operator +(Interval a, Interval b) =>
        Between(a.Lower + b.Lower, a.Upper + b.Upper, a.MayBeNaN || b.MayBeNaN || (a.IsUnbounded && b.IsUnbounded));

    /// <summary>Encloses the negative.</summary>
    public static Interval operator -(Interval a) => a with { Lower = -a.Upper, Upper = -a.Lower };

    /// <summary>Encloses the difference.</summary>
    public static Interval operator -(Interval a, Interval b) => a + -b;

    /// <summary>Encloses the product.</summary>
    public static Interval operator *(Interval a, Interval b) => Spanning(
        a.Lower * b.Lower, a.Lower * b.Upper, a.Upper * b.Lower, a.Upper * b.Upper,
        a.MayBeNaN || b.MayBeNaN || (a.HasZero && b.IsUnbounded) || (b.HasZero && a.IsUnbounded));

    /// <summary>Encloses the quotient.</summary>
    public static Interval operator /(Interval a, Interval b)
    {
        if (b.HasZero)
        {
            return Unknown;
        }

        bool nan = a.MayBeNaN || b.MayBeNaN;
        return Spanning(a.Lower / b.Lower, a.Lower / b.Upper, a.Upper / b.Lower, a.Upper / b.Upper, nan);
    }

    /// <summary>Encloses the remainder, which has the sign of the dividend.</summary>
    public static Interval operator %(Interval a, Interval b)
    {
        bool nan = a.MayBeNaN || b.MayBeNaN || b.HasZero || a.IsUnbounded;
        double first = a.Lower % b.Lower;
        double last = a.Upper % b.Lower;
        double period = b.Magnitude;
        bool isWithinPeriod = b.Lower == b.Upper && a.Upper - a.Lower < period / 2 && first <= last;
        return isWithinPeriod
            ? Between(first, last, nan)
            : Between(Math.Max(Math.Min(a.Lower, 0), -period), Math.Min(Math.Max(a.Upper, 0), period), nan);
    }

    /// <summary>Encloses a × a, which unlike a product of independent factors is never negative.</summary>
    public static Interval Square(Interval a)
    {
        var size = Abs(a);
        return size with { Lower = size.Lower * size.Lower, Upper = size.Upper * size.Upper };
    }

    /// <summary>Encloses |a|.</summary>
    public static Interval Abs(Interval a) =>
        a with { Lower = Math.Max(0, Math.Max(a.Lower, -a.Upper)), Upper = a.Magnitude };

    /// <summary>Encloses the lesser.</summary>
    public static Interval Min(Interval a, Interval b) =>
        Between(Math.Min(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper), a.MayBeNaN || b.MayBeNaN);

    /// <summary>Encloses the greater.</summary>
    public static Interval Max(Interval a, Interval b) => -Min(-a, -b);

    /// <summary>Encloses |a| with the sign of b.</summary>
    public static Interval CopySign(Interval a, Interval b) =>
        Select(b.MayBeNaN ? new(0, 1) : Truth(b.Lower > 0, b.Upper < 0), Abs(a), -Abs(a));

    /// <summary>Encloses a × b + c, rounded once.</summary>
    public static Interval FusedMultiplyAdd(Interval a, Interval b, Interval c) => (a * b).Widened() + c;

    /// <summary>Encloses the truth of a &lt; b, as 0 or 1.</summary>
    public static Interval Less(Interval a, Interval b) =>
        Truth(a.Upper < b.Lower && !a.MayBeNaN && !b.MayBeNaN, a.Lower >= b.Upper);

    /// <summary>Encloses the truth of a ≤ b, as 0 or 1.</summary>
    public static Interval LessOrEqual(Interval a, Interval b) =>
        Truth(a.Upper <= b.Lower && !a.MayBeNaN && !b.MayBeNaN, a.Lower > b.Upper);

    /// <summary>Encloses the truth of a = b, as 0 or 1.</summary>
    public static Interval Equal(Interval a, Interval b) => Min(LessOrEqual(a, b), LessOrEqual(b, a));

    /// <summary>Encloses a choice by a condition whose truth is enclosed as 0 or 1.</summary>
    public static Interval Select(Interval condition, Interval then, Interval otherwise) => condition switch
    {
        { Lower: > 0 } => then,
        { Upper: < 1 } => otherwise,
        _ => Spanning(then.Lower, then.Upper, otherwise.Lower, otherwise.Upper, then.MayBeNaN || otherwise.MayBeNaN),
    };

    /// <summary>
    /// The range with room for some 16 ulps, by which scalar and vector library functions may differ. Signs are kept.
    /// </summary>
    internal Interval Widened()
    {
        const double Slack = 4e-15;
        return this with
        {
            Lower = Lower * (Lower > 0 ? 1 - Slack : 1 + Slack),
            Upper = Upper * (Upper > 0 ? 1 + Slack : 1 - Slack),
        };
    }

    private static Interval Truth(bool always, bool never) => new(always ? 1 : 0, never ? 0 : 1);

    private static Interval Between(double lower, double upper, bool nan) =>
        lower <= upper ? new(lower, upper) { MayBeNaN = nan } : Unknown;

    private static Interval Spanning(double a, double b, double c, double d, bool nan) =>
        Between(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)), nan);
}
