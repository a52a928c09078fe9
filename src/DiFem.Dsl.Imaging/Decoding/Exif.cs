using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Decoding;

/// <summary>The camera's notes in a JPEG or PNG file, which are laid out as a TIFF file is.</summary>
internal static class Exif
{
    private const int HeaderBytes = 8;

    public static ReadOnlySpan<byte> Signature => "Exif\0\0"u8;

    /// <summary>The orientation code. Damage here does not harm the pixels, so it is only warned of.</summary>
    public static int Orientation(InputFile file, byte[] exif)
    {
        int start = exif.AsSpan().StartsWith(Signature) ? Signature.Length : 0;
        if (exif.Length - start < HeaderBytes)
        {
            return 1;
        }

        using MemoryStream stream = new(exif, start, exif.Length - start);
        try
        {
            TiffReader reader = new(file, stream);
            TiffEntry? entry = reader.Entries(reader.FirstDirectory).FirstOrDefault(e => e.Tag == TiffTag.ORIENTATION);
            return entry is null ? 1 : (int)reader.Numbers(entry).FirstOrDefault(1);
        }
        catch (InputFormatException)
        {
            file.Warn("EXIF block", "It is damaged, so the image is taken as upright. If it is not, save it again.");
            return 1;
        }
    }
}
