namespace DiFem.Runtime;

/// <summary>The functions that netstandard2.0 lacks, to a few ulps.</summary>
internal static class PortableMath
{
    extension(Math)
    {
        public static double Cbrt(double a) => a < 0 ? -Math.Pow(-a, 1.0 / 3) : Math.Pow(a, 1.0 / 3);

        public static double Log2(double a) => Math.Log(a, 2);

        public static double Asinh(double a) =>
            a < 0 ? -Math.Asinh(-a) : LogOfOnePlus(a + a * (a / (1 + double.Hypot(a, 1))));

        public static double Acosh(double a) => LogOfOnePlus(a - 1 + Math.Sqrt(a - 1) * Math.Sqrt(a + 1));

        public static double Atanh(double a) => a < 0 ? -Math.Atanh(-a) : LogOfOnePlus(2 * a / (1 - a)) / 2;
    }

    extension(double)
    {
        public static bool IsFinite(double a) => !double.IsNaN(a - a);

        public static double Hypot(double a, double b)
        {
            double size = Math.Max(Math.Abs(a), Math.Abs(b));
            return size > 0 && double.IsFinite(size)
                ? size * Math.Sqrt(a / size * (a / size) + b / size * (b / size))
                : size;
        }
    }

    /// <summary>The ratio makes up for what 1 + a rounds away.</summary>
    private static double LogOfOnePlus(double a) =>
        1 + a == 1 || double.IsInfinity(a) ? a : Math.Log(1 + a) * (a / (1 + a - 1));
}
