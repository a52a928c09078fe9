using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Evaluation.Spatial;

namespace DiFem.Cutting.Spatial;

/// <summary>Finds the materials along a segment, and where they change. A reusable buffer for one thread.</summary>
internal sealed class EdgeWalk
{
    // The golden section's steps, which find a gap down to a millionth of the segment.
    private const int SectionSteps = 28;

    private const double Golden = 0.3819660112501051;

    private readonly List<(double At, Solid Solid)> crossings = [];
    private readonly List<Change> changes = [];
    private Point3 from;
    private Point3 along;

    /// <summary>The changes of material in order, given each layer's level set at the two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Change> Walk(
        LocalSolids solids, Point3 start, Point3 end, ReadOnlySpan<double> atStart, ReadOnlySpan<double> atEnd)
    {
        (from, along) = (start, end - start);
        crossings.Clear();
        changes.Clear();
        for (int layer = 0; layer < atStart.Length; layer++)
        {
            Cross(solids.Layers[layer].Solid, atStart[layer], atEnd[layer]);
        }

        if (crossings.Count > 1)
        {
            crossings.Sort((a, b) => a.At.CompareTo(b.At));
        }

        int material = MaterialOf(solids, atStart);
        for (int k = 0; k < crossings.Count; k++)
        {
            int next = k + 1 < crossings.Count
                ? solids.MaterialAt(At((crossings[k].At + crossings[k + 1].At) / 2))
                : MaterialOf(solids, atEnd);
            if (next != material)
            {
                changes.Add(new(crossings[k].At, next, crossings[k].Solid));
                material = next;
            }
        }

        return CollectionsMarshal.AsSpan(changes);
    }

    /// <summary>The material at a point where the layers' level sets have the given values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MaterialOf(LocalSolids solids, ReadOnlySpan<double> values)
    {
        for (int layer = 0; layer < values.Length; layer++)
        {
            if (values[layer] < 0)
            {
                return solids.Layers[layer].Material;
            }
        }

        return solids.Behind;
    }

    /// <summary>
    /// The cosine between the normals at two changes of the last walk, each turned to point along it.
    /// </summary>
    public double Cosine(in Change first, in Change second) => Normal(first).Dot(Normal(second));

    public Point3 At(double share) => from + share * along;

    private Point3 Normal(in Change change)
    {
        Point3 slope = change.Solid.SlopeAt(At(change.At), 1e-7 * along.Length);
        return (slope.Dot(along) < 0 ? -1 : 1) / slope.Length * slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(Solid solid, double atStart, double atEnd)
    {
        if (atStart < 0 != atEnd < 0)
        {
            crossings.Add((Root(solid, 0, atStart, 1, atEnd), solid));
            return;
        }

        // The surface can cross and cross back only if the level set bends towards zero, and by enough.
        double sign = atStart < 0 ? -1 : 1;
        double middle = sign * solid.At(At(0.5));
        (double first, double last) = (sign * atStart, sign * atEnd);
        if (2 * middle >= (first + last) * (1 - 1e-9) || 2 * middle > Math.Max(first, last))
        {
            return;
        }

        if (Deepest(solid, sign) is var (share, value) && value < 0 != atStart < 0 && value != 0)
        {
            crossings.Add((Root(solid, 0, atStart, share, value), solid));
            crossings.Add((Root(solid, share, value, 1, atEnd), solid));
        }
    }

    /// <summary>Where the level set times a sign is least, or first found to be negative.</summary>
    private (double Share, double Value) Deepest(Solid solid, double sign)
    {
        (double low, double high) = (0, 1);
        double best = Golden;
        double least = sign * solid.At(At(best));
        for (int step = 0; step < SectionSteps && least >= 0; step++)
        {
            double probe = best - low > high - best ? best - Golden * (best - low) : best + Golden * (high - best);
            double value = sign * solid.At(At(probe));
            double worse = value < least ? best : probe;
            (best, least) = value < least ? (probe, value) : (best, least);
            (low, high) = worse < best ? (worse, high) : (low, worse);
        }

        return (best, sign * least);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Root(Solid solid, double low, double atLow, double high, double atHigh)
    {
        if (atLow == 0 && solid.At(At(low + CutCell.Clip)) < 0)
        {
            return low;
        }

        if (atHigh == 0 && solid.At(At(high - CutCell.Clip)) < 0)
        {
            return high;
        }

        // The search runs from the inside, where the level set is negative.
        (double inside, double outside) = atLow < 0 ? (low, high) : (high, low);
        double atOutside = Math.Max(Math.Max(atLow, atHigh), double.Epsilon);
        RootFinder.Search search = new(0, Math.Min(atLow, atHigh), atOutside, tolerance: 1e-14);
        while (true)
        {
            if (search.Narrow(solid.At(At(double.Lerp(inside, outside, search.Propose())))) is { } root)
            {
                return double.Lerp(inside, outside, root);
            }
        }
    }

    /// <summary>A place along a segment where a solid's surface brings in another material.</summary>
    public readonly record struct Change(double At, int Material, Solid Solid);
}
