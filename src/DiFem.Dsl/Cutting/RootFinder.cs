using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Runtime;

namespace DiFem.Cutting;

/// <summary>A segment that runs from Minus to Plus, or nearly so.</summary>
internal readonly record struct Bracket(Point From, Point Along);

/// <summary>Finds where φ changes sign, to rounding, on enough segments at once to fill the kernel's vectors.</summary>
[SkipLocalsInit]
internal static class RootFinder
{
    /// <summary>Gives the fraction along each bracket. An end that is on the wrong side is the root.</summary>
    public static void Find(LevelSet levelSet, ReadOnlySpan<Bracket> brackets, double cell, Span<double> roots)
    {
        for (int start = 0; start < brackets.Length; start += Batch.Rows)
        {
            int count = Math.Min(Batch.Rows, brackets.Length - start);
            FindBatch(levelSet, brackets.Slice(start, count), cell, roots[start..]);
        }
    }

    /// <summary>The fraction from one point to another at which φ leaves the side of the first.</summary>
    public static double Between(LevelSet levelSet, Point from, Point to, Side first, double cell)
    {
        double root = 0;
        FindBatch(levelSet, [first == Side.Minus ? new(from, to - from) : new(to, from - to)], cell, new(ref root));
        return first == Side.Minus ? root : 1 - root;
    }

    /// <summary>The root in (0, 1) of a function with the given negative and positive values at the two ends.</summary>
    public static double Solve(Func<double, double> function, double atLow, double atHigh)
    {
        // Well below what a picture can show.
        const double Tolerance = 1e-13;
        Search search = new(0, atLow, atHigh, Tolerance);
        while (true)
        {
            if (search.Narrow(function(search.Propose())) is { } root)
            {
                return root;
            }
        }
    }

    private static void FindBatch(LevelSet levelSet, ReadOnlySpan<Bracket> brackets, double cell, Span<double> roots)
    {
        int count = brackets.Length;
        int open = 0;
        Span<Point> points = stackalloc Point[2 * count];
        Span<double> values = stackalloc double[2 * count];
        Span<Search> searches = stackalloc Search[count];
        for (int i = 0; i < count; i++)
        {
            points[i] = brackets[i].From;
            points[count + i] = brackets[i].From + brackets[i].Along;
        }

        levelSet.At(points, cell, values);
        for (int i = 0; i < count; i++)
        {
            roots[i] = values[i] >= 0 ? 0 : 1;
            if (values[i] < 0 && values[count + i] >= 0)
            {
                (Point from, Point along) = brackets[i];
                double remoteness = (Math.Abs(from.X) + Math.Abs(from.Y)) / (Math.Abs(along.X) + Math.Abs(along.Y));
                double rounding = 1.2e-16 * (2 + remoteness);
                searches[open++] = new(i, values[i], values[count + i], Math.Min(rounding, 0.25));
            }
        }

        while (open > 0)
        {
            for (int k = 0; k < open; k++)
            {
                Bracket bracket = brackets[searches[k].Index];
                points[k] = bracket.From + searches[k].Propose() * bracket.Along;
            }

            levelSet.At(points[..open], cell, values);
            int kept = 0;
            for (int k = 0; k < open; k++)
            {
                if (searches[k].Narrow(values[k]) is { } root)
                {
                    roots[searches[k].Index] = root;
                }
                else
                {
                    searches[kept++] = searches[k];
                }
            }

            open = kept;
        }
    }

    /// <summary>False position with Anderson and Björck's scaling, and bisection when it stalls, as at steps.</summary>
    public struct Search(int index, double atLow, double atHigh, double tolerance)
    {
        // False position converges in fewer steps than this on any smooth function.
        private const int SlowAfter = 12;

        private double low, high = 1, trial, checkpoint = 1, lowScale = 1, highScale = 1;
        private int steps, lastSign;

        public readonly int Index => index;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Propose()
        {
            bool stalled = false;
            if (++steps % 4 == 0)
            {
                stalled = high - low > checkpoint / 2 && steps > 4;
                checkpoint = high - low;
            }

            double below = lowScale * atLow;
            double fraction = below / (below - highScale * atHigh);
            bool bisect = stalled || (steps > SlowAfter && steps % 2 == 0) || fraction is not (>= 0 and <= 1);
            trial = low + (bisect ? 0.5 : fraction) * (high - low);
            return trial = Math.Max(low + tolerance, Math.Min(high - tolerance, trial));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double? Narrow(double value)
        {
            if (value < 0)
            {
                highScale *= lastSign < 0 ? Damping(value / atLow) : 1;
                low = trial;
                atLow = value;
                lowScale = 1;
                lastSign = -1;
            }
            else
            {
                lowScale *= lastSign > 0 ? Damping(value / atHigh) : 1;
                high = trial;
                atHigh = value;
                highScale = 1;
                lastSign = 1;
            }

            return high - low > 2.5 * tolerance ? null : low + atLow / (atLow - atHigh) * (high - low);
        }

        private static double Damping(double ratio) => ratio < 1 ? 1 - ratio : 0.5;
    }
}
