using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Thresholding;

/// <summary>The greys that occur in an image, in rising order, with running sums of their counts.</summary>
internal sealed class Histogram
{
    public Histogram((double Grey, GreyCounts Counts)[] entries)
    {
        Greys = [.. entries.Select(entry => entry.Grey).Where(grey => grey <= GreyScale.Largest)];
        MissingPixels = entries.Skip(Greys.Length).Sum(entry => entry.Counts.Pixels);
        CountsBelow = new GreyCounts[Greys.Length + 1];
        for (int k = 0; k < Greys.Length; k++)
        {
            CountsBelow[k + 1] = CountsBelow[k];
            CountsBelow[k + 1].Add(entries[k].Counts);
        }
    }

    public double[] Greys { get; }

    /// <summary>The sums over the greys before each index, and last over all.</summary>
    public GreyCounts[] CountsBelow { get; }

    /// <summary>The pixels that are not numbers, which have no grey here.</summary>
    public long MissingPixels { get; }

    public GreyRange All => new(this, 0, Greys.Length);
}
