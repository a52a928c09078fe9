using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Tests;

public sealed class ImageMaterialsTests : IDisposable
{
    private static readonly Box Box = new(0, 3, 0, 2);

    // The top row is 0, 1, 2, and the bottom row 3, 4, 5.
    private static readonly Picture Numbered = Picture.Grey(3, 2, (i, j) => i + 3 * j);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_label_is_the_stored_grey_or_the_palette_index()
    {
        byte[] palette = Picture.PngChunk("PLTE", [.. Enumerable.Repeat((byte)77, 18)]);
        byte[][] files =
        [
            Numbered.Png(), (Numbered with { Bits = 16 }).Png(), (Numbered with { Bits = 4 }).Png(3, true, palette),
            Numbered.Bmp(), Numbered.Bmp(topDown: true),
            Numbered.Tif("w", 1, (TiffTag.PHOTOMETRIC, Photometric.MINISWHITE)),
            new NumberTiff(3, 2, (i, j, _) => i + 3 * j, "f4").Bytes(),
        ];
        Assert.All(files, bytes => AssertLabels([[0, 1, 2], [3, 4, 5]], bytes));
    }

    [Fact]
    public void Labels_may_be_negative_or_large() =>
        AssertLabels([[-7, 1_999_999_993]], new NumberTiff(2, 1, (i, _, _) => 2e9 * i - 7, "i8").Bytes());

    [Fact]
    public void A_colour_is_its_hexadecimal_code()
    {
        int[][] colours = [[0x12, 0x34, 0x56], [0xFF, 0, 0x80]];
        Picture picture = new(2, 1, (i, _, c) => colours[i][c], Channels: 3);
        Picture deep = picture with { Bits = 16, Sample = (i, _, c) => 257 * colours[i][c] };
        Picture blueFirst = picture with { Sample = (i, _, c) => colours[i][2 - c] };
        byte[][] files = [picture.Png(2), picture.Tif(), deep.Png(2), blueFirst.Bmp()];
        Assert.All(files, bytes => AssertLabels([[0x123456, 0xFF0080]], bytes));
        Assert.Contains("0xFF0080 (50%)", Refusal(picture.Png(2), 0x123456));
    }

    [Fact]
    public void Orientation_is_applied() =>
        AssertLabels([[3, 0], [4, 1], [5, 2]], Numbered.Tif("w", 1, (TiffTag.ORIENTATION, 6)));

    [Fact]
    public void A_label_with_no_coefficient_is_refused_with_all_the_labels_and_their_fractions()
    {
        string message = Refusal(Picture.Grey(10, 1, (i, _) => i / 4 * 85).Png(), 0, 170);
        Assert.Contains("No coefficient is given for 85 (40%).", message);
        Assert.Contains("0 (40%), 85 (40%), 170 (20%)", message);
    }

    [Fact]
    public void Samples_that_are_no_labels_are_refused()
    {
        Assert.Contains("0.25 is not a label", Refusal(new NumberTiff(2, 1, (i, _, _) => i / 4.0, "f4").Bytes(), 0));
        Assert.Contains("16 bits", Refusal(DecodingTests.Noise(16, 3).Png(2), 0));
    }

    [Fact]
    public void The_labels_of_a_jpeg_are_doubted()
    {
        byte[] blocks = Picture.Grey(16, 8, (i, _) => i < 8 ? 0 : 200).Jpeg();
        Assert.Contains("JPEG", Assert.Single(Read(blocks, 0, 200).Warnings));
        Assert.Contains("JPEG", Refusal(DecodingTests.Noise(8).Jpeg(), 0, 200));
    }

    [Fact]
    public void Transparency_is_not_dropped_in_silence()
    {
        Picture cutOut = new(3, 1, (i, _, c) => c == 1 && i > 0 ? 255 : 0, Channels: 2);
        Assert.Contains("transparency", Refusal(cutOut.Png(4), 0));

        Picture twoLabels = cutOut with { Sample = (i, j, c) => c == 0 ? i / 2 : cutOut.Sample(i, j, c) };
        Assert.Contains("transparent", Assert.Single(Read(twoLabels.Png(4), 0, 1).Warnings));
    }

    private static double Coefficient(int label) => Math.Abs((double)label) + 0.5;

    /// <summary>Checks the labels row by row from the top, and that each has its own coefficient.</summary>
    private void AssertLabels(int[][] rows, byte[] bytes)
    {
        MaterialMap map = Read(bytes, [.. rows.SelectMany(row => row)]);
        Assert.Empty(map.Warnings);
        for (int j = 0; j < rows.Length; j++)
        {
            foreach ((int i, int label) in rows[j].Index())
            {
                Point centre = new(Box.Width * (i + 0.5) / rows[j].Length, Box.Height * (1 - (j + 0.5) / rows.Length));
                (string name, double coefficient) = map.Materials[map.Image!.LabelAt(centre)];
                Assert.Equal((label.ToString(CultureInfo.InvariantCulture), Coefficient(label)), (name, coefficient));
            }
        }
    }

    private MaterialMap Read(byte[] bytes, params int[] labels) =>
        ImageMaterials.Read(folder.Write("image", bytes), Box, labels.ToDictionary(label => label, Coefficient));

    private string Refusal(byte[] bytes, params int[] labels) =>
        Assert.Throws<InputFormatException>(() => Read(bytes, labels)).Message;
}
