using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>
/// Decodes a range of the rows of a TIFF page as an image of its own, touching only the blocks that hold them. The
/// limit on pixels applies to the range, so a larger page can be read in parts.
/// </summary>
internal sealed class TiffDecoder : ImageDecoder
{
    // What a block may expand to: anything up to a fax page of the largest size, and beyond that a multiple of the
    // file. Zstandard packs a uniform image furthest, at 128 KiB in four bytes.
    private const long FreeBlockBytes = 1 << 25, BestRatio = 2048, BestZstandardRatio = 1 << 15;

    private readonly TiffPage page;
    private readonly int firstRow, linesAtOnce;
    private readonly long bufferBytes, packedBytes;

    public TiffDecoder(InputFile file, TiffPage page)
        : this(file, page, 0, page.Height)
    {
    }

    public TiffDecoder(InputFile file, TiffPage page, int firstRow, int rows)
        : base(file)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstRow);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, page.Height - firstRow);
        file.RequireSize(page.Width, rows);
        this.page = page;
        this.firstRow = firstRow;
        Width = page.Width;
        Height = rows;
        Orientation = page.Orientation;
        IsLossy = page.IsLossy;

        long fileLength = page.FileLength;
        bool isCompressed = page.Compression != Compression.NONE;
        linesAtOnce = isCompressed ? page.BlockHeight : 1;
        bufferBytes = (long)page.LineBytes * Math.Min(linesAtOnce, firstRow + rows);
        packedBytes = isCompressed ? Math.Min(fileLength, page.ByteCounts.Max()) : 0;

        bool isZstandard = page.Compression is TiffBlocks.Zstandard or TiffBlocks.OldZstandard;
        long mostBytes = FreeBlockBytes + (isZstandard ? BestZstandardRatio : BestRatio) * fileLength;
        bool isPlausible = isCompressed
            ? page.Planes * bufferBytes <= mostBytes
            : (long)page.LineBytes * page.Height <= fileLength;
        file.RequireData(page.Width, page.Height, isPlausible);
        if (bufferBytes > Array.MaxLength)
        {
            throw file.Fault("header", "A strip or tile is past the limit of 2 GiB. Save the image in smaller ones.");
        }
    }

    public override ColourModel Model => page.Model;

    public override double WorkingBytes => page.Planes * bufferBytes + packedBytes;

    public override void Decode(PixelSink sink)
    {
        using TiffBlocks blocks = new(File, page);
        byte[][] planes = [.. Enumerable.Range(0, page.Planes).Select(_ => new byte[bufferBytes])];
        int widest = Math.Min(page.BlockWidth, Width);
        double[] pixels = new double[widest * Model.Channels];
        double[] channel = new double[page.Planes > 1 ? widest : 0];
        int endRow = firstRow + Height;
        for (int top = firstRow - firstRow % linesAtOnce; top < endRow; top += linesAtOnce)
        {
            int bottom = Math.Min(top + linesAtOnce, endRow);
            for (int left = 0; left < Width; left += page.BlockWidth)
            {
                for (int p = 0; p < planes.Length; p++)
                {
                    blocks.Read(page.BlockAt(left, top, p), top, planes[p], (bottom - top) * page.LineBytes);
                }

                // What pads a tile beyond the image's edge may be anything, and is left out.
                Span<double> samples = pixels.AsSpan(0, Math.Min(page.BlockWidth, Width - left) * Model.Channels);
                for (int j = Math.Max(top, firstRow); j < bottom; j++)
                {
                    Interleave(planes, j - top, channel, samples);
                    sink(j - firstRow, left, 1, samples);
                }
            }
        }
    }

    private void Interleave(byte[][] planes, int line, double[] channel, Span<double> samples)
    {
        int lineBytes = page.LineBytes;
        if (planes.Length == 1)
        {
            page.Samples.Unpack(planes[0].AsSpan(line * lineBytes, lineBytes), Model.Channels, samples);
            return;
        }

        for (int p = 0; p < planes.Length; p++)
        {
            page.Samples.Unpack(planes[p].AsSpan(line * lineBytes, lineBytes), 1, channel);
            for (int i = 0; i < samples.Length / planes.Length; i++)
            {
                samples[i * planes.Length + p] = channel[i];
            }
        }
    }
}
