using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>
/// Decodes any range of rows of a TIFF image through LibTiff, touching only the blocks that hold them. A block is a tile, or a
/// strip, which is a tile as wide as the image. The limit on pixels applies to the range, so a larger image can be read in parts.
/// </summary>
internal sealed class TiffDecoder : IDisposable
{
    // What a block may expand to: anything up to a fax page of the largest size, and beyond that a multiple of the file.
    private const long FreeBlockBytes = 1 << 25, BestRatio = 2048;

    private readonly InputFile file;
    private readonly TiffSource source;
    private readonly Tiff tiff;
    private readonly TiffSamples samples;
    private readonly int blockWidth, blockHeight, planes;

    public TiffDecoder(InputFile file)
    {
        (this.file, source) = (file, new(file.Path));
        try
        {
            int page = FindOnlyImage();
            source.Position = 0;
            tiff = Tiff.ClientOpen(file.Path, "r", source, new()) ?? throw Damaged("header");
            if (page > 0 && !tiff.SetDirectory((short)page))
            {
                throw Damaged("header");
            }

            RequireOneSlice();
            samples = new(file, tiff);
            (Width, Height, Orientation) = (Number(TiffTag.IMAGEWIDTH), Number(TiffTag.IMAGELENGTH), Number(TiffTag.ORIENTATION));
            (blockWidth, blockHeight) = tiff.IsTiled()
                ? (Number(TiffTag.TILEWIDTH), Number(TiffTag.TILELENGTH))
                : (Width, (int)Math.Min((uint)Number(TiffTag.ROWSPERSTRIP), (uint)Height));
            planes = Number(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? samples.Model.Channels : 1;
            if (blockWidth is < 1 or > ImageFile.MaxSide || blockHeight is < 1 or > ImageFile.MaxSide)
            {
                throw file.Fault("header", "The size of the strips or tiles is damaged.");
            }
        }
        catch (Exception exception)
        {
            source.Dispose();
            if (ImageFile.IsDamage(exception))
            {
                throw Damaged("header", exception);
            }

            throw;
        }
    }

    /// <summary>The width as stored, before <see cref="Orientation"/>.</summary>
    public int Width { get; }

    public int Height { get; }

    public int Orientation { get; }

    private int BlockSamples => blockWidth * samples.Model.Channels / planes;

    private int LineBytes => (int)PackedSamples.Bytes(BlockSamples, samples.Bits);

    public static GreyImage Decode(InputFile file)
    {
        using TiffDecoder decoder = new(file);
        return decoder.ReadRows(0, decoder.Height).Upright(decoder.Orientation);
    }

    /// <summary>A range of the rows, as stored.</summary>
    public GreyImage ReadRows(int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Height - first);
        file.RequireSize(Width, count);
        long blockBytes = (long)LineBytes * Math.Min(blockHeight, first + count);
        file.RequireData(Width, Height, planes * blockBytes <= Math.Min(Array.MaxLength, FreeBlockBytes + BestRatio * source.Length));

        byte[][] blocks = [.. Enumerable.Range(0, planes).Select(_ => new byte[blockBytes])];
        ushort[] plane = new ushort[BlockSamples], pixels = new ushort[BlockSamples * planes];
        ushort[][] rows = new ushort[count][];
        for (int top = first - first % blockHeight; top < first + count; top += blockHeight)
        {
            int end = Math.Min(top + blockHeight, first + count);
            for (int left = 0; left < Width; left += blockWidth)
            {
                ReadBlocks(left, top, end - top, blocks);
                for (int j = Math.Max(top, first); j < end; j++)
                {
                    Interleave(blocks, (j - top) * LineBytes, plane, pixels, j);
                    ushort[] row = rows[j - first] ??= new ushort[Width];
                    if (!samples.Model.ToGrey(pixels, row.AsSpan(left, Math.Min(blockWidth, Width - left))))
                    {
                        throw file.Fault($"row {j}", "A pixel's colour is not in the palette.");
                    }
                }
            }
        }

        return new(rows, samples.Model.SawTransparency);
    }

    public void Dispose()
    {
        tiff.Dispose();
        source.Dispose();
    }

    private int Number(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private int FindOnlyImage()
    {
        (int Index, TiffDirectory Item)[] images = [.. TiffDirectory.Walk(file, source, strict: true).Select(RequireSoundSize).Index()
            .Where(page => !page.Item.IsAuxiliary).Take(2)];
        return images.Length < 2 ? images.FirstOrDefault().Index : throw Stack();
    }

    // The table of blocks is allocated whole when the file is opened, and each block needs at least a byte of the file.
    private TiffDirectory RequireSoundSize(TiffDirectory image)
    {
        long width = image.Number(TiffTag.IMAGEWIDTH, 0), height = image.Number(TiffTag.IMAGELENGTH, 0);
        if (width is < 1 or > ImageFile.MaxSide || height is < 1 or > ImageFile.MaxSide)
        {
            file.RequireSize(width, height);
        }

        long across = width / Math.Max(1, image.Number(TiffTag.TILEWIDTH, width));
        long down = height / Math.Max(1, image.Number(TiffTag.TILELENGTH, image.Number(TiffTag.ROWSPERSTRIP, height)));
        long channels = image.Number(TiffTag.SAMPLESPERPIXEL, 1);
        file.RequireData(width, height, (double)Math.Max(1, across) * Math.Max(1, down) * channels <= source.Length);
        return image.Number(TiffTag.IMAGEDEPTH, 1) == 1 ? image : throw Stack();
    }

    // ImageJ and tifffile may write a whole stack under a single directory, and say so only in its description.
    private void RequireOneSlice()
    {
        string description = tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "";
        if (description.Contains("\"truncated\": true", StringComparison.Ordinal)
            || (description.StartsWith("ImageJ=", StringComparison.Ordinal)
                && description.Split('\n').Any(line => line.Split('=') is ["images", not "1"])))
        {
            throw Stack();
        }
    }

    private void ReadBlocks(int left, int top, int lines, byte[][] blocks)
    {
        for (short p = 0; p < planes; p++)
        {
            source.Complaint = null;
            try
            {
                int block = tiff.IsTiled() ? tiff.ComputeTile(left, top, 0, p) : tiff.ComputeStrip(top, p), wanted = lines * LineBytes;
                int read = (ulong)tiff.RawStripSize(block) > (ulong)source.Length ? -1
                    : tiff.IsTiled() ? tiff.ReadEncodedTile(block, blocks[p], 0, wanted)
                    : tiff.ReadEncodedStrip(block, blocks[p], 0, wanted);
                if (read != wanted || source.Complaint is not null)
                {
                    throw Damaged($"row {top}");
                }
            }
            catch (Exception exception) when (ImageFile.IsDamage(exception))
            {
                throw Damaged($"row {top}", exception);
            }
        }
    }

    private void Interleave(byte[][] blocks, int offset, ushort[] plane, ushort[] pixels, int row)
    {
        for (int p = 0; p < planes; p++)
        {
            samples.Unpack(blocks[p].AsSpan(offset, LineBytes), planes == 1 ? pixels : plane, row);
            for (int i = 0; i < plane.Length && planes > 1; i++)
            {
                pixels[i * planes + p] = plane[i];
            }
        }
    }

    private InputFormatException Stack() => file.Fault("header", "The file has several pages or slices: it is a 3D stack. Save one slice.");

    private InputFormatException Damaged(string place, Exception? inner = null) => file.Fault(place,
        "The TIFF is truncated, damaged or compressed in a way that cannot be read"
        + ((source.Complaint ?? inner?.Message) is { } detail ? $" ({detail})." : "."), inner);
}
