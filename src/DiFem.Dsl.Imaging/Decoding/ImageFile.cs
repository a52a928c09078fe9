using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Decoding;

/// <summary>Tells the kind of an image from its first bytes, and holds the limits that all kinds share.</summary>
internal static class ImageFile
{
    public const int MaxPixels = 1 << 28, MaxSide = 1 << 20;

    private const int MaxMebibytes = 1024;

    /// <summary>Reads the header. Without <paramref name="needsColour"/>, a decoder may give the luma alone.</summary>
    public static ImageDecoder Open(InputFile file, bool needsColour = false) =>
        Opener(file, needsColour)?.Invoke()
        ?? throw file.Fault("byte 0", "This is not the start of a PNG, TIFF, JPEG or BMP image.");

    public static bool IsImage(InputFile file) => Opener(file, needsColour: false) is not null;

    public static bool IsTiff(InputFile file) =>
        Start(file) is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static byte[] ReadAll(InputFile file) => file.ReadBytes(MaxMebibytes);

    public static void RequireSize(this InputFile file, long width, long height, long maxPixels = MaxPixels)
    {
        if (width is < 1 or > MaxSide || height is < 1 or > MaxSide || width * height > maxPixels)
        {
            throw file.Fault("header", InvariantText.Of(
                $"The image is {width} × {height} pixels,",
                $"but the limit is 1 to {MaxSide} on a side and {MaxPixels} in all."));
        }
    }

    /// <summary>Refuses a header that promises more than the file could hold, before memory is spent on it.</summary>
    public static void RequireData(this InputFile file, long width, long height, bool enough)
    {
        if (!enough)
        {
            string cause = $"The file is too short for {width} × {height} pixels: it is truncated or damaged.";
            throw file.Fault("header", cause);
        }
    }

    /// <summary>Runs a read. Other threads can take the memory that was free when the read was admitted.</summary>
    public static T WithinMemory<T>(this InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw file.Fault("The image does not fit in memory. Use a smaller file, or give the process more memory.");
        }
    }

    /// <summary>Whether a decoding library's exception means bad data. They throw whatever comes to hand.</summary>
    public static bool IsDamage(Exception exception) =>
        exception is not (InputFormatException or UnauthorizedAccessException or OutOfMemoryException);

    /// <summary>The first bytes, which are enough to tell any format.</summary>
    public static byte[] Start(InputFile file)
    {
        byte[] start = new byte[8];
        using FileStream stream = File.OpenRead(file.Path);
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start;
    }

    private static Func<ImageDecoder>? Opener(InputFile file, bool needsColour) => Start(file) switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10] => () => new PngDecoder(file),
        [0xFF, 0xD8, 0xFF, ..] => () => new JpegDecoder(file, needsColour),
        [(byte)'B', (byte)'M', ..] => () => new BmpDecoder(file),
        _ when IsTiff(file) => () => new TiffDecoder(file, TiffPage.Only(file)),
        _ => null,
    };
}
