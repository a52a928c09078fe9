using System.Runtime.InteropServices;

namespace DiFem.Execution;

/// <summary>
/// The triangles that this process answers for, and its line to the processes that hold the rest. A serial solve has
/// <see cref="Whole"/>. A distributed one has a window on the mesh: its own triangles and a rim of its neighbours', in
/// the whole mesh's order. Every process must then reach each <see cref="Gather"/>, in the same order.
/// </summary>
/// <param name="start">The first own triangle.</param>
/// <param name="end">One past the last.</param>
/// <param name="bounds">The bounds of the whole mesh, if this is a window on it.</param>
internal class Partition(int start, int end, Box? bounds)
{
    public static readonly Partition Whole = new(0, int.MaxValue, null);

    public int Start => start;

    public int End => end;

    public Box? Bounds => bounds;

    public bool Owns(int triangle) => triangle >= start && triangle < end;

    /// <summary>False on a window's outer rim, which is cut and numbered only so that the rest is right.</summary>
    public virtual bool Assembles(int triangle) => true;

    /// <summary>A triangle's index in the whole mesh.</summary>
    public virtual long Global(int triangle) => triangle;

    /// <summary>The inverse of <see cref="Global"/>, or −1 for a triangle that is not assembled here.</summary>
    public virtual int Local(long triangle) => (int)triangle;

    /// <summary>The own ones among some rising triangles.</summary>
    public ArraySegment<int> Own(int[] triangles)
    {
        int first = Sorted.CountBelow(triangles, start);
        return new(triangles, first, Sorted.CountBelow(triangles, end) - first);
    }

    /// <summary>The items of every process, in the order of their triangles.</summary>
    public T[] Gather<T>(params T[] items)
        where T : unmanaged
    {
        if (this == Whole)
        {
            return items;
        }

        byte[] all = Exchange(MemoryMarshal.AsBytes(items.AsSpan()));
        return MemoryMarshal.Cast<byte, T>(all).ToArray();
    }

    /// <summary>As <see cref="Gather"/>, for strings.</summary>
    public IEnumerable<string> GatherTexts(IReadOnlyCollection<string> texts)
    {
        int[] lengths = Gather(texts.Select(text => text.Length).ToArray());
        char[] letters = Gather(string.Concat(texts).ToCharArray());
        List<string> all = [];
        int first = 0;
        foreach (int length in lengths)
        {
            all.Add(new(letters, first, length));
            first += length;
        }

        return all;
    }

    public double Sum(double part) => this == Whole ? part : Gather(part).Sum();

    /// <summary>How many items the processes before this one have, and how many all have.</summary>
    public (long Before, long Total) Rank(int count)
    {
        long before = 0;
        long total = 0;
        foreach ((long firstTriangle, int items) in Gather((Global(start), count)))
        {
            before += firstTriangle < Global(start) ? items : 0;
            total += items;
        }

        return (before, total);
    }

    protected virtual byte[] Exchange(ReadOnlySpan<byte> bytes) => bytes.ToArray();
}
