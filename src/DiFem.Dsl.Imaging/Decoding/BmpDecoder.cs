using System.Numerics;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes Windows bitmaps: with a palette, plain or in runs, or in direct colour under bit masks.</summary>
internal sealed class BmpDecoder : ImageDecoder
{
    private const int Plain = 0, Runs8 = 1, Runs4 = 2, Masks = 3, MasksWithAlpha = 6;
    private const int EndOfRow = 0, EndOfImage = 1, Jump = 2;
    private const int FileHeaderBytes = 14, OldHeaderBytes = 12, FirstMaskAt = 54, AlphaMaskAt = 66;
    private const int BottomRowFirst = 4;

    // A run covers at most 255 pixels in two bytes. A small image may also jump over all of its pixels.
    private const int MostPixelsPerByte = 128, SkippablePixels = 1 << 22;

    private readonly byte[] bytes;
    private readonly int pixelsAt, headerBytes, bits, compression;
    private readonly uint[] masks;

    public BmpDecoder(InputFile file)
        : base(file)
    {
        bytes = ImageFile.ReadAll(file);
        pixelsAt = Field(10);
        headerBytes = Field(14);
        if (headerBytes is not (OldHeaderBytes or 40 or 52 or 56 or 108 or 124))
        {
            throw file.Fault("byte 14", "The bitmap's header is of no known size.");
        }

        bool isOld = headerBytes == OldHeaderBytes;
        int signedHeight = isOld ? Field(20, 2) : Field(22);
        Width = isOld ? Field(18, 2) : Field(18);
        file.RequireSize(Width, Math.Abs((long)signedHeight));
        Height = Math.Abs(signedHeight);
        Orientation = signedHeight < 0 ? 1 : BottomRowFirst;
        bits = Field(isOld ? 24 : 28, 2);
        compression = isOld ? Plain : Field(30);
        if ((compression, bits) is not ((Plain, 1 or 2 or 4 or 8 or 16 or 24 or 32)
            or (Runs8, 8) or (Runs4, 4) or (Masks or MasksWithAlpha, 16 or 32)))
        {
            throw file.Fault("header", $"A bitmap with {bits} bits and compression {compression} cannot be read.");
        }

        long leastBytes = HasRuns
            ? ((long)Width * Height - SkippablePixels) / MostPixelsPerByte
            : (Height - 1L) * Stride + RowBytes;
        bool startsInFile = pixelsAt >= FileHeaderBytes + headerBytes && pixelsAt < bytes.Length;
        file.RequireData(Width, Height, startsInFile && leastBytes <= bytes.Length - pixelsAt);

        masks = HasPalette ? [] : ReadMasks();
        Model = HasPalette ? PaletteModel() : DirectModel();
    }

    public override ColourModel Model { get; }

    public override double WorkingBytes => HasRuns ? (double)Width * Height : 0;

    private bool HasPalette => bits <= 8;

    private bool HasRuns => compression is Runs8 or Runs4;

    private int RowBytes => (int)PackedSamples.Bytes(Width, bits);

    private int Stride => (RowBytes + 3) & ~3;

    public override void Decode(PixelSink sink)
    {
        byte[] indices = HasRuns ? ExpandRuns() : [];
        double[] samples = new double[Width * Model.Channels];
        for (int j = 0; j < Height; j++)
        {
            if (HasRuns)
            {
                PackedSamples.Unpack(indices.AsSpan(j * Width), 8, samples);
            }
            else if (HasPalette)
            {
                PackedSamples.Unpack(bytes.AsSpan(pixelsAt + j * Stride), bits, samples);
            }
            else
            {
                UnpackColours(pixelsAt + j * Stride, samples);
            }

            sink(j, 0, 1, samples);
        }
    }

