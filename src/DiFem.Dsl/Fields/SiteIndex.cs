using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>
/// The distance to the nearest of many sites. Each bucket lists the few sites that can be nearest somewhere in it, which answers
/// in constant time; crowded buckets and far points fall back on a tree, which answers in logarithmic time.
/// </summary>
internal sealed class SiteIndex<TSite>
    where TSite : struct, ISite
{
    private const int LongestList = 32, MostBuckets = 1 << 22;

    // The nodes that one search for a bound may open. Those it leaves shut still give a true bound, if a looser one.
    private const int Patience = 160;

    private readonly TSite[] sites;
    private readonly double floor;
    private readonly int[] starts, lists;

    /// <summary>Indexes at least one site. No distance is below <paramref name="floor"/>.</summary>
    public SiteIndex(TSite[] unordered, double floor)
    {
        Box bounds = unordered.Aggregate(Boxes.Empty, (box, site) => box.Union(site.Bounds));
        sites = Array.ConvertAll(Meshes.MortonOrder.Of(unordered.Length, i => unordered[i].Bounds.Middle(), bounds), i => unordered[i]);
        this.floor = floor;
        Tree = new(sites.Length, i => sites[i].Bounds);
        Buckets = new(bounds, (int)Math.Clamp(2L * sites.Length, 64, MostBuckets));

        starts = new int[Buckets.Count + 1];
        List<int> all = [], found = [];
        for (int bucket = 0, nearest = 0; bucket < Buckets.Count; bucket++)
        {
            Box box = Buckets[bucket];
            nearest = SearchTree(box.Middle(), nearest).Site;
            Candidates search = new(sites, box, Greatest(nearest, box), found);
            found.Clear();
            Tree.Search(ref search, box.Middle());
            all.AddRange(found.Count <= LongestList ? found : []);
            starts[bucket + 1] = all.Count;
        }

        lists = [.. all];
    }

    public BoxTree Tree { get; }

    public Buckets Buckets { get; }

    public ref readonly TSite this[int site] => ref sites[site];

    /// <summary>Every site that meets a bucket or is nearest to a point of it; empty if they are too many to list.</summary>
    public ReadOnlySpan<int> Listed(int bucket) => bucket < 0 ? [] : lists.AsSpan(starts[bucket]..starts[bucket + 1]);

    public (int Site, double Distance) Nearest(Point p)
    {
        ReadOnlySpan<int> listed = Listed(Buckets.Of(p));
        if (listed.IsEmpty)
        {
            return SearchTree(p, 0);
        }

        Closest search = new(sites, p, listed[0]);
        foreach (int site in listed[1..])
        {
            search.Visit(site);
        }

        return (search.Site, search.Distance);
    }

    /// <summary>Encloses the distance over a finite box, rounding included.</summary>
    public Interval Range(Box box)
    {
        Point middle = box.Middle();
        (int nearest, double distance) = Nearest(middle);
        Lowest search = new(sites, box, floor, sites[nearest].Least(box));
        int bucket = Buckets.Of(box.Corner(0));
        if (bucket == Buckets.Of(box.Corner(3)) && Listed(bucket) is { IsEmpty: false } listed)
        {
            foreach (int site in listed)
            {
                search.Visit(site);
            }
        }
        else
        {
            Tree.Search(ref search, middle);
        }

        double reach = new Point(box.Width, box.Height).Length / 2;
        double rounding = 8 * box.Union(sites[nearest].Bounds).Union(sites[search.Site < 0 ? nearest : search.Site].Bounds).RoundingError();
        return new(Math.Max(search.Least, distance - reach) - rounding, Greatest(nearest, box) + rounding);
    }

    private double Greatest(int site, in Box box) => Math.Max(
        Math.Max(sites[site].Distance(box.Corner(0)), sites[site].Distance(box.Corner(1))),
        Math.Max(sites[site].Distance(box.Corner(2)), sites[site].Distance(box.Corner(3))));

    private (int Site, double Distance) SearchTree(Point p, int guess)
    {
        Closest search = new(sites, p, guess);
        Tree.Search(ref search, p);
        return (search.Site, search.Distance);
    }

    private struct Closest(TSite[] sites, Point p, int guess) : IBoxSearch
    {
        public int Site { get; private set; } = guess;

        public double Distance { get; private set; } = sites[guess].Distance(p);

        public readonly bool Enters(in Box bounds) => bounds.Gap(Boxes.Around(p)) < Distance;

        public void Visit(int item)
        {
            double distance = sites[item].Distance(p);
            if (distance < Distance)
            {
                (Site, Distance) = (item, distance);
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
            if (gap < Least && ++opened > Patience)
            {
                Least = gap;
            }

            return gap < Least;
        }

        public void Visit(int item)
        {
            double least = sites[item].Least(box);
            if (least < Least)
            {
                (Site, Least) = (item, least);
            }
        }
    }

    private readonly struct Candidates(TSite[] sites, Box box, double reach, List<int> found) : IBoxSearch
    {
        public bool Enters(in Box bounds) => found.Count <= LongestList && bounds.Gap(box) <= reach;

        public void Visit(int item)
        {
            if (sites[item].Least(box) <= reach)
            {
                found.Add(item);
            }
        }
    }
}
