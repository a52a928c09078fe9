using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.Imaging.Thresholding;

/// <summary>What is counted of a grey.</summary>
internal struct GreyCounts
{
    public long Pixels;

    /// <summary>The pixels away from the image's edges, once a median filter has removed lone ones.</summary>
    public long Inner;

    /// <summary>The pixels that lie strictly between two opposite neighbours, as those on a soft edge do.</summary>
    public long Blended;

    public void Add(GreyCounts other)
    {
        Pixels += other.Pixels;
        Inner += other.Inner;
        Blended += other.Blended;
    }
}

/// <summary>
/// Counts for each grey. Narrow greys each have their own. Others lose as few of their last bits as leaves no more
/// greys than that, which suits any range and any outlier, and does not depend on the order of counting.
/// </summary>
internal sealed class Tally(bool isNarrow)
{
    private const int MostGreys = 1 << 16;

    // Processes exchange a few greys at a time, as all of them would take two megabytes for each process.
    private const int GreysAtOnce = 1024;

    private readonly GreyCounts[] narrow = new GreyCounts[isNarrow ? MostGreys : 0];
    private Dictionary<long, GreyCounts> wide = [];
    private int droppedBits;

    /// <summary>The counts of a grey. The reference holds only until the next call.</summary>
    public ref GreyCounts this[double grey] => ref isNarrow ? ref narrow[(int)grey] : ref Wide(grey);

    /// <summary>The greys that occur, in rising order.</summary>
    public (double Grey, GreyCounts Counts)[] Entries()
    {
        Coarsen();
        IEnumerable<(double Grey, GreyCounts Counts)> entries = isNarrow
            ? narrow.Select((counts, grey) => ((double)grey, counts))
            : wide.Select(entry => (BitConverter.Int64BitsToDouble(entry.Key), entry.Value));
        return [.. entries.Where(entry => entry.Counts.Pixels + entry.Counts.Inner > 0).OrderBy(entry => entry.Grey)];
    }

    /// <summary>The sum of every process's tally.</summary>
    public Tally Combined(Partition partition)
    {
        (double Grey, GreyCounts Counts)[] own = Entries();
        Tally sum = new(isNarrow) { droppedBits = partition.Gather(droppedBits).Max() };
        int longest = partition.Gather(own.Length).Max();
        for (int start = 0; start < longest; start += GreysAtOnce)
        {
            foreach ((double grey, GreyCounts counts) in partition.Gather(own.Skip(start).Take(GreysAtOnce).ToArray()))
            {
                sum[grey].Add(counts);
            }
        }

        return sum;
    }

    private ref GreyCounts Wide(double grey)
    {
        Coarsen();
        return ref CollectionsMarshal.GetValueRefOrAddDefault(wide, Key(BitConverter.DoubleToInt64Bits(grey)), out _);
    }

    private long Key(long bits)
    {
        const long NegativeZero = long.MinValue;
        long key = bits & (-1L << droppedBits);
        return key == NegativeZero ? 0 : key;
    }

    private void Coarsen()
    {
        while (wide.Count > MostGreys)
        {
            droppedBits++;
            Dictionary<long, GreyCounts> coarser = new(wide.Count);
            foreach ((long key, GreyCounts counts) in wide)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(coarser, Key(key), out _).Add(counts);
            }

            wide = coarser;
        }
    }
}
