using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Tests;

public sealed class DamagedImageTests : IDisposable
{
    private static readonly Picture Noise = DecodingTests.Noise(8);

    private static readonly byte[] Runs = [0, 3, 0x12, 0x30, 1, 0x90, 0, 0, 4, 0x77, 0, 1];
    private static readonly (TiffTag, object)[] LzwTiles =
        [(TiffTag.COMPRESSION, Compression.LZW), (TiffTag.TILEWIDTH, 16)];

    private static readonly Dictionary<string, Func<byte[]>> Sound = new()
    {
        ["png"] = () => Noise.Png(interlaced: true),
        ["bmp"] = () => (DecodingTests.Noise(8, 3) with { Width = 4, Height = 4 }).Bmp(),
        ["bmp runs"] = () => Picture.Grey(4, 2, (_, _) => 0, bits: 4).Bmp(runs: Runs),
        ["jpeg"] = () => Noise.Jpeg(),
        ["progressive jpeg"] = () => Noise.Jpeg(progressive: true),
        ["tiff"] = () => (Noise with { Width = 4 }).Tif(),
        ["tiled tiff"] = () => DecodingTests.Noise(1).Tif("wb", 1, LzwTiles),
        ["zstandard bigtiff"] = () => new NumberTiff(5, 4, (i, j, _) => i * j, "f4")
        {
            Compression = NumberTiff.Zstandard,
            Predictor = 3,
            IsBigEndian = true,
        }.Bytes(),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Kinds => [.. Sound.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_is_survived(string kind)
    {
        int refusals = Fuzzing.Refusals<InputFormatException>(Sound[kind](), 600, 64 << 20, Decode);
        Assert.InRange(refusals, 100, 600);

        static void Decode(string path) => DecodingTests.Open(path);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_part_of_a_truncated_file_is_used(string kind)
    {
        byte[] sound = Sound[kind]();
        for (int length = sound.Length - 1; length >= 0; length -= 7)
        {
            Refusal(sound[..length]);
        }
    }

    [Fact]
    public void A_jpeg_that_was_cut_and_closed_again_is_refused() =>
        Assert.Contains("truncated", Refusal([.. Noise.Jpeg()[..^100], 0xFF, 0xD9]));

    [Fact]
    public void A_jpeg_with_harmless_faults_is_read_as_the_sound_one()
    {
        byte[] sound = Noise.Jpeg(), emptyScan = Noise.Jpeg();
        int scan = sound.AsSpan().IndexOf((ReadOnlySpan<byte>)[0xFF, 0xDA]);
        emptyScan[scan + 8] = 0;
        byte[] padded = [.. sound[..^2], .. new byte[16], .. sound[^2..]];
        byte[] strayInHeader = [.. sound[..scan], 1, 2, 3, .. sound[scan..]];
        byte[] trailing = [.. sound, .. "a microscope's notes"u8];
        Assert.All([emptyScan, padded, strayInHeader, trailing], bytes => Assert.Empty(ReadLike(sound, bytes)));
    }

    [Fact]
    public void A_jpeg_with_doubtful_faults_is_read_with_a_warning()
    {
        byte[] sound = Noise.Jpeg();
        byte[] cutExif = [0xFF, 0xD8, 0xFF, 0xE1, 0, 16, .. "Exif\0\0"u8, .. Picture.Exif(1)[..8], .. sound[2..]];
        byte[] leftOver = [.. sound[..^2], .. "sixteen odd bytes"u8, .. sound[^2..]];
        Assert.Contains("EXIF", Assert.Single(ReadLike(sound, cutExif)));
        Assert.Contains("left over", Assert.Single(ReadLike(sound, leftOver)));
    }

    [Fact]
    public void Zeros_in_place_of_the_end_of_a_jpeg_are_not_taken_for_padding()
    {
        string path = folder.Write("image", [.. Noise.Jpeg()[..^100], .. new byte[2000], 0xFF, 0xD9]);
        Assert.Contains("damaged", Assert.Single(ImageLevelSet.Read(path, new(0, 1, 0, 1), 0.5).Warnings));
    }

    [Fact]
    public void A_compression_that_is_not_known_is_named() =>
        Assert.Contains("34925", Refusal(new NumberTiff(5, 4, (i, _, _) => i, "u1") { Compression = 34925 }.Bytes()));

    [Fact]
    public void Stacks_are_refused()
    {
        Assert.Contains("3D", Refusal(Noise.Tif(pages: 2)));
        Assert.Contains("3D", Refusal(Noise.Tif("w", 1, (TiffTag.IMAGEDESCRIPTION, "ImageJ=1.53\nimages=40\n"))));
        Assert.Contains("3D", Refusal(Noise.Png(0, false, Picture.PngChunk("acTL", [0, 0, 0, 9, 0, 0, 0, 0]))));
    }

    [Theory]
    [InlineData(0x40, 0, "too short")]
    [InlineData(0x40, 1, "limit")]
    [InlineData(0, 0, "limit")]
    public void A_size_is_checked_before_memory_is_spent(byte high, byte low, string cause)
    {
        byte[] png = Noise.Png();
        byte[] header = Picture.PngChunk("IHDR", [0, 0, high, low, 0, 0, high, low, 8, 0, 0, 0, 0]);
        Assert.Contains(cause, Refusal([.. png[..8], .. header, .. png[33..]]));
    }

    [Fact]
    public void Other_formats_are_refused() =>
        Assert.Contains("PNG, TIFF, JPEG or BMP", Refusal([.. "GIF89a"u8, .. new byte[40]]));

    /// <summary>Checks that two files have the same greys, and gives the warnings of the second.</summary>
    private IReadOnlyList<string> ReadLike(byte[] sound, byte[] damaged)
    {
        string path = folder.Write("damaged", damaged);
        Assert.Equal(DecodingTests.Greys(folder.Write("sound", sound)), DecodingTests.Greys(path));
        return ImageLevelSet.Read(path, new(0, 1, 0, 1), 0.5).Warnings;
    }

    private string Refusal(byte[] bytes)
    {
        string path = folder.Write("image", bytes);
        string message = Assert.Throws<InputFormatException>(() => ImageLevelSet.Read(path, new(0, 1, 0, 1))).Message;
        Assert.StartsWith(path, message);
        return message;
    }
}
