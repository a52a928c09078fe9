using DiFem.Execution;
using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>The range of each stored channel, which shows what one grey or label for each pixel has lost.</summary>
internal sealed class ChannelRanges(ColourModel model)
{
    private const string OneChannel = "Save the channel that shows the materials as a grey image.";

    private readonly double[] lowest = [.. Enumerable.Repeat(double.PositiveInfinity, model.Channels)];
    private readonly double[] highest = [.. Enumerable.Repeat(double.NegativeInfinity, model.Channels)];

    public bool LeavePalette => model.Space == ColourSpace.Palette && highest[0] >= model.Palette.Length;

    public bool AlphaVaries => model.HasAlpha && Varies(model.Colours);

    private bool SkipsChannel => model.Extra == ExtraChannel.Unknown && Varies(model.Colours);

    private bool HasTransparency => model.HasAlpha && lowest[model.Colours] < model.Max;

    public void Include(ReadOnlySpan<double> samples)
    {
        bool losesNothing = lowest.Length == 1 && model.Space != ColourSpace.Palette && model.TransparentColour is null;
        if (losesNothing)
        {
            return;
        }

        for (int c = 0; c < lowest.Length; c++)
        {
            double low = lowest[c], high = highest[c];
            for (int k = c; k < samples.Length; k += lowest.Length)
            {
                low = samples[k] < low ? samples[k] : low;
                high = samples[k] > high ? samples[k] : high;
            }

            lowest[c] = low;
            highest[c] = high;
        }
    }

    /// <summary>Widens the ranges to those of another slice.</summary>
    public void Include(ChannelRanges other)
    {
        for (int c = 0; c < lowest.Length; c++)
        {
            lowest[c] = Math.Min(lowest[c], other.lowest[c]);
            highest[c] = Math.Max(highest[c], other.highest[c]);
        }
    }

    /// <summary>Widens the ranges to those of every process's part of the image.</summary>
    public void Combine(Partition partition)
    {
        for (int c = 0; c < lowest.Length; c++)
        {
            lowest[c] = partition.Gather(lowest[c]).Min();
            highest[c] = partition.Gather(highest[c]).Max();
        }
    }

    /// <summary>Refuses an image that came out blank because its picture was lost on the way.</summary>
    public void RequireBlank(InputFile file)
    {
        if (SkipsChannel)
        {
            throw file.Fault($"The picture is all in channel {model.Channels}, which is not a colour. {OneChannel}");
        }

        if (HasTransparency)
        {
            throw file.Fault("The picture is all in its transparency. Flatten it onto a contrasting background.");
        }

        if (Enumerable.Range(0, model.Colours).Any(Varies))
        {
            throw file.Fault(InvariantText.Of(
                $"The pixels differ, but all are equally bright against white. {OneChannel}",
                $"If each colour is a material, use ImageMaterials.Read."));
        }
    }

    public void WarnOfSkippedChannel(InputFile file)
    {
        if (SkipsChannel)
        {
            file.Warn($"Channel {model.Channels} is neither colour nor alpha, and was not read. {OneChannel}");
        }
    }

    private bool Varies(int channel) => lowest[channel] < highest[channel];
}
