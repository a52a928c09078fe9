using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using ZstdSharp;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>Reads and decompresses the strips or tiles of a TIFF image.</summary>
internal sealed class TiffBlocks : IDisposable
{
    public const Compression Zstandard = (Compression)50000, OldZstandard = (Compression)34926;

    private readonly InputFile file;
    private readonly TiffPage page;
    private readonly FileStream stream;
    private readonly TiffReader reader;
    private LibTiffCodec? codec;
    private byte[] packed = [];

    public TiffBlocks(InputFile file, TiffPage page)
    {
        this.file = file;
        this.page = page;
        stream = File.OpenRead(file.Path);
        reader = new(file, stream);
    }

    /// <summary>
    /// Fills <paramref name="length"/> bytes with a block's lines from that of the image's row <paramref name="top"/>.
    /// A compressed block can be read only from its first line.
    /// </summary>
    public void Read(int block, int top, byte[] lines, int length)
    {
        try
        {
            if (page.Offsets[block] == 0)
            {
                throw new InvalidDataException("a strip or tile was never written");
            }

            switch (page.Compression)
            {
                case Compression.NONE:
                    long skipped = (long)(top % page.BlockHeight) * page.LineBytes;
                    ReadStored(page.Offsets[block] + skipped, lines, length);
                    break;
                case Compression.DEFLATE or Compression.ADOBE_DEFLATE:
                    Expand(new ZLibStream(Packed(block), CompressionMode.Decompress), lines, length);
                    break;
                case Zstandard or OldZstandard:
                    Expand(new DecompressionStream(Packed(block)), lines, length);
                    break;
                default:
                    RequireWithinFile(block);
                    codec ??= new(page, reader);
                    codec.Read(block, lines, length);
                    break;
            }
        }
        catch (Exception exception) when (ImageFile.IsDamage(exception))
        {
            string cause = InvariantText.Of(
                $"The TIFF is truncated, damaged or compressed in a way that cannot be read ({exception.Message}).",
                $"If other programs open it, save it again with Deflate, LZW or no compression.");
            throw file.Fault($"row {top}", cause, exception);
        }
    }

    public void Dispose()
    {
        codec?.Dispose();
        stream.Dispose();
    }

    private static void Expand(Stream decompressor, byte[] lines, int length)
    {
        using (decompressor)
        {
            decompressor.ReadExactly(lines, 0, length);

            // A checksum follows the last byte, and is checked only on the way to the next.
            decompressor.ReadByte();
        }
    }

    private MemoryStream Packed(int block)
    {
        RequireWithinFile(block);
        int length = (int)page.ByteCounts[block];
        if (packed.Length < length)
        {
            packed = new byte[length];
        }

        ReadStored(page.Offsets[block], packed, length);
        return new(packed, 0, length);
    }

    private void RequireWithinFile(int block)
    {
        long room = Math.Min(Array.MaxLength, reader.Length - page.Offsets[block]);
        if (page.ByteCounts[block] < 1 || page.ByteCounts[block] > room)
        {
            throw new InvalidDataException("a strip or tile lies beyond the end of the file");
        }
    }

    private void ReadStored(long at, byte[] bytes, int length)
    {
        reader.Read(at, bytes.AsSpan(0, length));
        if (page.CodecSettings.GetValueOrDefault(TiffTag.FILLORDER) is [(long)FillOrder.LSB2MSB])
        {
            Tiff.ReverseBits(bytes, length);
        }
    }
}
