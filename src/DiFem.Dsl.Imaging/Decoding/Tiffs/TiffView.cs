using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>
/// A TIFF file as LibTiff is to see it: a plain little-endian directory for one page, and then the real file's bytes.
/// So LibTiff only decompresses, and never meets the byte orders, predictors and damaged tags on which it fails.
/// </summary>
internal sealed class TiffView : TiffStream
{
    // The sizes in a BigTIFF file.
    private const int HeaderBytes = 16, EntryBytes = 20, FieldBytes = 8;

    private readonly TiffReader reader;
    private readonly byte[] prefix;
    private long position;

    public TiffView(TiffPage page, TiffReader reader)
    {
        this.reader = reader;

        // The blocks' offsets move by the length of the prefix, which does not depend on them.
        int length = Prefix(Entries(page, shift: 0)).Length;
        prefix = Prefix(Entries(page, shift: length));
    }

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        int length = (int)Math.Clamp(Size(clientData) - position, 0, count);
        int fromPrefix = (int)Math.Clamp(prefix.Length - position, 0, length);
        if (fromPrefix > 0)
        {
            Array.Copy(prefix, position, buffer, offset, fromPrefix);
        }

        if (length > fromPrefix)
        {
            reader.Read(position + fromPrefix - prefix.Length, buffer.AsSpan(offset + fromPrefix, length - fromPrefix));
        }

        position += length;
        return length;
    }

    public override long Seek(object clientData, long offset, SeekOrigin origin)
    {
        position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => position + offset,
            _ => Size(clientData) + offset,
        };
        return position;
    }

    public override long Size(object clientData) => prefix.Length + reader.Length;

    public override void Close(object clientData)
    {
    }

    private static List<Entry> Entries(TiffPage page, long shift)
    {
        PlanarConfig planes = page.Planes > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG;
        long[] offsets = Array.ConvertAll(page.Offsets, offset => offset + shift);
        List<Entry> entries =
        [
            new(TiffTag.IMAGEWIDTH, TiffType.LONG, page.Width),
            new(TiffTag.IMAGELENGTH, TiffType.LONG, page.Height),
            new(TiffTag.BITSPERSAMPLE, TiffType.SHORT, page.Samples.Bits),
            new(TiffTag.COMPRESSION, TiffType.SHORT, (long)page.Compression),
            new(TiffTag.SAMPLESPERPIXEL, TiffType.SHORT, page.Model.Channels),
            new(TiffTag.PLANARCONFIG, TiffType.SHORT, (long)planes),
            new(page.IsTiled ? TiffTag.TILELENGTH : TiffTag.ROWSPERSTRIP, TiffType.LONG, page.BlockHeight),
            new(page.IsTiled ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS, TiffType.LONG8, offsets),
            new(page.IsTiled ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS, TiffType.LONG8, page.ByteCounts),
        ];
        if (page.IsTiled)
        {
            entries.Add(new(TiffTag.TILEWIDTH, TiffType.LONG, page.BlockWidth));
        }

        if (page.JpegTables.Length > 0)
        {
            entries.Add(new(TiffTag.JPEGTABLES, TiffType.UNDEFINED, Array.ConvertAll(page.JpegTables, b => (long)b)));
        }

        foreach ((TiffTag tag, long[] values) in page.CodecSettings)
        {
            // LibTiff would ask for the palette, which it has no use for here.
            bool isPalette = tag == TiffTag.PHOTOMETRIC && page.Model.Space == ColourSpace.Palette;
            TiffType type = tag is TiffTag.GROUP3OPTIONS or TiffTag.GROUP4OPTIONS ? TiffType.LONG : TiffType.SHORT;
            entries.Add(new(tag, type, isPalette ? [(long)Photometric.MINISBLACK] : values));
        }

        return [.. entries.OrderBy(entry => entry.Tag)];
    }

    private static byte[] Prefix(List<Entry> entries)
    {
        using MemoryStream stream = new();
        using BinaryWriter writer = new(stream);
        writer.Write("II+\0\b\0\0\0"u8);
        writer.Write((long)HeaderBytes);
        writer.Write((long)entries.Count);

        List<byte> longValues = [];
        long longValuesAt = HeaderBytes + FieldBytes + entries.Count * EntryBytes + FieldBytes;
        foreach (Entry entry in entries)
        {
            byte[] values = entry.ValueBytes();
            writer.Write((ushort)entry.Tag);
            writer.Write((ushort)entry.Type);
            writer.Write(entry.Values.LongLength);
            if (values.Length <= FieldBytes)
            {
                writer.Write(values);
                writer.Write(new byte[FieldBytes - values.Length]);
            }
            else
            {
                writer.Write(longValuesAt + longValues.Count);
                longValues.AddRange(values);
            }
        }

        const long NoNextDirectory = 0;
        writer.Write(NoNextDirectory);
        writer.Write(longValues.ToArray());
        return stream.ToArray();
    }

    private sealed record Entry(TiffTag Tag, TiffType Type, params long[] Values)
    {
        public byte[] ValueBytes()
        {
            int size = TiffReader.SizeOf(Type);
            byte[] bytes = new byte[Values.Length * size];
            for (int k = 0; k < bytes.Length; k++)
            {
                bytes[k] = (byte)(Values[k / size] >> (8 * (k % size)));
            }

            return bytes;
        }
    }
}
