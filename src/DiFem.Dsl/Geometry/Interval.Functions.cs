namespace DiFem.Runtime;

// The generator compiles this file too, for its checks.
readonly partial record struct Interval
{
    /// <summary>Encloses <see cref="Math.Floor(double)"/>.</summary>
    public static Interval Floor(Interval a) => a.Rising(Math.Floor);

    /// <summary>Encloses <see cref="Math.Ceiling(double)"/>.</summary>
    public static Interval Ceiling(Interval a) => a.Rising(Math.Ceiling);

    /// <summary>Encloses <see cref="Math.Truncate(double)"/>.</summary>
    public static Interval Truncate(Interval a) => a.Rising(Math.Truncate);

    /// <summary>Encloses <see cref="Math.Round(double)"/>.</summary>
    public static Interval Round(Interval a) => a.Rising(Math.Round);

    /// <summary>Encloses <see cref="Math.Sqrt(double)"/>.</summary>
    public static Interval Sqrt(Interval a) => a.Within(0, double.PositiveInfinity).Rising(Math.Sqrt);

    /// <summary>Encloses <see cref="Math.Cbrt(double)"/>.</summary>
    public static Interval Cbrt(Interval a) => a.Rising(Math.Cbrt).Widened();

    /// <summary>Encloses <see cref="Math.Exp(double)"/>.</summary>
    public static Interval Exp(Interval a) => a.Rising(Math.Exp).Widened();

    /// <summary>Encloses <see cref="Math.Atan(double)"/>.</summary>
    public static Interval Atan(Interval a) => a.Rising(Math.Atan).Widened();

    /// <summary>Encloses <see cref="Math.Sinh(double)"/>.</summary>
    public static Interval Sinh(Interval a) => a.Rising(Math.Sinh).Widened();

    /// <summary>Encloses <see cref="Math.Tanh(double)"/>.</summary>
    public static Interval Tanh(Interval a) => a.Rising(Math.Tanh).Widened();

    /// <summary>Encloses <see cref="Math.Asinh(double)"/>.</summary>
    public static Interval Asinh(Interval a) => a.Rising(Math.Asinh).Widened();

    /// <summary>Encloses <see cref="Math.Log(double)"/>.</summary>
    public static Interval Log(Interval a) => a.Within(0, double.PositiveInfinity).Rising(Math.Log).Widened();

    /// <summary>Encloses <see cref="Math.Log2(double)"/>.</summary>
    public static Interval Log2(Interval a) => a.Within(0, double.PositiveInfinity).Rising(Math.Log2).Widened();

    /// <summary>Encloses <see cref="Math.Log10(double)"/>.</summary>
    public static Interval Log10(Interval a) => a.Within(0, double.PositiveInfinity).Rising(Math.Log10).Widened();

    /// <summary>Encloses <see cref="Math.Asin(double)"/>.</summary>
    public static Interval Asin(Interval a) => a.Within(-1, 1).Rising(Math.Asin).Widened();

    /// <summary>Encloses <see cref="Math.Atanh(double)"/>.</summary>
    public static Interval Atanh(Interval a) => a.Within(-1, 1).Rising(Math.Atanh).Widened();

    /// <summary>Encloses <see cref="Math.Acos(double)"/>.</summary>
    public static Interval Acos(Interval a) => (-a).Within(-1, 1).Rising(static t => Math.Acos(-t)).Widened();

    /// <summary>Encloses <see cref="Math.Acosh(double)"/>.</summary>
    public static Interval Acosh(Interval a) => a.Within(1, double.PositiveInfinity).Rising(Math.Acosh).Widened();

    /// <summary>Encloses <see cref="Math.Cosh(double)"/>.</summary>
    public static Interval Cosh(Interval a) => Abs(a).Rising(Math.Cosh).Widened();

    /// <summary>Encloses <see cref="Math.Sin(double)"/>.</summary>
    public static Interval Sin(Interval a) => a.Wave(Math.Sin, crest: Math.PI / 2);

    /// <summary>Encloses <see cref="Math.Cos(double)"/>.</summary>
    public static Interval Cos(Interval a) => a.Wave(Math.Cos, crest: 0);

    /// <summary>Encloses <see cref="Math.Tan(double)"/>.</summary>
    public static Interval Tan(Interval a) => a.Meets(Math.PI / 2, Math.PI) ? Unknown : a.Rising(Math.Tan).Widened();

    /// <summary>Encloses sin πa.</summary>
    public static Interval SinPi(Interval a) => Sin((Of(Math.PI) * a).Widened());

    /// <summary>Encloses cos πa.</summary>
    public static Interval CosPi(Interval a) => Cos((Of(Math.PI) * a).Widened());

    /// <summary>Encloses the nearest <see cref="float"/>.</summary>
    public static Interval ToSingle(Interval a) => a.Rising(static t => (float)t);

    /// <summary>Encloses √(a² + b²).</summary>
    public static Interval Hypot(Interval a, Interval b)
    {
        a = Abs(a);
        b = Abs(b);
        bool nan = a.MayBeNaN || b.MayBeNaN;

        // An infinite side gives infinity even beside a NaN, which the upper bound already allows for.
        return Between(double.Hypot(a.Lower, b.Lower), double.Hypot(a.Upper, b.Upper), nan).Widened();
    }

    /// <summary>Encloses the angle of (x, y). Off the cut on the negative x axis, its extremes are corners.</summary>
    public static Interval Atan2(Interval y, Interval x)
    {
        bool nan = x.MayBeNaN || y.MayBeNaN;
        return y.HasZero && x.Lower <= 0 ? Between(-Math.PI, Math.PI, nan).Widened() : AtCorners(Math.Atan2, y, x);
    }

    /// <summary>Encloses a to the power b.</summary>
    public static Interval Pow(Interval a, Interval b)
    {
        bool isSingle = b.Lower == b.Upper && !b.IsUnbounded;
        bool isWhole = isSingle && b.Lower == Math.Floor(b.Lower);
        bool hasPole = a.HasZero && b.Lower < 0;
        if (isWhole && b.Lower % 2 == 0)
        {
            a = Abs(a);
        }
        else if (isSingle && !isWhole && !a.IsUnbounded)
        {
            a = a.Within(0, double.PositiveInfinity);
        }
        else if (hasPole || (!isWhole && a.Lower < 0))
        {
            return Unknown;
        }

        // What is left is monotone in each argument. NaN to the power 0 is 1, and so is 1 to the power NaN.
        return AtCorners(Math.Pow, a, b);
    }

    private static Interval AtCorners(Func<double, double, double> function, Interval a, Interval b) => Spanning(
        function(a.Lower, b.Lower),
        function(a.Lower, b.Upper),
        function(a.Upper, b.Lower),
        function(a.Upper, b.Upper),
        a.MayBeNaN || b.MayBeNaN).Widened();

    private Interval Rising(Func<double, double> function) => Between(function(Lower), function(Upper), MayBeNaN);

    /// <summary>The part inside a function's domain, outside which it is NaN.</summary>
    private Interval Within(double least, double greatest) => Upper < least || Lower > greatest
        ? Unknown
        : Between(Math.Max(Lower, least), Math.Min(Upper, greatest), MayBeNaN || Lower < least || Upper > greatest);

    private Interval Wave(Func<double, double> function, double crest)
    {
        if (IsUnbounded)
        {
            return Between(-1, 1, true);
        }

        // Near a zero the vector functions are accurate absolutely, not relatively.
        double slack = 1e-15 * Math.Min(1, Magnitude);
        double first = function(Lower);
        double last = function(Upper);
        return Between(
            Meets(crest + Math.PI, 2 * Math.PI) ? -1 : Math.Max(-1, Math.Min(first, last) - slack),
            Meets(crest, 2 * Math.PI) ? 1 : Math.Min(1, Math.Max(first, last) + slack),
            MayBeNaN);
    }

    /// <summary>Whether the range may hold phase + k × period for a whole k.</summary>
    private bool Meets(double phase, double period)
    {
        double slack = 1e-15 * (1 + Magnitude);
        return IsUnbounded || Math.Ceiling((Lower - phase) / period - slack) <= (Upper - phase) / period + slack;
    }
}
