using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using BitMiracle.LibJpeg.Classic;
using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Tests;

/// <summary>Samples given by column, row from the top and channel, which can be written in each format.</summary>
internal sealed record Picture(int Width, int Height, Func<int, int, int, int> Sample, int Bits = 8, int Channels = 1)
{
    // The pass of each pixel in a block of 8 × 8, as the PNG specification draws it.
    private static readonly string[] Adam7 =
        ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];

    private IEnumerable<int> Columns => Enumerable.Range(0, Width);

    private IEnumerable<int> Rows => Enumerable.Range(0, Height);

    public static Picture Grey(int width, int height, Func<int, int, int> sample, int bits = 8) =>
        new(width, height, (i, j, _) => sample(i, j), bits);

    public static byte[] PngChunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return [.. BigEndian(data.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))];
    }

    public static byte[] Exif(int orientation) =>
        [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, (byte)orientation, 0, 0, 0, 0, 0, 0];

    public byte[] Png(int colourType = 0, bool interlaced = false, params byte[][] chunks)
    {
        using MemoryStream packed = new();
        using (ZLibStream stream = new(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            foreach (char pass in interlaced ? "1234567" : "-")
            {
                byte[][] lines = [.. Rows
                    .Select(j => Pack(j, Columns.Where(i => !interlaced || Adam7[j % 8][i % 8] == pass)))
                    .Where(line => line.Length > 0)];
                for (int j = 0; j < lines.Length; j++)
                {
                    stream.Write(Filtered(j % 5, lines[j], j > 0 ? lines[j - 1] : new byte[lines[j].Length]));
                }
            }
        }

        byte interlace = interlaced ? (byte)1 : (byte)0;
        byte[] header = [.. BigEndian(Width), .. BigEndian(Height), (byte)Bits, (byte)colourType, 0, 0, interlace];
        return
        [
            0x89, .. "PNG\r\n\x1A\n"u8, .. PngChunk("IHDR", header), .. chunks.SelectMany(chunk => chunk),
            .. packed.ToArray().Chunk(200).SelectMany(part => PngChunk("IDAT", part)), .. PngChunk("IEND", []),
        ];
    }

    /// <summary>A bitmap whose palette, if any, runs from white down to black. Channels are blue, green, red.</summary>
    public byte[] Bmp(bool topDown = false, byte[]? runs = null)
    {
        int colours = Channels == 1 ? 1 << Bits : 0;
        int[] header =
        [
            0, 0, 54 + 4 * colours, 40, Width, topDown ? -Height : Height, 1 | Bits * Channels << 16,
            runs is null ? 0 : 8 / Bits, 0, 0, 0, 0, 0,
            .. Enumerable.Range(0, colours).Select(k => 0x010101 * (255 - 255 * k / (colours - 1))),
        ];
        IEnumerable<byte[]> lines = Rows.Select(j => Pack(topDown ? j : Height - 1 - j, Columns));
        IEnumerable<byte> pixels = runs ?? lines.SelectMany(line => line.Concat(new byte[-line.Length & 3]));
        return [.. "BM"u8, .. header.SelectMany(BitConverter.GetBytes), .. pixels];
    }

    public byte[] Jpeg(bool progressive = false, int orientation = 1)
    {
        using MemoryStream stream = new();
        jpeg_compress_struct jpeg = new() { Image_width = Width, Image_height = Height, Input_components = Channels };
        jpeg.In_color_space = Channels == 1 ? J_COLOR_SPACE.JCS_GRAYSCALE : J_COLOR_SPACE.JCS_RGB;
        jpeg.jpeg_stdio_dest(stream);
        jpeg.jpeg_set_defaults();
        jpeg.jpeg_set_quality(100, force_baseline: true);
        if (progressive)
        {
            jpeg.jpeg_simple_progression();
        }

        jpeg.jpeg_start_compress(write_all_tables: true);
        jpeg.jpeg_write_marker((int)JPEG_MARKER.APP1, [.. "Exif\0\0"u8, .. Exif(orientation)]);
        jpeg.jpeg_write_scanlines([.. Rows.Select(j => Pack(j, Columns))], Height);
        jpeg.jpeg_finish_compress();
        return stream.ToArray();
    }

    /// <summary>A TIFF in strips of four rows, or in tiles if the tags give their width.</summary>
    public byte[] Tif(string mode = "w", int pages = 1, params (TiffTag Tag, object Value)[] tags)
    {
        using MemoryStream stream = new();
        using (Tiff tiff = Tiff.ClientOpen("test", mode, stream, new()))
        {
            (TiffTag, object)[] usual =
            [
                (TiffTag.IMAGEWIDTH, Width), (TiffTag.IMAGELENGTH, Height), (TiffTag.BITSPERSAMPLE, Bits),
                (TiffTag.SAMPLESPERPIXEL, Channels), (TiffTag.PLANARCONFIG, PlanarConfig.CONTIG),
                (TiffTag.PHOTOMETRIC, Channels == 1 ? Photometric.MINISBLACK : Photometric.RGB),
                tags.Any(tag => tag.Tag == TiffTag.TILEWIDTH) ? (TiffTag.TILELENGTH, 16) : (TiffTag.ROWSPERSTRIP, 4),
            ];
            for (int page = 0; page < pages; page++)
            {
                Array.ForEach([.. usual, .. tags], tag => tiff.SetField(tag.Item1, tag.Item2));
                WriteBlocks(tiff);
                tiff.WriteDirectory();
            }
        }

        return stream.ToArray();
    }

    private static byte[] BigEndian(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));

    private void WriteBlocks(Tiff tiff)
    {
        bool planar = tiff.GetField(TiffTag.PLANARCONFIG)[0].ToInt() == (int)PlanarConfig.SEPARATE;
        bool tiled = tiff.IsTiled();
        int width = tiled ? 16 : Width, height = tiled ? 16 : 4;
        int block = 0;
        IEnumerable<Picture> planes = Enumerable.Range(0, Channels)
            .Select(c => Grey(Width, Height, (i, j) => Sample(i, j, c), Bits));
        foreach (Picture plane in planar ? planes : [this])
        {
            for (int top = 0; top < Height; top += height)
            {
                for (int left = 0; left < Width; left += width, block++)
                {
                    byte[] bytes = [.. Enumerable.Range(top, tiled ? height : Math.Min(height, Height - top))
                        .SelectMany(j => plane.Pack(j, Enumerable.Range(left, width)))];
                    bytes = Bits == 16 ? [.. bytes.Chunk(2).SelectMany(pair => pair.Reverse())] : bytes;
                    int written = tiled
                        ? tiff.WriteEncodedTile(block, bytes, bytes.Length)
                        : tiff.WriteEncodedStrip(block, bytes, bytes.Length);
                    Assert.Equal(bytes.Length, written);
                }
            }
        }
    }

    private byte[] Pack(int row, IEnumerable<int> columns)
    {
        int[] samples = [.. columns.SelectMany(i => Enumerable.Range(0, Channels), (i, c) => Sample(i, row, c))];
        return Bits == 16
            ? [.. samples.SelectMany(sample => BigEndian(sample)[2..])]
            : [.. samples.Chunk(8 / Bits).Select(PackByte)];

        byte PackByte(int[] group) => (byte)group.Select((sample, k) => sample << (8 - Bits * (k + 1))).Sum();
    }

    private byte[] Filtered(int filter, byte[] line, byte[] above)
    {
        int step = Math.Max(1, Bits * Channels / 8);
        return [(byte)filter, .. line.Select((value, k) =>
        {
            int a = k < step ? 0 : line[k - step], b = above[k], c = k < step ? 0 : above[k - step];
            int paeth = new[] { a, b, c }.MinBy(guess => Math.Abs(a + b - c - guess));
            int[] predictions = [0, a, b, (a + b) / 2, paeth];
            return (byte)(value - predictions[filter]);
        })];
    }
}
