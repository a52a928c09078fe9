using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>A tag with <paramref name="Count"/> values of <paramref name="Size"/> bytes each.</summary>
internal sealed record TiffEntry(TiffTag Tag, long Count, int Size, long ValuesAt);

/// <summary>Reads the structure of a TIFF or BigTIFF file in either byte order, trusting no offset or count.</summary>
internal sealed class TiffReader
{
    private const int BigTiffVersion = 43;

    private static readonly int[] TypeSizes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

    private readonly InputFile file;
    private readonly Stream stream;
    private readonly int offsetSize, entryCountSize;

    public TiffReader(InputFile file, Stream stream)
    {
        this.file = file;
        this.stream = stream;
        Length = stream.Length;
        IsBigEndian = Number(0, 1) == 'M';
        bool isBigTiff = Number(2, 2) == BigTiffVersion;
        offsetSize = isBigTiff ? 8 : 4;
        entryCountSize = isBigTiff ? 8 : 2;
    }

    public long Length { get; }

    public bool IsBigEndian { get; }

    public long FirstDirectory => Number(offsetSize, offsetSize);

    private int EntrySize => 4 + 2 * offsetSize;

    /// <summary>The bytes in a value of a type, or 0 if the type is unknown.</summary>
    public static int SizeOf(TiffType type) => TypeSizes.ElementAtOrDefault((int)type);

    /// <summary>The directories of the file's images, in turn.</summary>
    public IEnumerable<TiffDirectory> Directories()
    {
        HashSet<long> seen = [];
        long at = FirstDirectory;
        while (at != 0)
        {
            if (!seen.Add(at))
            {
                throw file.Fault($"byte {at}", "The list of images never ends.");
            }

            yield return new(this, Entries(at));
            long entries = Number(at, entryCountSize);
            at = Number(at + entryCountSize + entries * EntrySize, offsetSize);
        }
    }

    public IEnumerable<TiffEntry> Entries(long directoryAt)
    {
        long entries = Number(directoryAt, entryCountSize);
        for (long k = 0; k < entries; k++)
        {
            long at = directoryAt + entryCountSize + k * EntrySize;
            int size = SizeOf((TiffType)Number(at + 2, 2));
            long count = Number(at + 4, offsetSize);
            long fieldAt = at + 4 + offsetSize;
            bool fitsInField = (double)count * size <= offsetSize;
            yield return new((TiffTag)Number(at, 2), count, size, fitsInField ? fieldAt : Number(fieldAt, offsetSize));
        }
    }

    public byte[] Bytes(TiffEntry entry)
    {
        double length = (double)entry.Count * entry.Size;
        if (length > Math.Min(Length - entry.ValuesAt, Array.MaxLength))
        {
            string cause = $"Tag {(int)entry.Tag} points beyond the end: the file is truncated or damaged.";
            throw file.Fault($"byte {entry.ValuesAt}", cause);
        }

        byte[] bytes = new byte[(int)length];
        Read(entry.ValuesAt, bytes);
        return bytes;
    }

    public long[] Numbers(TiffEntry entry)
    {
        byte[] bytes = Bytes(entry);
        long[] numbers = new long[bytes.Length / Math.Max(1, entry.Size)];
        for (int k = 0; k < numbers.Length; k++)
        {
            numbers[k] = ToNumber(bytes.AsSpan(k * entry.Size, entry.Size));
        }

        return numbers;
    }

    public void Read(long at, Span<byte> bytes)
    {
        if (at < 0 || at > Length - bytes.Length)
        {
            throw file.Fault($"byte {at}", "The file ends too soon: it is truncated or damaged.");
        }

        stream.Position = at;
        stream.ReadExactly(bytes);
    }

    private long Number(long at, int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        Read(at, bytes);
        return ToNumber(bytes);
    }

    private long ToNumber(ReadOnlySpan<byte> bytes)
    {
        ulong value = 0;
        for (int k = 0; k < bytes.Length; k++)
        {
            value = (value << 8) | bytes[IsBigEndian ? k : bytes.Length - 1 - k];
        }

        return long.CreateSaturating(value);
    }
}
