using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>The tags of one image. Values are read on demand, so damage to an unused tag is harmless.</summary>
internal sealed class TiffDirectory
{
    private const int ThumbnailOrMask = (int)(FileType.REDUCEDIMAGE | FileType.MASK);

    private readonly Dictionary<TiffTag, TiffEntry> entries = [];

    public TiffDirectory(TiffReader reader, IEnumerable<TiffEntry> entries)
    {
        Reader = reader;
        foreach (TiffEntry entry in entries)
        {
            this.entries.TryAdd(entry.Tag, entry);
        }
    }

    public TiffReader Reader { get; }

    /// <summary>Whether this is a thumbnail or a mask of another image.</summary>
    public bool IsAuxiliary =>
        (Number(TiffTag.SUBFILETYPE, 0) & ThumbnailOrMask) != 0
        || Number(TiffTag.OSUBFILETYPE, 0) == (int)OFileType.REDUCEDIMAGE;

    public bool Has(TiffTag tag) => entries.ContainsKey(tag);

    /// <summary>The tag's first value, or <see cref="int.MaxValue"/> if it is larger than that.</summary>
    public int Number(TiffTag tag, int otherwise) => int.CreateSaturating(Numbers(tag).FirstOrDefault(otherwise));

    public long[] Numbers(TiffTag tag) => entries.TryGetValue(tag, out TiffEntry? entry) ? Reader.Numbers(entry) : [];

    /// <summary>The value of a tag that holds one numerator and one denominator, if it has one.</summary>
    public double? Fraction(TiffTag tag)
    {
        if (entries.GetValueOrDefault(tag) is not { Count: 1, Size: 8 } entry || entry.ValuesAt > Reader.Length - 8)
        {
            return null;
        }

        long[] parts = Reader.Numbers(entry with { Count = 2, Size = 4 });
        return parts[1] == 0 ? null : (double)parts[0] / parts[1];
    }

    public byte[] Bytes(TiffTag tag) => entries.TryGetValue(tag, out TiffEntry? entry) ? Reader.Bytes(entry) : [];
}
