using DiFem.Execution;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Thresholding;

/// <summary>All that the threshold depends on. The counts of an image's parts add up to those of the whole.</summary>
internal sealed class Census(GreyScale scale, bool isLossy)
{
    // Data bars, captions and scale bars keep to the outer fifth of an image.
    private const int MarginDivisor = 5;

    private Tally tally = new(scale.Kind == SampleKind.Narrow);

    public GreyScale Scale => scale;

    public bool IsLossy => isLossy;

    public bool IsVolume { get; init; }

    /// <summary>The pairs of neighbouring pixels that differ.</summary>
    public long Steps { get; private set; }

    /// <summary>The steps that are the least that the file can store.</summary>
    public long LeastSteps { get; private set; }

    /// <summary>The pixels that lie strictly between opposite neighbours, once for each direction.</summary>
    public long Blends { get; private set; }

    /// <summary>The pixels that are lighter, or darker, than both of their neighbours in the row.</summary>
    public long Spikes { get; private set; }

    public static Census Of(GreyImage image)
    {
        Census census = new(image.Scale, image.IsLossy);
        census.Count(image, firstRow: 0, image.Height, 0..image.Height);
        return census;
    }

    public Histogram Histogram() => new(tally.Entries());

    /// <summary>
    /// Counts some rows of an image <paramref name="height"/> rows high. The window starts at the image's row
    /// <paramref name="firstRow"/>, and holds their neighbours too.
    /// </summary>
    public void Count(GreyImage window, int firstRow, int height, Range rows)
    {
        double[] above = new double[window.Width], row = new double[window.Width], below = new double[window.Width];
        int margin = height / MarginDivisor;
        window.CopyRow(Math.Max(0, rows.Start.Value - 1) - firstRow, row);
        window.CopyRow(rows.Start.Value - firstRow, below);
        for (int j = rows.Start.Value; j < rows.End.Value; j++)
        {
            (above, row, below) = (row, below, above);
            window.CopyRow(Math.Min(height - 1, j + 1) - firstRow, below);
            CountRow(above, row, below);
            if (j >= margin && j < height - margin)
            {
                CountInner(above, row, below);
            }
        }
    }

    /// <summary>
    /// Counts a slice of a volume, and its steps from the one before. That one's blends are known only now. Where the
    /// volume has no earlier slice, the first stands in.
    /// </summary>
    public void CountSlice(GreyImage twoBefore, GreyImage before, GreyImage slice)
    {
        Count(slice, firstRow: 0, slice.Height, 0..slice.Height);
        double[] first = new double[slice.Width], middle = new double[slice.Width], last = new double[slice.Width];
        for (int j = 0; j < slice.Height; j++)
        {
            twoBefore.CopyRow(j, first);
            before.CopyRow(j, middle);
            slice.CopyRow(j, last);
            CountAcross(first, middle, last);
        }
    }

    /// <summary>Adds the counts of the other processes.</summary>
    public void Combine(Partition partition)
    {
        tally = tally.Combined(partition);
        Steps = partition.Gather(Steps).Sum();
        LeastSteps = partition.Gather(LeastSteps).Sum();
        Blends = partition.Gather(Blends).Sum();
        Spikes = partition.Gather(Spikes).Sum();
    }

    private void CountRow(double[] above, double[] row, double[] below)
    {
        double least = scale.Resolution;
        int steps = 0, smallSteps = 0, blends = 0, spikes = 0;
        for (int i = 0; i < row.Length; i++)
        {
            double grey = row[i], left = row[Math.Max(0, i - 1)], right = row[Math.Min(row.Length - 1, i + 1)];
            steps += OneIf(grey != right) + OneIf(grey != below[i]);
            smallSteps += OneIf(Math.Abs(grey - right) <= least) + OneIf(Math.Abs(grey - below[i]) <= least);
            int directions = OneIf(IsBetween(left, grey, right)) + OneIf(IsBetween(above[i], grey, below[i]));
            blends += directions;
            spikes += OneIf(grey < double.MinNative(left, right)) + OneIf(grey > double.MaxNative(left, right));

            ref GreyCounts counts = ref tally[grey];
            counts.Pixels++;
            counts.Blended += OneIf(directions > 0);
        }

        int equalPairs = 2 * row.Length - steps;
        Steps += steps;
        LeastSteps += smallSteps - equalPairs;
        Blends += blends;
        Spikes += spikes;
    }

    private void CountAcross(double[] first, double[] middle, double[] last)
    {
        double least = scale.Resolution;
        int steps = 0, leastSteps = 0, blends = 0;
        for (int i = 0; i < middle.Length; i++)
        {
            double step = Math.Abs(last[i] - middle[i]);
            steps += OneIf(step > 0);
            leastSteps += OneIf((step > 0) & (step <= least));
            blends += OneIf(IsBetween(first[i], middle[i], last[i]));
        }

        Steps += steps;
        LeastSteps += leastSteps;
        Blends += blends;
    }

    private void CountInner(double[] above, double[] row, double[] below)
    {
        int margin = row.Length / MarginDivisor;
        for (int i = margin; i < row.Length - margin; i++)
        {
            double left = row[Math.Max(0, i - 1)], right = row[Math.Min(row.Length - 1, i + 1)];

            // The median of five is that of one of them and the middle two of the other four.
            double second = double.MaxNative(double.MinNative(left, right), double.MinNative(above[i], below[i]));
            double third = double.MinNative(double.MaxNative(left, right), double.MaxNative(above[i], below[i]));
            double low = double.MinNative(second, third), high = double.MaxNative(second, third);
            tally[double.MinNative(double.MaxNative(row[i], low), high)].Inner++;
        }
    }

    // Noise would defeat the prediction of branches, so these have none.
    private static int OneIf(bool condition) => condition ? 1 : 0;

    private static bool IsBetween(double before, double grey, double after) =>
        (grey > double.MinNative(before, after)) & (grey < double.MaxNative(before, after));
}
