namespace DiFem.Fields;

/// <summary>
/// Derivatives of gridded values: of fourth order where the data are smooth, and held back where they step or kink.
/// </summary>
internal static class LimitedSlopes
{
    // Data count as smooth where their third differences are below this share of their first.
    private const double Smoothness = 0.1;

    public static Jet[] Jets(double[] values, int columns, int rows)
    {
        bool[] rough = new bool[values.Length];
        Lines alongRows = new(rows, columns, LineStride: columns, Stride: 1);
        Lines alongColumns = new(columns, rows, LineStride: 1, Stride: columns);
        double[] s = Differentiate(values, alongRows), t = Differentiate(values, alongColumns);
        double[] st = Differentiate(s, alongColumns), ts = Differentiate(t, alongRows);
        MarkRough(values, s, t, rough, alongRows);
        MarkRough(values, s, t, rough, alongColumns);

        Jet[] jets = new Jet[values.Length];
        for (int node = 0; node < jets.Length; node++)
        {
            Jet jet = new(values[node], s[node], t[node], (st[node] + ts[node]) / 2);
            jets[node] = rough[node] ? KeepSign(jet, values, node % columns, node / columns, columns, rows) : jet;
        }

        return jets;
    }

    private static double[] Differentiate(double[] values, Lines along)
    {
        (int lines, int length, int lineStride, int stride) = along;
        double[] slopes = new double[values.Length], line = new double[length + 4];
        for (int k = 0; k < lines; k++)
        {
            Gather(values, k * lineStride, stride, line);
            for (int i = 0; i < length; i++)
            {
                slopes[k * lineStride + i * stride] = Slope(line.AsSpan(i, 5));
            }
        }

        return slopes;
    }

    private static void MarkRough(double[] values, double[] s, double[] t, bool[] rough, Lines along)
    {
        (int lines, int length, int lineStride, int stride) = along;
        double[] f = new double[length + 4];
        for (int k = 0; k < lines; k++)
        {
            Gather(values, k * lineStride, stride, f);
            for (int i = 0; i < length; i++)
            {
                // The ends were continued smoothly, so they say nothing: judge by the nearest five true values.
                int m = length < 5 ? i + 2 : Math.Clamp(i + 2, 4, length - 1);
                double bend = Bend(f, m);
                double third = Math.Max(Math.Abs(Bend(f, m - 1) - bend), Math.Abs(Bend(f, m + 1) - bend));
                int node = k * lineStride + i * stride;
                rough[node] |= third > Smoothness * Math.Max(Math.Abs(s[node]), Math.Abs(t[node]));
            }
        }
    }

    /// <summary>Copies a line of the grid and continues it by two values at each end.</summary>
    private static void Gather(double[] values, int start, int stride, Span<double> line)
    {
        int length = line.Length - 4;
        for (int i = 0; i < length; i++)
        {
            line[i + 2] = values[start + i * stride];
        }

        Continue(line, 2, -1, length);
        Continue(line, length + 1, 1, length);
    }

    // As a cubic where the last two bends agree well, as a parabola where they share a sign, and otherwise as a
    // straight line.
    private static void Continue(Span<double> f, int end, int outward, int length)
    {
        double near = length < 4 ? 0 : Bend(f, end - outward);
        double far = length < 4 ? 0 : Bend(f, end - 2 * outward);
        double bend = MinMod(near, far), change = 0;
        if (Math.Abs(near - far) <= Math.Abs(bend))
        {
            bend = near;
            change = near - far;
        }

        f[end + outward] = 2 * f[end] - f[end - outward] + bend + change;
        f[end + 2 * outward] = 2 * f[end + outward] - f[end] + bend + 2 * change;
    }

    // A cubic is monotone if its end slopes are within three times the secant. That alone would flatten smooth extrema,
    // so where three bends agree the slope of their parabola is allowed too.
    private static double Slope(ReadOnlySpan<double> f)
    {
        double left = f[2] - f[1], right = f[3] - f[2];
        double bend = MinMod(Bend(f, 1), MinMod(right - left, Bend(f, 3)));
        double monotone = 3 * MinMod(left, right), curved = 1.5 * MinMod(left + bend / 2, right - bend / 2);
        double central = (8 * (f[3] - f[1]) - (f[4] - f[0])) / 12;
        double least = Math.Min(0, Math.Min(monotone, curved));
        double greatest = Math.Max(0, Math.Max(monotone, curved));
        return Math.Clamp(central, least, greatest);
    }

    /// <summary>
    /// Scales a jet's derivatives until its control points have its sign in every cell whose four nodes do.
    /// </summary>
    private static Jet KeepSign(Jet jet, double[] values, int i, int j, int columns, int rows)
    {
        double scale = 1;
        for (int quadrant = 0; quadrant < 4; quadrant++)
        {
            int a = (quadrant & 1) * 2 - 1, b = (quadrant & 2) - 1;
            if ((uint)(i + a) < columns && (uint)(j + b) < rows && Agrees(a, 0) && Agrees(0, b) && Agrees(a, b))
            {
                scale = Math.Min(scale, Math.Min(Room(a, b), Math.Min(Room(a, 0), Room(0, b))));
            }
        }

        return new(jet.Value, scale * jet.S, scale * jet.T, scale * jet.St);

        bool Agrees(int a, int b) => values[i + a + (j + b) * columns] < 0 == jet.Value < 0;

        double Room(int a, int b)
        {
            double control = jet.Control(a, b);
            return control < 0 == jet.Value < 0 ? 1 : jet.Value / (jet.Value - control);
        }
    }

    private static double Bend(ReadOnlySpan<double> f, int i) => f[i - 1] - 2 * f[i] + f[i + 1];

    private static double MinMod(double a, double b) =>
        double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), 0));

    /// <summary>The rows or the columns of a grid, with the steps in memory between them and along them.</summary>
    private readonly record struct Lines(int Count, int Length, int LineStride, int Stride);
}