    private ColourModel PaletteModel()
    {
        int entryBytes = headerBytes == OldHeaderBytes ? 3 : 4;
        int paletteAt = FileHeaderBytes + headerBytes;
        ushort[] greys = new ushort[Math.Min(1 << bits, (pixelsAt - paletteAt) / entryBytes)];
        for (int k = 0; k < greys.Length; k++)
        {
            int blueAt = paletteAt + k * entryBytes;
            greys[k] = ColourModel.PaletteGrey(bytes[blueAt + 2], bytes[blueAt + 1], bytes[blueAt], 255);
        }

        return new(ColourSpace.Palette, (1 << bits) - 1) { Palette = greys };
    }

    private ColourModel DirectModel()
    {
        int max = masks.All(mask => BitOperations.PopCount(mask) <= 8) ? byte.MaxValue : ushort.MaxValue;
        return new(ColourSpace.Rgb, max, masks.Length == 4 ? ExtraChannel.Alpha : ExtraChannel.None);
    }

    private uint[] ReadMasks()
    {
        if (compression == Plain)
        {
            return bits == 16 ? [0x7C00, 0x3E0, 0x1F] : [0xFF0000, 0xFF00, 0xFF];
        }

        bool mayHaveAlpha = FileHeaderBytes + headerBytes > AlphaMaskAt || compression == MasksWithAlpha;
        int count = mayHaveAlpha && Field(AlphaMaskAt) != 0 ? 4 : 3;
        uint[] stored = [.. Enumerable.Range(0, count).Select(k => (uint)Field(FirstMaskAt + 4 * k))];
        if (stored.Contains(0u))
        {
            throw File.Fault($"byte {FirstMaskAt}", "A colour mask is empty.");
        }

        return stored;
    }

    private void UnpackColours(int rowAt, double[] samples)
    {
        int pixelBytes = bits / 8;
        double[] scales = Array.ConvertAll(masks, mask => (double)Model.Max / mask);
        for (int i = 0; i < Width; i++)
        {
            uint pixel = (uint)Field(rowAt + i * pixelBytes, pixelBytes);
            for (int k = 0; k < masks.Length; k++)
            {
                samples[i * masks.Length + k] = Math.Round((pixel & masks[k]) * scales[k]);
            }
        }
    }

    private byte[] ExpandRuns()
    {
        byte[] indices = new byte[Width * Height];
        int at = pixelsAt, i = 0, j = 0;
        while (true)
        {
            int repeats = Field(at, 1), code = Field(at + 1, 1);
            at += 2;
            switch (repeats, code)
            {
                case (0, EndOfImage):
                    return indices;
                case (0, EndOfRow):
                    i = 0;
                    j++;
                    break;
                case (0, Jump):
                    i += Field(at, 1);
                    j += Field(at + 1, 1);
                    at += 2;
                    break;
                case (0, _):
                    // The code counts the pixels that follow as they are, padded to a whole 16-bit word.
                    CopyRun(at, isRepeat: false, RunAt(i, j, code));
                    i += code;
                    at += (code * bits + 15) / 16 * 2;
                    break;
                default:
                    CopyRun(at - 1, isRepeat: true, RunAt(i, j, repeats));
                    i += repeats;
                    break;
            }
        }

        Span<byte> RunAt(int column, int row, int pixels)
        {
            // Some writers encode the padding of a row too.
            if ((uint)row >= Height || (uint)column + pixels > Stride * 8L / bits)
            {
                throw File.Fault($"byte {at - 2}", "A run of pixels leaves the image.");
            }

            return column < Width ? indices.AsSpan(row * Width + column, Math.Min(pixels, Width - column)) : [];
        }
    }

    private void CopyRun(int from, bool isRepeat, Span<byte> run)
    {
        for (int k = 0; k < run.Length; k++)
        {
            int packed = Field(isRepeat ? from : from + k * bits / 8, 1);
            int nibble = k % 2 == 0 ? packed >> 4 : packed & 15;
            run[k] = (byte)(bits == 8 ? packed : nibble);
        }
    }

    private int Field(int at, int size = 4)
    {
        if (at > bytes.Length - size)
        {
            throw File.Fault($"byte {bytes.Length}", "The file ends too soon: it is truncated.");
        }

        int value = 0;
        for (int k = 0; k < size; k++)
        {
            value |= bytes[at + k] << (8 * k);
        }

        return value;
    }
}
