using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>
/// The distance to the nearest of many sites. Each bucket lists the few sites that can be nearest somewhere in it,
/// which answers in constant time; crowded buckets and far points fall back on a tree, which answers in logarithmic
/// time.
/// </summary>
internal sealed class SiteIndex<TSite>
    where TSite : struct, ISite
{
    // Past this many sites, the tree answers sooner than a list.
    private const int LongestList = 32;

    // Two buckets to a site keep the lists short. More than the most would cost memory and gain nothing in cache.
    private const int BucketsPerSite = 2, FewestBuckets = 256, MostBuckets = 1 << 22;

    // The lists only save time, so they grow only while several times their size is free.
    private const int SpareFactor = 4;

    // The nodes that one search for a bound may open. Those it leaves shut still give a true bound, if a looser one.
    private const int Patience = 160;

    private readonly TSite[] sites;
    private readonly BoxTree tree;
    private readonly double floor;
    private readonly int[] starts, lists;

    /// <summary>Indexes at least one site. No distance is below <paramref name="floor"/>.</summary>
    public SiteIndex(TSite[] unordered, double floor)
    {
        Box bounds = unordered.Aggregate(Boxes.Empty, (box, site) => box.Union(site.Bounds));
        int[] order = MortonOrder.Of(unordered.Length, i => unordered[i].Bounds.Middle(), bounds);
        sites = Array.ConvertAll(order, i => unordered[i]);
        this.floor = floor;
        tree = new(sites.Length, i => sites[i].Bounds);
        Buckets = new(bounds, (int)Math.Clamp((long)BucketsPerSite * sites.Length, FewestBuckets, MostBuckets));
        starts = new int[Buckets.Count + 1];
        lists = ListCandidates();
    }

    public Buckets Buckets { get; }

    public Box Bounds => tree.Bounds;

    public ref readonly TSite this[int site] => ref sites[site];

    public bool Any(Predicate<TSite> match) => Array.Exists(sites, match);

    /// <summary>
    /// Puts a question about a place within one bucket to the sites that matter there; with no bucket, to all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search<TSearch>(ref TSearch search, int bucket, Point focus)
        where TSearch : struct, IBoxSearch
    {
        ReadOnlySpan<int> listed = bucket == Buckets.None ? [] : lists.AsSpan(starts[bucket]..starts[bucket + 1]);
        foreach (int site in listed)
        {
            search.Visit(site);
        }

        if (listed.IsEmpty)
        {
            tree.Search(ref search, focus);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Site, double Distance) Nearest(Point p)
    {
        Closest search = new(sites, p);
        Search(ref search, Buckets.Of(p), p);
        return (search.Site, double.IsNaN(p.X + p.Y) ? double.NaN : search.Distance);
    }

    /// <summary>Encloses the distance over a finite box, rounding included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval Range(Box box)
    {
        Point middle = box.Middle();
        (int nearest, double distance) = Nearest(middle);
        Lowest search = new(sites, box, floor, sites[nearest].Least(box));
        Search(ref search, Buckets.Holding(box), middle);

        int lowest = search.Site < 0 ? nearest : search.Site;
        double rounding = 8 * box.Union(sites[nearest].Bounds).Union(sites[lowest].Bounds).RoundingError();
        double reach = new Point(box.Width, box.Height).Length / 2;
        return new(Math.Max(search.Least, distance - reach) - rounding, Greatest(nearest, box) + rounding);
    }

    /// <summary>The lists of all the buckets, end to end. Fills <see cref="starts"/>.</summary>
    private int[] ListCandidates()
    {
        int[] all = [];
        List<int> found = [];
        int count = 0, nearest = 0;
        for (int bucket = 0; bucket < Buckets.Count; bucket++)
        {
            nearest = FindCandidates(Buckets[bucket], nearest, found);
            if (count + found.Count > all.Length)
            {
                int capacity = Math.Max(Buckets.Count, count + count / 2) + found.Count;
                if (!MemoryLimit.Fits((double)SpareFactor * sizeof(int) * capacity))
                {
                    starts.AsSpan(bucket + 1).Fill(count);
                    break;
                }

                Array.Resize(ref all, capacity);
            }

            found.CopyTo(all, count);
            count += found.Count;
            starts[bucket + 1] = count;
        }

        return all;
    }

    /// <summary>
    /// Lists the sites that can be nearest in a box, unless they are many. Returns the one nearest its middle.
    /// </summary>
    private int FindCandidates(Box box, int guess, List<int> found)
    {
        Closest closest = new(sites, box.Middle());
        closest.Visit(guess);
        tree.Search(ref closest, box.Middle());

        Candidates search = new(sites, box, Greatest(closest.Site, box), found);
        found.Clear();
        tree.Search(ref search, box.Middle());
        if (found.Count > LongestList)
        {
            found.Clear();
        }

        return closest.Site;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Greatest(int site, in Box box) => Math.Max(
        Math.Max(sites[site].Distance(box.Corner(0)), sites[site].Distance(box.Corner(1))),
        Math.Max(sites[site].Distance(box.Corner(2)), sites[site].Distance(box.Corner(3))));

    private struct Closest(TSite[] sites, Point p) : IBoxSearch
    {
        public int Site { get; private set; }

        public double Distance { get; private set; } = double.PositiveInfinity;

        public readonly bool Enters(in Box bounds) => bounds.Gap(Boxes.Around(p)) < Distance;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int item)
        {
            double distance = sites[item].Distance(p);
            if (distance < Distance)
            {
                Site = item;
                Distance = distance;
            }
        }
    }

    private struct Lowest(TSite[] sites, Box box, double floor, double start) : IBoxSearch
    {
        private int opened;

        public int Site { get; private set; } = -1;

        public double Least { get; private set; } = start;

        public bool Enters(in Box bounds)
        {
            double gap = double.MaxNative(bounds.Gap(box), floor);
            if (!(gap < Least))
            {
                return false;
            }

            opened++;
            if (opened > Patience)
            {
                Least = gap;
            }

            return opened <= Patience;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int item)
        {
            double least = sites[item].Least(box);
            if (least < Least)
            {
                Site = item;
                Least = least;
            }
        }
    }

    private readonly struct Candidates(TSite[] sites, Box box, double reach, List<int> found) : IBoxSearch
    {
        private readonly Point middle = box.Middle();
        private readonly double radius = new Point(box.Width, box.Height).Length / 2;

        public bool Enters(in Box bounds) => found.Count <= LongestList && bounds.Gap(box) <= reach;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int item)
        {
            // The distance from the middle settles most sites, and is far cheaper than the least.
            double distance = sites[item].Distance(middle);
            if (distance <= reach || (distance - radius <= reach && sites[item].Least(box) <= reach))
            {
                found.Add(item);
            }
        }
    }
}
