using System.Text.Json;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>Reads the JSON in which Python's tifffile keeps the shape of an array.</summary>
internal static class TifffileDescription
{
    private const string Writer = "tifffile";

    /// <summary>Null if the text is not tifffile's, or is left over from pages of another size.</summary>
    public static StackDescription? Read(InputFile file, string text, TiffPage page)
    {
        if (Parse(text) is not var (shape, axes, isTruncated))
        {
            return null;
        }

        // The last axes make up a page, and those before them count pages.
        double pageSamples = (double)page.Width * page.Height * page.Model.Channels;
        double samples = 1;
        int rank = shape.Length;
        while (rank > 0 && samples < pageSamples)
        {
            samples *= shape[--rank];
        }

        if (samples != pageSamples)
        {
            return isTruncated ? throw file.Fault("header", "The tifffile description does not fit the page.") : null;
        }

        StackDescription.RequireOneVolume(file, Writer, Along('C'), Along('T'));
        long[] counts = [.. shape.Take(rank).Where(count => count != 1)];
        if (counts.Length > 1)
        {
            throw file.Fault("header", InvariantText.Of(
                $"The tifffile description makes this a hyperstack of shape ({string.Join(", ", shape)}).",
                $"Save one channel at one time, as an array of shape (z, y, x)."));
        }

        return new(Writer, counts.FirstOrDefault(1), VoxelSize: null) { MayShareDirectory = isTruncated };

        long Along(char axis) => axes.IndexOf(axis) is >= 0 and int place && place < rank ? shape[place] : 1;
    }

    private static (long[] Shape, string Axes, bool IsTruncated)? Parse(string text)
    {
        if (!text.StartsWith('{'))
        {
            return null;
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            JsonElement root = document.RootElement;
            long[] shape = [.. root.GetProperty("shape").EnumerateArray().Select(count => count.GetInt64())];
            string axes = root.TryGetProperty("axes", out JsonElement letters) ? letters.ToString() : "";
            bool isTruncated = root.TryGetProperty("truncated", out JsonElement flag) && flag.GetBoolean();
            return (shape, axes.ToUpperInvariant(), isTruncated);
        }
        catch (Exception exception) when (ImageFile.IsDamage(exception))
        {
            // Other programs write JSON of their own.
            return null;
        }
    }
}
