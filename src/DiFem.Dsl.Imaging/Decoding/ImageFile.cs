using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>Tells the kind of an image from its first bytes, and holds the limits that all kinds share.</summary>
internal static class ImageFile
{
    public const int MaxPixels = 1 << 28, MaxSide = 1 << 20, MaxMebibytes = 1024;

    // Greys, values and bounds together.
    private const int BytesPerPixel = 12;

    public static GreyImage Decode(InputFile file) => Start(file) switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10] => new PngDecoder(file).Decode(),
        [0xFF, 0xD8, 0xFF, ..] => JpegDecoder.Decode(file),
        [(byte)'B', (byte)'M', ..] => new BmpDecoder(file).Decode(),
        _ when IsTiff(file) => TiffDecoder.Decode(file),
        _ => throw file.Fault("byte 0", "This is not the start of a PNG, TIFF, JPEG or BMP image."),
    };

    public static bool IsTiff(InputFile file) => Start(file) switch
    {
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..] => true,
        [(byte)'M', (byte)'M', 0, 43, ..] => throw file.Fault("byte 0", "A big-endian BigTIFF cannot be read. Save it little-endian."),
        _ => false,
    };

    public static void RequireSize(this InputFile file, long width, long height)
    {
        long limit = Math.Min(MaxPixels, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerPixel);
        if (width is < 1 or > MaxSide || height is < 1 or > MaxSide || width * height > limit)
        {
            throw file.Fault("header", FormattableString.Invariant(
                $"The image is {width} × {height} pixels, but the limit is 1 to {MaxSide} on a side and {limit} in all."));
        }
    }

    /// <summary>Refuses a header that promises more than the file could hold, before memory is spent on it.</summary>
    public static void RequireData(this InputFile file, long width, long height, bool enough)
    {
        if (!enough)
        {
            throw file.Fault("header", $"The file is too short for {width} × {height} pixels: it is truncated or damaged.");
        }
    }

    /// <summary>Whether an exception from a decoding library means bad data. They signal it with whatever type comes to hand.</summary>
    public static bool IsDamage(Exception exception) => exception is not (InputFormatException or UnauthorizedAccessException);

    private static byte[] Start(InputFile file)
    {
        byte[] start = new byte[8];
        using FileStream stream = File.OpenRead(file.Path);
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start;
    }
}
