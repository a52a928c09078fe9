using System.Runtime.CompilerServices;

namespace DiFem.Geometry;

/// <summary>A question put to the items of a <see cref="BoxTree"/>.</summary>
internal interface IBoxSearch
{
    /// <summary>Whether anything inside these bounds could still matter.</summary>
    bool Enters(in Box bounds);

    void Visit(int item);
}

/// <summary>
/// A bounding-volume hierarchy. Splitting at the median keeps its depth logarithmic however unevenly the items are
/// spread, and lets it be stored as a heap: node n has the children 2n and 2n + 1, each with half of its items.
/// </summary>
internal sealed class BoxTree
{
    // Testing a few items costs less than opening the nodes that would part them.
    private const int LeafSize = 4;

    private readonly Box[] nodes;
    private readonly int[] items;

    public BoxTree(int count, Func<int, Box> boundsOf)
    {
        int leaves = 1;
        while ((long)leaves * LeafSize < count)
        {
            leaves *= 2;
        }

        nodes = new Box[2 * leaves];
        items = [.. Enumerable.Range(0, count)];
        Build(1, 0, count, Array.ConvertAll(items, item => boundsOf(item).Middle()), boundsOf);
    }

    public Box Bounds => nodes[1];

    /// <summary>
    /// Visits the items in every leaf that the search enters, trying those nearer <paramref name="focus"/> first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search<TSearch>(ref TSearch search, Point focus)
        where TSearch : struct, IBoxSearch => Search(ref search, focus, 1, 0, items.Length);

    /// <summary>Lists the items whose bounds meet a box, and some of their neighbours.</summary>
    public void Near(Box box, List<int> found)
    {
        found.Clear();
        Overlap search = new(box, found);
        Search(ref search, box.Middle());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search<TSearch>(ref TSearch search, Point focus, int node, int start, int end)
        where TSearch : struct, IBoxSearch
    {
        if (!search.Enters(in nodes[node]))
        {
            return;
        }

        if (end - start <= LeafSize)
        {
            for (int i = start; i < end; i++)
            {
                search.Visit(items[i]);
            }

            return;
        }

        int middle = (start + end) >>> 1;
        if (Remoteness(in nodes[2 * node], focus) <= Remoteness(in nodes[2 * node + 1], focus))
        {
            Search(ref search, focus, 2 * node, start, middle);
            Search(ref search, focus, 2 * node + 1, middle, end);
        }
        else
        {
            Search(ref search, focus, 2 * node + 1, middle, end);
            Search(ref search, focus, 2 * node, start, middle);
        }
    }

    private static double Remoteness(in Box box, Point p) => double.MaxNative(
        double.MaxNative(box.XMin - p.X, p.X - box.XMax),
        double.MaxNative(box.YMin - p.Y, p.Y - box.YMax));

    private void Build(int node, int start, int end, Point[] centres, Func<int, Box> boundsOf)
    {
        if (end - start <= LeafSize)
        {
            Box leaf = Boxes.Empty;
            for (int i = start; i < end; i++)
            {
                leaf = leaf.Union(boundsOf(items[i]));
            }

            nodes[node] = leaf;
            return;
        }

        int middle = (start + end) >>> 1;
        Box spread = Boxes.Around(centres.AsSpan(start..end));
        Select(centres, start, end - 1, middle, alongX: spread.Width >= spread.Height);
        Build(2 * node, start, middle, centres, boundsOf);
        Build(2 * node + 1, middle, end, centres, boundsOf);
        nodes[node] = nodes[2 * node].Union(nodes[2 * node + 1]);
    }

    // Hoare's selection. The pivot's place is scrambled because points along a ring or in rows defeat any fixed choice.
    private void Select(Point[] centres, int low, int high, int rank, bool alongX)
    {
        const ulong Multiplier = 6364136223846793005, Increment = 1442695040888963407;
        ulong scramble = (ulong)rank;
        while (low < high)
        {
            scramble = scramble * Multiplier + Increment;
            int offset = (int)((scramble >> 32) * (ulong)(high - low + 1) >> 32);
            double pivot = Key(low + offset);
            int i = low, j = high;
            while (i <= j)
            {
                while (Key(i) < pivot)
                {
                    i++;
                }

                while (Key(j) > pivot)
                {
                    j--;
                }

                if (i <= j)
                {
                    (centres[i], centres[j]) = (centres[j], centres[i]);
                    (items[i], items[j]) = (items[j], items[i]);
                    i++;
                    j--;
                }
            }

            if (rank <= j)
            {
                high = j;
            }
            else if (rank >= i)
            {
                low = i;
            }
            else
            {
                return;
            }
        }

        double Key(int i) => alongX ? centres[i].X : centres[i].Y;
    }

    private readonly struct Overlap(Box box, List<int> found) : IBoxSearch
    {
        public bool Enters(in Box bounds) => bounds.Meets(box);

        public void Visit(int item) => found.Add(item);
    }
}
