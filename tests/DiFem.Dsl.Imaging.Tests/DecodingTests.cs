using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Tests;

public sealed class DecodingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0, 2, 1)]
    [InlineData(0, 8, 1)]
    [InlineData(0, 16, 1)]
    [InlineData(2, 8, 3)]
    [InlineData(2, 16, 3)]
    [InlineData(4, 16, 2)]
    [InlineData(6, 8, 4)]
    public void Png_is_read_at_full_depth(int colourType, int bits, int channels)
    {
        Picture picture = Noise(bits, channels);
        AssertGreys(picture, picture.Png(colourType));
        AssertGreys(picture, picture.Png(colourType, interlaced: true));
        Picture narrow = picture with { Width = 1, Height = 2 };
        AssertGreys(narrow, narrow.Png(colourType, interlaced: true));
    }

    [Fact]
    public void A_png_palette_and_its_transparency_are_applied()
    {
        byte[] palette = Picture.PngChunk("PLTE", [0, 0, 0, 0, 255, 0, 0, 0, 0]);
        byte[] png = Picture.Grey(3, 1, (i, _) => i, bits: 4).Png(3, false, palette, Picture.PngChunk("tRNS", [0]));
        Assert.Equal([65535, 38469, 0], Decode(png)[0]);
    }

    // Every PNG file ends with these bytes.
    [Fact]
    public void The_checksum_is_the_standard_one() =>
        Assert.Equal([0xAE, 0x42, 0x60, 0x82], Picture.PngChunk("IEND", [])[^4..]);

    [Theory]
    [InlineData("wl", 1, 1, Compression.CCITTFAX4)]
    [InlineData("wl", 8, 1, Compression.PACKBITS)]
    [InlineData("wb", 16, 1, Compression.NONE)]
    [InlineData("wb", 16, 3, Compression.LZW)]
    [InlineData("w8", 16, 1, Compression.ADOBE_DEFLATE)]
    public void Tiff_is_read_in_strips_tiles_and_planes(string mode, int bits, int channels, Compression compression)
    {
        Picture picture = Noise(bits, channels);
        (TiffTag, object) packed = (TiffTag.COMPRESSION, compression), tiled = (TiffTag.TILEWIDTH, 16);
        AssertGreys(picture, picture.Tif(mode, 1, packed));
        AssertGreys(picture, picture.Tif(mode, 1, packed, tiled));
        AssertGreys(picture, picture.Tif(mode, 1, packed, (TiffTag.PLANARCONFIG, PlanarConfig.SEPARATE)));
    }

    [Theory]
    [InlineData("u1", 2)]
    [InlineData("i1", 1)]
    [InlineData("u2", 2)]
    [InlineData("i2", 2)]
    [InlineData("u4", 2)]
    [InlineData("i4", 1)]
    [InlineData("u8", 1)]
    [InlineData("i8", 2)]
    [InlineData("f2", 3)]
    [InlineData("f4", 2)]
    [InlineData("f4", 3)]
    [InlineData("f8", 3)]
    public void Tiff_numbers_survive_any_byte_order_compression_and_predictor(string type, int predictor)
    {
        double scale = type switch
        {
            "u4" => 4e7,
            "u8" or "i8" => 1e15,
            ['f', _] => 0.125,
            _ => 1,
        };
        int offset = type[0] == 'u' ? 0 : -50;
        NumberTiff plain = new(21, 19, (i, j, c) => scale * ((i * i + 31 * j + 7 * c) % 101 + offset), type);
        foreach (int compression in (int[])[NumberTiff.Deflate, NumberTiff.Zstandard, NumberTiff.PackBits])
        {
            // PackBits has no predictor.
            int used = compression == NumberTiff.PackBits ? 1 : predictor;
            NumberTiff packed = plain with { Compression = compression, Predictor = used };
            AssertSamples(packed);
            AssertSamples(packed with { IsBigEndian = true, Channels = 3 });
            AssertSamples(packed with { IsBigEndian = true, IsTiled = true });
        }
    }

    [Fact]
    public void A_jpeg_in_a_tiff_is_read_in_colour()
    {
        Picture picture = new(21, 19, (i, j, c) => 40 + 60 * c + i + j, Channels: 3);
        byte[] tif = picture.Tif(
            "w", 1, (TiffTag.COMPRESSION, Compression.JPEG), (TiffTag.PHOTOMETRIC, Photometric.YCBCR),
            (TiffTag.JPEGCOLORMODE, JpegColorMode.RGB), (TiffTag.JPEGQUALITY, 100), (TiffTag.TILEWIDTH, 16));
        AssertGreys(picture, tif, tolerance: 2.5 * 257);
    }

    [Fact]
    public void White_may_be_zero() =>
        AssertGreys(Inverse(Noise(16)), Noise(16).Tif("w", 1, (TiffTag.PHOTOMETRIC, Photometric.MINISWHITE)));

    [Fact]
    public void A_range_of_rows_is_read_without_the_others()
    {
        byte[] tif = Noise(8).Tif("w", 1, (TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE));
        double[][] whole = Decode(tif);
        tif.AsSpan(8, 20).Clear();

        InputFile file = new(folder.Write("first strip lost", tif));
        TiffPage page = TiffPage.Only(file);
        Assert.Equal(whole[6..17], Rows(new(new TiffDecoder(file, page, 6, 11), 0)));
        Assert.Throws<InputFormatException>(() => new GreyImage(new TiffDecoder(file, page, 3, 2), 0));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    [InlineData(8, false)]
    public void Bmp_is_read_through_its_palette(int bits, bool topDown) =>
        AssertGreys(Inverse(Noise(bits)), Noise(bits).Bmp(topDown));

    [Fact]
    public void Bmp_colour_is_blue_first() =>
        AssertGreys(Noise(8, 3) with { Sample = (i, j, c) => Noise(8, 3).Sample(i, j, 2 - c) }, Noise(8, 3).Bmp());

    [Theory]
    [InlineData(8, new byte[] { 0, 3, 1, 2, 3, 0, 1, 9, 0, 0, 0, 2, 1, 0, 3, 7, 0, 1 })]
    [InlineData(4, new byte[] { 0, 3, 0x12, 0x30, 1, 0x90, 0, 0, 0, 2, 1, 0, 3, 0x77, 0, 1 })]
    public void Bmp_runs_are_expanded(int bits, byte[] runs)
    {
        int[][] rows = [[0, 7, 7, 7], [1, 2, 3, 9]];
        Picture picture = Picture.Grey(4, 2, (i, j) => rows[j][i], bits);
        AssertGreys(Inverse(picture), picture.Bmp(runs: runs));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void Jpeg_is_read_to_within_its_rounding(int channels, bool progressive) =>
        AssertGreys(Noise(8, channels), Noise(8, channels).Jpeg(progressive), tolerance: 2.5 * 257);

    // The stored image is "ab" over "cd" over "ef". Each code names the sides on which its first row and column belong.
    [Theory]
    [InlineData(1, "ab cd ef")]
    [InlineData(2, "ba dc fe")]
    [InlineData(3, "fe dc ba")]
    [InlineData(4, "ef cd ab")]
    [InlineData(5, "ace bdf")]
    [InlineData(6, "eca fdb")]
    [InlineData(7, "fdb eca")]
    [InlineData(8, "bdf ace")]
    public void Orientation_is_applied(int code, string upright)
    {
        Picture picture = Picture.Grey(2, 3, (i, j) => 20 + 40 * (i + 2 * j));
        byte[][] files =
        [
            picture.Tif("w", 1, (TiffTag.ORIENTATION, code)), picture.Jpeg(orientation: code),
            picture.Png(0, false, Picture.PngChunk("eXIf", Picture.Exif(code))),
        ];
        Assert.All(files, file => Assert.Equal(upright.Split(' '), Decode(file).Select(Letters)));

        static string Letters(double[] row) => string.Concat(row.Select(grey => (char)('a' + (int)grey / 257 / 40)));
    }

    internal static Picture Noise(int bits, int channels = 1)
    {
        return new(21, 19, (i, j, c) => (int)(Hash(i * i + 31 * j + 977 * c + i * j) >> (32 - bits)), bits, channels);

        static uint Hash(int seed) => (uint)(seed * 2654435761);
    }

    internal static GreyImage Open(string path) => new(ImageFile.Open(new(path)), laterBytesPerPixel: 0);

    internal static double[][] Greys(string path) => Rows(Open(path));

    private static double[][] Rows(GreyImage image)
    {
        double[][] rows = new double[image.Height][];
        for (int j = 0; j < rows.Length; j++)
        {
            rows[j] = new double[image.Width];
            image.CopyRow(j, rows[j]);
        }

        return rows;
    }

    private static Picture Inverse(Picture picture) =>
        picture with { Sample = (i, j, c) => (1 << picture.Bits) - 1 - picture.Sample(i, j, c) };

    private double[][] Decode(byte[] bytes) => Greys(folder.Write("image", bytes));

    private void AssertSamples(NumberTiff tiff)
    {
        int seen = 0;
        ImageFile.Open(new(folder.Write("image", tiff.Bytes()))).Decode((j, left, _, samples) =>
        {
            for (int k = 0; k < samples.Length; k++)
            {
                Assert.True(tiff.Sample(left + k / tiff.Channels, j, k % tiff.Channels) == samples[k]);
            }

            seen += samples.Length;
        });
        Assert.Equal(tiff.Width * tiff.Height * tiff.Channels, seen);
    }

    private void AssertGreys(Picture picture, byte[] bytes, double tolerance = 1)
    {
        double[][] rows = Decode(bytes);
        Assert.Equal((picture.Width, picture.Height), (rows[0].Length, rows.Length));
        double max = (1 << picture.Bits) - 1;
        for (int pixel = 0; pixel < picture.Width * picture.Height; pixel++)
        {
            (int j, int i) = Math.DivRem(pixel, picture.Width);
            double[] c = [.. Enumerable.Range(0, picture.Channels).Select(k => picture.Sample(i, j, k) / max)];
            double luma = c.Length < 3 ? c[0] : 0.299 * c[0] + 0.587 * c[1] + 0.114 * c[2];
            double alpha = c.Length % 2 == 0 ? c[^1] : 1;
            Assert.Equal(65535 * (alpha * luma + 1 - alpha), rows[j][i], tolerance);
        }
    }
}
