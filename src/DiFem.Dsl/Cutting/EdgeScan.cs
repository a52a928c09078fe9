using System.Runtime.CompilerServices;
using DiFem.Evaluation;

namespace DiFem.Cutting;

/// <summary>Finds every crossing of an edge, including the pairs that the signs at its ends do not show.</summary>
internal static class EdgeScan
{
    private const int Intervals = 8, Zooms = 9, MaxSamples = 24;

    /// <summary>
    /// Splits an edge whose ends have the given signs (0 for an end on the interface). Null means that the edge lies
    /// along the interface. Dips shallower than <paramref name="snap"/> of a cell are ignored.
    /// </summary>
    public static EdgeSplit? Split(LevelSet levelSet, Point from, Point to, int fromSign, int toSign, double snap)
    {
        Point along = to - from;
        double length = along.Length;
        Span<double> values = stackalloc double[Intervals + 1];
        Sample(levelSet, from, along, 0, 1, values);

        // The change of φ across the edge gives "shallow" its scale. A short step keeps a steep φ far away out of it.
        Point middle = from + 0.5 * along, across = 0.0625 * along.Normal;
        double rise = Math.Abs(levelSet.At(middle + across) - levelSet.At(middle - across)) * 8;
        double noise = double.IsFinite(rise) ? snap * rise : 0;

        Span<double> places = stackalloc double[MaxSamples];
        Span<int> signs = stackalloc int[MaxSamples];
        int count = 0;
        for (int k = 0; k <= Intervals; k++)
        {
            int sampled = Math.Abs(values[k]) <= noise ? 0 : Math.Sign(values[k]);
            int sign = k == 0 ? fromSign : k == Intervals ? toSign : sampled;
            if (sign != 0)
            {
                places[count] = (double)k / Intervals;
                signs[count++] = sign;
            }

            int before = Math.Max(k - 1, 0);
            int after = Math.Min(k + 1, Intervals);
            int around = Math.Sign(k == 0 ? values[1] : values[before]);
            Stretch near = new((double)before / Intervals, (double)after / Intervals);
            bool mayDip = around != 0 && sign != -around && MayDip(values, k, around);
            if (mayDip && Dip(levelSet, from, along, near, around, noise) is { } dip)
            {
                places[count] = dip;
                signs[count++] = -around;
            }
        }

        if (count == 0)
        {
            return null;
        }

        places[..count].Sort(signs[..count]);
        var split = new EdgeSplit(signs[0] < 0 ? Side.Minus : Side.Plus);
        for (int k = 1; k < count; k++)
        {
            if (signs[k] != signs[k - 1])
            {
                Side side = signs[k - 1] < 0 ? Side.Minus : Side.Plus;
                Stretch part = new(places[k - 1], places[k]);
                double t = RootFinder.Between(levelSet, from + part.From * along, from + part.To * along, side, length);
                split.Add(Math.Clamp(part.At(t), 1e-14, 1 - 1e-14));
            }
        }

        return split;
    }

    /// <summary>Whether sample k is a local minimum of sign·φ, near enough to zero to hide a crossing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool MayDip(ReadOnlySpan<double> values, int k, int sign)
    {
        double here = sign * values[k];
        double before = sign * values[k == 0 ? 1 : k - 1], after = sign * values[k == Intervals ? k - 1 : k + 1];
        if (here > before || here > after || k is not (0 or Intervals))
        {
            return here <= before && here <= after && here < Math.Max(before, after) - here;
        }

        // At an end, a φ that rises steadily away from it has no dip.
        double rise = sign * values[k == 0 ? 2 : Intervals - 2] - before;
        return here < rise && rise > 1.1 * (before - here);
    }

    /// <summary>Zooms in on a minimum of sign·φ, and gives its place if it is clearly negative.</summary>
    private static double? Dip(LevelSet levelSet, Point from, Point along, Stretch near, int sign, double noise)
    {
        (double low, double high) = near;
        Span<double> values = stackalloc double[Intervals + 1];
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            Sample(levelSet, from, along, low, high, values);
            int least = 0;
            for (int k = 1; k <= Intervals; k++)
            {
                least = sign * values[k] < sign * values[least] ? k : least;
            }

            double step = (high - low) / Intervals, place = low + least * step;
            if (sign * values[least] < -noise && place is > 0 and < 1)
            {
                return place;
            }

            if (!MayDip(values, least, sign))
            {
                break;
            }

            low = Math.Max(low, place - step);
            high = Math.Min(high, place + step);
        }

        return null;
    }

    private static void Sample(LevelSet levelSet, Point from, Point along, double low, double high, Span<double> values)
    {
        Span<Point> points = stackalloc Point[Intervals + 1];
        for (int k = 0; k <= Intervals; k++)
        {
            points[k] = from + (low + (high - low) * k / Intervals) * along;
        }

        levelSet.At(points, along.Length, values);
    }
}
