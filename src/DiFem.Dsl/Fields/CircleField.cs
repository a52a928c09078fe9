using System.Runtime.CompilerServices;
using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>The least signed distance to any of a set of discs.</summary>
internal sealed partial class CircleField(Disc[] discs) : LevelSetField
{
    /// <summary>The peak while the index is built, beyond the discs that are given.</summary>
    public const int BytesPerDisc = 110;

    private readonly SiteIndex<Disc> index = new(discs, -discs.Max(disc => disc.Radius));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Value(double x, double y) => index.Nearest(new(x, y)).Distance;

    /// <summary>Appends every disc that meets a box or covers it, and any that misses it only by rounding.</summary>
    public void CirclesMeeting(Box box, List<(Point Centre, double Radius)> found)
    {
        // A bucket's list leaves out the discs that lie under another, so the whole index is asked.
        DiscsMeeting search = new(index, box, found);
        index.Search(ref search, Buckets.None, box.Middle());
    }

    internal override Point Gradient(double x, double y)
    {
        Point p = new(x, y);
        Point offset = p - index[index.Nearest(p).Site].Centre;
        return offset.Length == 0 ? new(1, 0) : offset / offset.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Interval Bounds(Interval x, Interval y) =>
        FiniteBox(x, y) is { } box ? index.Range(box) : Interval.Entire;

    internal override IEnumerable<string> WarningsOn(Box domain)
    {
        Disc disc = index[index.Nearest(domain.Middle()).Site];
        if (Enumerable.Range(0, 4).All(k => disc.Distance(domain.Corner(k)) < 0))
        {
            return [.. Warnings, DomainDoubts.Covered("circles", index.Bounds, domain)];
        }

        return index.Any(site => site.Least(domain) < 0)
            ? Warnings
            : [.. Warnings, DomainDoubts.Missed("circles", index.Bounds, domain)];
    }

    private readonly struct DiscsMeeting(SiteIndex<Disc> discs, Box box, List<(Point, double)> found) : IBoxSearch
    {
        public bool Enters(in Box bounds) => bounds.Meets(box);

        public void Visit(int item)
        {
            ref readonly Disc disc = ref discs[item];
            if (disc.Least(box) <= 4 * disc.Bounds.RoundingError())
            {
                found.Add((disc.Centre, disc.Radius));
            }
        }
    }
}
