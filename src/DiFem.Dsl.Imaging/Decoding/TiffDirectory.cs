using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>
/// The tags of one image in a TIFF file or an EXIF block that hold a single number. Reading them first shows a stack, a loop or an
/// absurd count before LibTiff, which trusts the file, allocates for it.
/// </summary>
internal sealed class TiffDirectory
{
    private static readonly int[] TypeSizes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

    private readonly Dictionary<TiffTag, long> numbers = [];

    /// <summary>Whether this is a thumbnail or a mask of another image.</summary>
    public bool IsAuxiliary => (Number(TiffTag.SUBFILETYPE, 0) & 5) != 0 || Number(TiffTag.OSUBFILETYPE, 1) == 2;

    public long Number(TiffTag tag, long otherwise) => numbers.GetValueOrDefault(tag, otherwise);

    public static int ExifOrientation(InputFile file, byte[] exif)
    {
        int start = exif.AsSpan().StartsWith("Exif\0\0"u8) ? 6 : 0;
        using MemoryStream stream = new(exif, start, exif.Length - start);
        TiffDirectory? image = stream.Length < 8 ? null : Walk(file, stream, strict: false).FirstOrDefault();
        return (int)(image?.Number(TiffTag.ORIENTATION, 1) ?? 1);
    }

    /// <summary>Each directory in turn. If <paramref name="strict"/>, every tag's data must lie within the stream.</summary>
    public static IEnumerable<TiffDirectory> Walk(InputFile file, Stream stream, bool strict)
    {
        bool bigEndian = stream.ReadByte() == 'M';
        long length = stream.Length;
        int word = Read(2, 2) == 43 ? 8 : 4, countSize = word == 8 ? 8 : 2;
        HashSet<long> seen = [];
        for (long at = Read(word, word); at != 0; at = Read(at, word))
        {
            if (!seen.Add(at) || seen.Count > 1000)
            {
                throw file.Fault($"byte {at}", "The list of images never ends.");
            }

            TiffDirectory directory = new();
            long entries = Read(at, countSize);
            for (at += countSize; entries > 0; entries--, at += 4 + 2 * word)
            {
                (TiffTag tag, long count) = ((TiffTag)Read(at, 2), Read(at + 4, word));
                int size = TypeSizes.ElementAtOrDefault((int)Read(at + 2, 2));
                if (strict && (count > length || (count * size > word && Read(at + 4 + word, word) > length - count * size)))
                {
                    throw file.Fault($"byte {at}", $"Tag {(int)tag} points beyond the end: the file is truncated or damaged.");
                }

                if (count == 1 && size <= word)
                {
                    directory.numbers.TryAdd(tag, Read(at + 4 + word, size));
                }
            }

            yield return directory;
        }

        long Read(long at, int size)
        {
            Span<byte> bytes = stackalloc byte[size];
            stream.Position = at <= length - size ? at : throw file.Fault(
                strict ? $"byte {at}" : "EXIF block", "A directory of tags lies beyond the end: the file is truncated or damaged.");
            stream.ReadExactly(bytes);
            ulong value = 0;
            for (int k = 0; k < size; k++)
            {
                value = value << 8 | bytes[bigEndian ? k : size - 1 - k];
            }

            return (long)Math.Min(value, long.MaxValue);
        }
    }
}
