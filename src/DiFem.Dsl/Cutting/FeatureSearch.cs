using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>
/// Proves that a side reaches into a triangle, by finding a point on it. Bounds only steer the search, so they cannot
/// raise a false alarm.
/// </summary>
[SkipLocalsInit]
internal static class FeatureSearch
{
    // Enough to follow one feature down to the smallest size several times over.
    private const int Budget = 400;

    /// <summary>
    /// Searches a triangle far from the known interface. Where a formula jumps inside, as with Floor, the bounds allow
    /// a zero all along a line at every scale. So one dive comes first: if it reaches the bottom and finds nothing, and
    /// samples are clear too, that is the cause.
    /// </summary>
    public static Point? Hunt(LevelSet levelSet, in Triangle triangle, Side side, double rounding, out bool jumps)
    {
        Dive dive = new(levelSet, side);
        Point? found = dive.Into(triangle, Smallest(triangle, rounding) / triangle.Diameter);
        jumps = found is null && dive.Bottomed && levelSet.SampledSign(triangle.Bounds) != 0;
        return found ?? (dive.IsExhausted && !jumps ? Find(levelSet, triangle, side, Budget, rounding) : null);
    }

    /// <summary>Quarters the most promising part of a triangle, up to <paramref name="budget"/> times.</summary>
    public static Point? Find(LevelSet levelSet, in Triangle triangle, Side side, int budget, double rounding)
    {
        Span<(Triangle Part, double Depth)> open = stackalloc (Triangle, double)[3 * budget + 4];
        int count = 0;
        open[count++] = (triangle, 0);
        double smallest = Smallest(triangle, rounding);
        for (int step = 0; step < budget && count > 0; step++)
        {
            int best = 0;
            for (int k = 1; k < count; k++)
            {
                best = open[k].Depth > open[best].Depth ? k : best;
            }

            Triangle whole = open[best].Part;
            open[best] = open[--count];
            for (int k = 0; k < 4; k++)
            {
                Triangle part = Quarter(whole, k);
                if (part.Diameter < smallest || levelSet.SignOver(part.Bounds) == -side.Sign())
                {
                    continue;
                }

                double depth = side.Sign() * levelSet.At(part.Centroid);
                if (depth > 0)
                {
                    return part.Centroid;
                }

                open[count++] = (part, depth);
            }
        }

        return null;
    }

    /// <summary>The middle of the feature that holds a point, and its least width there, within a reach.</summary>
    public static (Point Place, double Width) Measure(LevelSet levelSet, Point point, Side side, double reach)
    {
        double width = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            width = 2 * reach;
            foreach (Point direction in (ReadOnlySpan<Point>)[new(1, 0), new(0, 1), new(0.6, 0.8), new(-0.8, 0.6)])
            {
                double ahead = Exit(direction), behind = Exit(-direction);
                width = Math.Min(width, ahead + behind);
                point += ahead < reach && behind < reach ? (ahead - behind) / 2 * direction : default;
            }
        }

        return (point, width);

        double Exit(Point direction)
        {
            double inside = 0;
            for (double step = 1e-9 * reach; step < reach; (inside, step) = (step, 1.5 * step))
            {
                if (levelSet.SideAt(point + step * direction) == side.Other())
                {
                    return (inside + step) / 2;
                }
            }

            return reach;
        }
    }

    /// <summary>A few times the snapping distance, or what the coordinates can still tell apart.</summary>
    private static double Smallest(in Triangle triangle, double rounding) =>
        Math.Max(4e-6 * triangle.Diameter, 256 * rounding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Triangle Quarter(in Triangle whole, int k)
    {
        Point a = 0.5 * whole.A;
        Point b = 0.5 * whole.B;
        return k switch
        {
            0 => new(whole.Origin, a, b),
            1 => new(whole.Origin + a, a, b),
            2 => new(whole.Origin + b, a, b),
            _ => new(whole.Origin + a + b, -a, -b),
        };
    }

    /// <summary>Searches the doubtful quarters depth first, while its budget lasts.</summary>
    private struct Dive(LevelSet levelSet, Side side)
    {
        private int budget = Budget;

        /// <summary>Whether a part of the smallest size was still in doubt.</summary>
        public bool Bottomed { get; private set; }

        public readonly bool IsExhausted => budget <= 0;

        /// <summary>Goes down to parts of the given fraction of the triangle's size.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Point? Into(in Triangle whole, double fraction)
        {
            bool atBottom = fraction > 0.25;
            for (int k = 0; k < 4 && --budget > 0; k++)
            {
                Triangle part = Quarter(whole, k);
                if (levelSet.SignOver(part.Bounds) == -side.Sign())
                {
                    continue;
                }

                Bottomed |= atBottom;
                if (side.Sign() * levelSet.At(part.Centroid) > 0)
                {
                    return part.Centroid;
                }

                if (!atBottom && Into(part, 2 * fraction) is { } found)
                {
                    return found;
                }
            }

            return null;
        }
    }
}
