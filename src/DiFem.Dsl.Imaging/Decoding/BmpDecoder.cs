using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes Windows bitmaps: with a palette, plain or run-length encoded, or in direct colour under bit masks.</summary>
internal sealed class BmpDecoder
{
    private const int Plain = 0, Runs8 = 1, Runs4 = 2, Masks = 3, MasksWithAlpha = 6;

    private readonly InputFile file;
    private readonly byte[] bytes;
    private readonly int start, headerSize, width, height, bits, compression;
    private readonly bool topDown;

    public BmpDecoder(InputFile file)
    {
        (this.file, bytes) = (file, file.ReadBytes(ImageFile.MaxMebibytes));
        (start, headerSize) = (Field(10), Field(14));
        (width, int signedHeight, bits, compression) = headerSize switch
        {
            12 => (Field(18, 2), Field(20, 2), Field(24, 2), Plain),
            40 or 52 or 56 or 108 or 124 => (Field(18), Field(22), Field(28, 2), Field(30)),
            _ => throw file.Fault("byte 14", "The bitmap's header is of no known size."),
        };
        file.RequireSize(width, Math.Abs((long)signedHeight));
        (height, topDown) = (Math.Abs(signedHeight), signedHeight < 0);
        if ((compression, bits) is not ((Plain, 1 or 2 or 4 or 8 or 16 or 24 or 32)
            or (Runs8, 8) or (Runs4, 4) or (Masks or MasksWithAlpha, 16 or 32)))
        {
            throw file.Fault("header", $"A bitmap with {bits} bits and compression {compression} cannot be read.");
        }

        // A run covers at most 255 pixels in two bytes; small images may also skip theirs.
        long needed = compression is Runs8 or Runs4 ? ((long)width * height - (1 << 22)) / 128 : (height - 1L) * Stride + RowBytes;
        file.RequireData(width, height, start >= 14 + headerSize && start < bytes.Length && needed <= bytes.Length - start);
    }

    private int RowBytes => (int)PackedSamples.Bytes(width, bits);

    private int Stride => (RowBytes + 3) & ~3;

    public GreyImage Decode() => (bits <= 8 ? ReadIndexed() : ReadDirect()).Upright(topDown ? 1 : 4);

    private GreyImage ReadIndexed()
    {
        int entry = headerSize == 12 ? 3 : 4, first = 14 + headerSize, count = Math.Min(1 << bits, (start - first) / entry);
        ColourModel model = new(1, 1, 255)
        {
            Table = [.. bytes[first..(first + count * entry)].Chunk(entry).Select(bgr => ColourModel.Luma(bgr[2], bgr[1], bgr[0], 255))],
        };

        ushort[][] rows = [.. Enumerable.Range(0, height).Select(_ => new ushort[width])];
        if (compression != Plain)
        {
            ExpandRuns(rows);
        }

        for (int j = 0; j < height; j++)
        {
            if (compression == Plain)
            {
                PackedSamples.Unpack(bytes.AsSpan(start + j * Stride), bits, rows[j]);
            }

            if (!model.ToGrey(rows[j], rows[j]))
            {
                throw file.Fault($"stored row {j}", "A pixel's colour is not in the palette.");
            }
        }

        return new(rows);
    }

    private void ExpandRuns(ushort[][] rows)
    {
        for (int at = start, i = 0, j = 0; ;)
        {
            (int count, int code) = (Field(at++, 1), Field(at++, 1));
            switch (count, code)
            {
                case (0, 0):
                    (i, j) = (0, j + 1);
                    break;
                case (0, 1):
                    return;
                case (0, 2):
                    (i, j) = (i + Field(at++, 1), j + Field(at++, 1));
                    break;
                default:
                    // Some writers encode the padding of a row too.
                    int pixels = count > 0 ? count : code;
                    if ((uint)j >= height || (uint)i + pixels > Stride * 8L / bits)
                    {
                        throw file.Fault($"byte {at - 2}", "A run of pixels leaves the image.");
                    }

                    for (int k = 0; k < pixels && i + k < width; k++)
                    {
                        int packed = count > 0 ? code : Field(at + k * bits / 8, 1);
                        rows[j][i + k] = (ushort)(bits == 8 ? packed : k % 2 == 0 ? packed >> 4 : packed & 15);
                    }

                    (i, at) = (i + pixels, count > 0 ? at : at + (pixels * bits + 15) / 16 * 2);
                    break;
            }
        }
    }

    private GreyImage ReadDirect()
    {
        int[] masks = compression == Plain ? bits == 16 ? [0x7C00, 0x3E0, 0x1F] : [0xFF0000, 0xFF00, 0xFF]
            : (headerSize >= 56 || compression == MasksWithAlpha) && Field(66) != 0 ? [Field(54), Field(58), Field(62), Field(66)]
            : [Field(54), Field(58), Field(62)];
        double[] scales = Array.ConvertAll(masks, mask =>
            mask != 0 ? (double)GreyImage.White / (uint)mask : throw file.Fault("byte 54", "A colour mask is empty."));
        ColourModel model = new(3, masks.Length, GreyImage.White) { HasAlpha = masks.Length == 4 };

        ushort[][] rows = new ushort[height][];
        ushort[] samples = new ushort[width * masks.Length];
        for (int j = 0; j < height; j++)
        {
            for (int i = 0; i < width; i++)
            {
                int pixel = Field(start + j * Stride + i * bits / 8, bits / 8);
                for (int k = 0; k < masks.Length; k++)
                {
                    samples[i * masks.Length + k] = (ushort)((uint)(pixel & masks[k]) * scales[k] + 0.5);
                }
            }

            model.ToGrey(samples, rows[j] = new ushort[width]);
        }

        return new(rows, model.SawTransparency);
    }

    private int Field(int at, int size = 4)
    {
        int value = at <= bytes.Length - size ? 0 : throw file.Fault($"byte {bytes.Length}", "The file ends too soon: it is truncated.");
        for (int k = 0; k < size; k++)
        {
            value |= bytes[at + k] << 8 * k;
        }

        return value;
    }
}
