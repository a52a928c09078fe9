using System.Runtime.CompilerServices;
using DiFem.Evaluation;

namespace DiFem.Cutting;

/// <summary>Finds every crossing of an edge, including the pairs that the signs at its ends do not show.</summary>
internal static class EdgeScan
{
    private const int Intervals = 8, Zooms = 9, MaxSamples = 24;

    /// <summary>
    /// Splits an edge whose ends have the given classes (0 for an end on the interface). Null means that the edge lies along the
    /// interface. Dips shallower than <paramref name="snap"/> of a cell are ignored.
    /// </summary>
    public static EdgeSplit? Split(LevelSet levelSet, Point from, Point to, int fromSign, int toSign, double snap)
    {
        Point along = to - from;
        double length = along.Length;
        Span<double> values = stackalloc double[Intervals + 1];
        Sample(levelSet, from, along, 0, 1, values);

        // The change of φ across the edge gives "shallow" its scale. A short step keeps a steep φ far away from inflating it.
        Point middle = from + 0.5 * along, across = 0.0625 * along.Normal;
        double rise = Math.Abs(levelSet.At(middle + across) - levelSet.At(middle - across)) * 8;
        double noise = double.IsFinite(rise) ? snap * rise : 0;

        Span<double> places = stackalloc double[MaxSamples];
        Span<int> signs = stackalloc int[MaxSamples];
        int count = 0;
        for (int k = 0; k <= Intervals; k++)
        {
            int sign = k == 0 ? fromSign : k == Intervals ? toSign : Math.Abs(values[k]) <= noise ? 0 : Math.Sign(values[k]);
            if (sign != 0)
            {
                (places[count], signs[count]) = ((double)k / Intervals, sign);
                count++;
            }

            int before = Math.Max(k - 1, 0), after = Math.Min(k + 1, Intervals);
            int around = Math.Sign(k == 0 ? values[1] : values[before]);
            if (around != 0 && sign != -around && MayDip(values, k, around)
                && Dip(levelSet, from, along, (double)before / Intervals, (double)after / Intervals, around, noise) is { } dip)
            {
                (places[count], signs[count]) = (dip, -around);
                count++;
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
                double t = RootFinder.Between(levelSet, from + places[k - 1] * along, from + places[k] * along, side, length);
                split.Add(Math.Clamp(places[k - 1] + t * (places[k] - places[k - 1]), 1e-14, 1 - 1e-14));
            }
        }

        return split;
    }

    /// <summary>Whether sample k is a local minimum of sign·φ that is near enough to zero to hide a crossing beside it.</summary>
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
    private static double? Dip(LevelSet levelSet, Point from, Point along, double low, double high, int sign, double noise)
    {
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

            (low, high) = (Math.Max(low, place - step), Math.Min(high, place + step));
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
