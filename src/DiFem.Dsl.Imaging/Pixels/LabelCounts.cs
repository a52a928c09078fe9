using System.Runtime.InteropServices;
using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Reads the labels of an image, or of a volume's slices, and judges them together.</summary>
internal sealed class LabelCounts(InputFile file, ColourModel model)
{
    private const string LossyAdvice =
        "JPEG compression changes pixels, above all at edges, so labels may be wrong. Save them as PNG or plain TIFF.";

    private readonly Dictionary<int, long> pixelsByLabel = [];
    private readonly ChannelRanges channels = new(model);
    private bool isLossy;

    /// <summary>Decodes and counts upright rows, if there is also room for so many more bytes for each pixel.</summary>
    public int[][] Read(ImageDecoder decoder, double laterBytesPerPixel)
    {
        LabelConverter converter = new(decoder);
        (int[][] rows, ChannelRanges ranges) = Raster.Read<int>(decoder, converter.ToLabels, laterBytesPerPixel);
        channels.Include(ranges);
        isLossy |= decoder.IsLossy;
        Array.ForEach(rows, Count);
        return rows;
    }

    public SortedDictionary<int, long> Sorted() => new(pixelsByLabel);

    /// <summary>Raises the doubts about what has been read. A part of a volume may well be blank.</summary>
    public void Review(bool isWhole)
    {
        if (isWhole && pixelsByLabel.Count == 1)
        {
            channels.RequireBlank(file);
        }

        channels.WarnOfSkippedChannel(file);
        if (channels.AlphaVaries)
        {
            file.Warn(InvariantText.Of(
                $"Part of the image is transparent, but a label is the stored colour alone.",
                $"Flatten it onto a colour of its own."));
        }

        if (isLossy)
        {
            file.Warn($"{LossyAdvice} The labels are {Describe(pixelsByLabel.Keys)}.");
        }
    }

    public void RequireCoefficients(IReadOnlyDictionary<int, double> coefficients)
    {
        int[] unknown = [.. pixelsByLabel.Keys.Where(label => !coefficients.ContainsKey(label))];
        if (unknown.Length == 0)
        {
            return;
        }

        string kind = model.Space switch
        {
            ColourSpace.Palette => "palette indices",
            ColourSpace.Rgb => "colours",
            _ => "stored greys",
        };
        string remedy = isLossy ? LossyAdvice : "Give each a coefficient, or 0 for a hole.";
        throw file.Fault(InvariantText.Of(
            $"No coefficient is given for {Describe(unknown)}.",
            $"The image's labels are the {kind} {Describe(pixelsByLabel.Keys)}. {remedy}"));
    }

    /// <summary>Some of the labels, each with its fraction of the image.</summary>
    private string Describe(IEnumerable<int> labels)
    {
        double pixels = pixelsByLabel.Values.Sum();
        return Shares.List([.. labels.Order().Select(label => (Name(label), pixelsByLabel[label] / pixels))]);
    }

    private string Name(int label) =>
        model.Space == ColourSpace.Rgb ? $"0x{label:X6}" : InvariantText.Of($"{label}");

    private void Count(int[] row)
    {
        ReadOnlySpan<int> rest = row;
        while (!rest.IsEmpty)
        {
            int change = rest.IndexOfAnyExcept(rest[0]);
            int run = change < 0 ? rest.Length : change;
            CollectionsMarshal.GetValueRefOrAddDefault(pixelsByLabel, rest[0], out _) += run;
            rest = rest[run..];
        }

        if (pixelsByLabel.Count > MaterialMap.MaxMaterials)
        {
            throw file.Fault(InvariantText.Of(
                $"The image has more different values than the limit of {MaterialMap.MaxMaterials} labels.",
                $"Segment it first, or use ImageLevelSet.Read or ReadVolume."));
        }
    }
}
