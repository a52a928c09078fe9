using BitMiracle.LibTiff.Classic;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Tests;

public sealed class DamagedImageTests : IDisposable
{
    private static readonly Picture Noise = DecodingTests.Noise(8);

    private static readonly Dictionary<string, Func<byte[]>> Sound = new()
    {
        ["png"] = () => Noise.Png(interlaced: true),
        ["bmp"] = () => (DecodingTests.Noise(8, 3) with { Width = 4, Height = 4 }).Bmp(),
        ["bmp runs"] = () => Picture.Grey(4, 2, (_, _) => 0, bits: 4).Bmp(runs: [0, 3, 0x12, 0x30, 1, 0x90, 0, 0, 4, 0x77, 0, 1]),
        ["jpeg"] = () => Noise.Jpeg(),
        ["progressive jpeg"] = () => Noise.Jpeg(progressive: true),
        ["tiff"] = () => (Noise with { Width = 4 }).Tif(),
        ["tiled tiff"] = () => DecodingTests.Noise(1).Tif("wb", 1, (TiffTag.COMPRESSION, Compression.LZW), (TiffTag.TILEWIDTH, 16)),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Kinds => [.. Sound.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_is_survived(string kind) =>
        Assert.InRange(Fuzzing.Refusals<InputFormatException>(Sound[kind](), 600, 64 << 20, path => ImageFile.Decode(new(path))), 100, 600);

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
        byte[] png = Noise.Png(), header = Picture.PngChunk("IHDR", [0, 0, high, low, 0, 0, high, low, 8, 0, 0, 0, 0]);
        Assert.Contains(cause, Refusal([.. png[..8], .. header, .. png[33..]]));
    }

    [Fact]
    public void Other_formats_are_refused() => Assert.Contains("PNG, TIFF, JPEG or BMP", Refusal([.. "GIF89a"u8, .. new byte[40]]));

    private string Refusal(byte[] bytes)
    {
        string path = folder.Write("image", bytes);
        string message = Assert.Throws<InputFormatException>(() => ImageLevelSet.Read(path, new(0, 1, 0, 1))).Message;
        Assert.StartsWith(path, message);
        return message;
    }
}
