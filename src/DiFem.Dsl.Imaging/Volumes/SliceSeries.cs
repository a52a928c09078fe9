using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Volumes;

/// <summary>Finds the slices in a folder: the pictures whose names differ only in their numbers.</summary>
internal static partial class SliceSeries
{
    // Such a file is a slice even if it is damaged, so that it is refused rather than passed over.
    private static readonly string[] Extensions = [".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bmp"];

    /// <summary>The paths in natural order, in which 9 comes before 10.</summary>
    public static string[] In(InputFile folder)
    {
        IEnumerable<string> paths = Directory.EnumerateFiles(folder.Path).Where(IsPicture);
        Picture[] pictures = [.. paths.Order(StringComparer.Ordinal).Select(path => new Picture(path))];
        Picture[] slices = [.. LongestSeries(folder, pictures).Order(Comparer<Picture>.Create(ByNumbers))];
        CheckNumbering(folder, slices);
        return Array.ConvertAll(slices, slice => slice.FullPath);
    }

    // macOS leaves a hidden "._slice1.png" beside each file on a foreign disk.
    private static bool IsPicture(string path) =>
        !Path.GetFileName(path).StartsWith('.') && (HasPictureExtension(path) || StartsAsPicture(path));

    private static bool HasPictureExtension(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool StartsAsPicture(string path)
    {
        try
        {
            return new FileInfo(path).Length > 0 && ImageFile.IsImage(new(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A scanner's log may be locked, and is no reason to refuse the slices.
            return false;
        }
    }

    private static Picture[] LongestSeries(InputFile folder, Picture[] pictures)
    {
        IEnumerable<Picture> numbered = pictures.Where(picture => picture.Numbers.Length > 0);
        IEnumerable<Picture[]> groups = numbered.GroupBy(picture => picture.Pattern, (_, group) => group.ToArray());
        Picture[][] series = [.. groups.OrderByDescending(group => group.Length)];
        if (series.Length == 0)
        {
            throw folder.Fault(
                "The folder has no numbered PNG, TIFF, JPEG or BMP slices, such as slice1.png and slice2.png.");
        }

        // Previews are few beside the slices. Masks or a second scan are about as many.
        if (series is [Picture[] longest, Picture[] next, ..] && 2 * next.Length > longest.Length)
        {
            throw folder.Fault(InvariantText.Of(
                $"The folder has several series of pictures: {longest.Length} like {longest[0].Name},",
                $"and {next.Length} like {next[0].Name}. Keep each volume in a folder of its own."));
        }

        if (pictures.Except(series[0]).ToArray() is [Picture stray, ..] strays)
        {
            string more = strays.Length > 1 ? $", as were {strays.Length - 1} more" : "";
            folder.Warn($"The picture {stray.Name} is not named like {series[0][0].Name}, and was left out{more}.");
        }

        return series[0];
    }

    private static void CheckNumbering(InputFile folder, Picture[] slices)
    {
        (Picture Before, Picture After)[] pairs = [.. slices.Zip(slices.Skip(1))];
        if (Array.Find(pairs, pair => ByNumbers(pair.Before, pair.After) == 0) is ({ } one, { } twin))
        {
            throw folder.Fault($"{one.Name} and {twin.Name} have the same number. Remove or rename one.");
        }

        int[] varying = [.. Enumerable.Range(0, slices[0].Numbers.Length).Where(Varies)];
        if (varying.Length > 1)
        {
            folder.Warn(InvariantText.Of(
                $"More than one number varies in the names, from {slices[0].Name} to {slices[^1].Name}.",
                $"They were sorted by each in turn. If one counts channels or times, keep just one of those."));
        }
        else if (Array.FindAll(pairs, IsGap) is [var (before, after), ..] gaps)
        {
            string more = gaps.Length > 1 ? $", and in {gaps.Length - 1} more places" : "";
            folder.Warn(InvariantText.Of(
                $"The numbering has a gap between {before.Name} and {after.Name}{more}.",
                $"The {slices.Length} slices were spaced evenly, as if none were missing."));
        }

        bool Varies(int place) => Array.Exists(slices, slice => slice.Numbers[place] != slices[0].Numbers[place]);

        bool IsGap((Picture Before, Picture After) pair) =>
            pair.After.Numbers[varying[0]] - pair.Before.Numbers[varying[0]] > 1;
    }

    private static int ByNumbers(Picture a, Picture b) => a.Numbers.AsSpan().SequenceCompareTo(b.Numbers);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private sealed class Picture
    {
        public Picture(string path)
        {
            FullPath = path;
            Name = Path.GetFileName(path);
            string stem = HasPictureExtension(path) ? Path.GetFileNameWithoutExtension(path) : Name;
            Pattern = Digits().Replace(stem, "0").ToUpperInvariant();
            MatchCollection runs = Digits().Matches(stem);
            Numbers = [.. runs.Select(run => BigInteger.Parse(run.Value, CultureInfo.InvariantCulture))];
        }

        public string FullPath { get; }

        public string Name { get; }

        /// <summary>What the names of a series have in common.</summary>
        public string Pattern { get; }

        public BigInteger[] Numbers { get; }
    }
}
