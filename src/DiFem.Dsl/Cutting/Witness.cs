using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Proof that a side reaches into a triangle: a point on it. Bounds only steer the search, so they cannot cry wolf.</summary>
[SkipLocalsInit]
internal static class Witness
{
    /// <summary>Quarters the most promising part of a triangle, up to <paramref name="budget"/> times.</summary>
    public static Point? Find(LevelSet levelSet, in Triangle triangle, Side side, int budget, double rounding)
    {
        Span<(Triangle Part, double Depth)> open = stackalloc (Triangle, double)[3 * budget + 4];
        int count = 0;
        open[count++] = (triangle, 0);
        double margin = Math.Max(1e-6 * triangle.Diameter, 64 * rounding);
        for (int step = 0; step < budget && count > 0; step++)
        {
            int best = 0;
            for (int k = 1; k < count; k++)
            {
                best = open[k].Depth > open[best].Depth ? k : best;
            }

            (Point origin, Point a, Point b) = open[best].Part;
            open[best] = open[--count];
            (a, b) = (a / 2, b / 2);
            foreach (Triangle part in (ReadOnlySpan<Triangle>)[new(origin, a, b), new(origin + a, a, b), new(origin + b, a, b), new(origin + a + b, -a, -b)])
            {
                if (part.Diameter < 4 * margin || levelSet.SignOver(part.Bounds) == -side.Sign())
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
}
