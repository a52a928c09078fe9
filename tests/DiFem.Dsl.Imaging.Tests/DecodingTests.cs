using BitMiracle.LibTiff.Classic;
using DiFem.Imaging.Decoding;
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
        AssertGreys(picture with { Width = 1, Height = 2 }, (picture with { Width = 1, Height = 2 }).Png(colourType, interlaced: true));
    }

    [Fact]
    public void A_png_palette_and_its_transparency_are_applied()
    {
        byte[] png = Picture.Grey(3, 1, (i, _) => i, bits: 4)
            .Png(3, false, Picture.PngChunk("PLTE", [0, 0, 0, 0, 255, 0, 0, 0, 0]), Picture.PngChunk("tRNS", [0]));
        Assert.Equal([65535, 38469, 0], Decode(png).Rows[0]);
    }

    [Fact]
    public void The_checksum_is_the_standard_one() => Assert.Equal(0xCBF43926, PngChunks.Crc("123456789"u8));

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

    [Fact]
    public void White_may_be_zero() =>
        AssertGreys(Inverse(Noise(16)), Noise(16).Tif("w", 1, (TiffTag.PHOTOMETRIC, Photometric.MINISWHITE)));

    [Fact]
    public void A_range_of_rows_is_read_without_the_others()
    {
        byte[] tif = Noise(8).Tif("w", 1, (TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE));
        ushort[][] whole = Decode(tif).Rows;
        tif.AsSpan(8, 20).Clear();

        using TiffDecoder decoder = new(new(folder.Write("first strip lost", tif)));
        Assert.Equal(whole[6..17], decoder.ReadRows(6, 11).Rows);
        Assert.Throws<InputFormatException>(() => decoder.ReadRows(3, 2));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    [InlineData(8, false)]
    public void Bmp_is_read_through_its_palette(int bits, bool topDown) => AssertGreys(Inverse(Noise(bits)), Noise(bits).Bmp(topDown));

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
        Assert.All(files, file => Assert.Equal(upright.Split(' '), Decode(file).Rows.Select(Letters)));

        static string Letters(ushort[] row) => string.Concat(row.Select(grey => (char)('a' + grey / 257 / 40)));
    }

    internal static Picture Noise(int bits, int channels = 1) =>
        new(21, 19, (i, j, c) => (int)((uint)((i * i + 31 * j + 977 * c + i * j) * 2654435761) >> 32 - bits), bits, channels);

    private static Picture Inverse(Picture picture) =>
        picture with { Sample = (i, j, c) => (1 << picture.Bits) - 1 - picture.Sample(i, j, c) };

    private GreyImage Decode(byte[] bytes) => ImageFile.Decode(new(folder.Write("image", bytes)));

    private void AssertGreys(Picture picture, byte[] bytes, double tolerance = 1)
    {
        GreyImage image = Decode(bytes);
        Assert.Equal((picture.Width, picture.Height), (image.Width, image.Height));
        for (int pixel = 0; pixel < image.Width * image.Height; pixel++)
        {
            (int j, int i) = Math.DivRem(pixel, image.Width);
            double[] c = [.. Enumerable.Range(0, picture.Channels).Select(k => picture.Sample(i, j, k) / ((1 << picture.Bits) - 1.0))];
            double luma = c.Length < 3 ? c[0] : 0.299 * c[0] + 0.587 * c[1] + 0.114 * c[2], alpha = c.Length % 2 == 0 ? c[^1] : 1;
            Assert.Equal(65535 * (alpha * luma + 1 - alpha), image.Rows[j][i], tolerance);
        }
    }
}
