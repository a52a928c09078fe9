using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Proof that a side reaches into a triangle: a point on it. Bounds only steer the search, so they cannot cry wolf.</summary>
[SkipLocalsInit]
internal static class FeatureSearch
{
    private const int DiveBudget = 400;

    /// <summary>
    /// Searches a triangle far from the known interface. Where a formula jumps inside, as with Floor, the bounds allow a zero all along
    /// a line at every scale. So one dive comes first: if it reaches the bottom unrewarded, and samples are clear too, that is the cause.
    /// </summary>
    public static Point? Hunt(LevelSet levelSet, in Triangle triangle, Side side, double rounding, out bool jumps)
    {
        (int budget, bool bottomed) = (DiveBudget, false);
        Point? found = Dive(levelSet, triangle, side, Smallest(triangle, rounding) / triangle.Diameter, ref budget, ref bottomed);
        jumps = found is null && bottomed && levelSet.SampledSign(triangle.Bounds) != 0;
        return found ?? (budget > 0 || jumps ? null : Find(levelSet, triangle, side, 400, rounding));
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

    /// <summary>The middle of the feature that holds a point, and its least width there, looking as far as <paramref name="reach"/>.</summary>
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

    private static double Smallest(in Triangle triangle, double rounding) => Math.Max(4e-6 * triangle.Diameter, 256 * rounding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Triangle Quarter(in Triangle whole, int k)
    {
        (Point a, Point b) = (0.5 * whole.A, 0.5 * whole.B);
        return k == 3 ? new(whole.Origin + a + b, -a, -b) : new(whole.Origin + (k == 0 ? default : k == 1 ? a : b), a, b);
    }

    /// <summary>Searches the doubtful quarters depth first, down to a fraction of the size, while the budget lasts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point? Dive(LevelSet levelSet, in Triangle whole, Side side, double fraction, ref int budget, ref bool bottomed)
    {
        Point? found = null;
        for (int k = 0; k < 4 && found is null && --budget > 0; k++)
        {
            Triangle part = Quarter(whole, k);
            if (levelSet.SignOver(part.Bounds) != -side.Sign())
            {
                bottomed |= fraction > 0.25;
                found = side.Sign() * levelSet.At(part.Centroid) > 0 ? part.Centroid
                    : fraction > 0.25 ? null : Dive(levelSet, part, side, 2 * fraction, ref budget, ref bottomed);
            }
        }

        return found;
    }
}
