using System.Globalization;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>What the first page of a TIFF says of the whole stack.</summary>
/// <param name="Writer">The convention that it follows.</param>
/// <param name="Slices">The number of slices, if it is given.</param>
/// <param name="VoxelSize">The size of a voxel, if it is given.</param>
internal sealed record StackDescription(string Writer, long? Slices, VoxelSize? VoxelSize)
{
    /// <summary>Whether the other slices may follow the first one's pixels, with no directories of their own.</summary>
    public bool MayShareDirectory { get; init; }

    /// <summary>Whether some slice is not the page of the same index.</summary>
    public bool IsShuffled { get; init; }

    /// <summary>Refuses a stack whose pages are anything but slices.</summary>
    public static StackDescription Of(InputFile file, TiffDirectory directory, TiffPage page)
    {
        string text = InputFile.Decode(directory.Bytes(TiffTag.IMAGEDESCRIPTION)).TrimEnd('\0');
        if (ImageJDescription.Read(file, text, directory) is { } imageJ)
        {
            return imageJ;
        }

        StackDescription? found = OmeDescription.Read(file, text, page) ?? TifffileDescription.Read(file, text, page);
        found ??= new("TIFF", Slices: null, VoxelSize: null);
        return found with { VoxelSize = found.VoxelSize ?? TiffResolution.PixelSize(directory) };
    }

    public static void RequireOneVolume(InputFile file, string writer, long channels, long times)
    {
        if (channels <= 1 && times <= 1)
        {
            return;
        }

        string[] extras = [channels > 1 ? $"{channels} channels" : "", times > 1 ? $"{times} time points" : ""];
        string found = string.Join(" and ", extras.Where(extra => extra != ""));
        throw file.Fault("header", InvariantText.Of(
            $"The {writer} description makes this a hyperstack of {found}. Save one channel at one time.",
            $"If those are really slices, say so in ImageJ's Image > Properties, or give tifffile the axes ZYX."));
    }

    /// <summary>A count that the description may leave out, but not garble.</summary>
    public static long? Count(InputFile file, string name, string? text)
    {
        if (text is null)
        {
            return null;
        }

        return long.TryParse(text, CultureInfo.InvariantCulture, out long count) && count >= 0
            ? count
            : throw file.Fault("header", $"The description gives {name} as {InputFile.Quote(text)}, not a count.");
    }

    /// <summary>A length, which is NaN if it is garbled.</summary>
    public static double? Length(string? text)
    {
        if (text is null)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double length);
        return isNumber ? length : double.NaN;
    }
}
