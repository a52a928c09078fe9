using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>Turns a decompressed line of a TIFF into numbers, undoing its byte order and its predictor.</summary>
internal sealed class TiffSamples
{
    private readonly SampleFormat format;
    private readonly Predictor predictor;
    private readonly bool isSwapped;

    public TiffSamples(InputFile file, TiffDirectory directory, Compression compression)
    {
        Bits = directory.Number(TiffTag.BITSPERSAMPLE, 1);
        format = (SampleFormat)directory.Number(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT);
        isSwapped = directory.Reader.IsBigEndian == BitConverter.IsLittleEndian;
        Kind = KindOf(format, Bits)
            ?? throw file.Fault("header", $"Samples of {Bits} bits in the format {format} cannot be read.");
        if (directory.Numbers(TiffTag.BITSPERSAMPLE).Any(bits => bits != Bits))
        {
            throw file.Fault("header", "The channels differ in depth. Save the image with 8 or 16 bits in each.");
        }

        // The tag belongs to these compressions, and some writers leave it behind when they use another.
        bool predicts = compression is Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
            or TiffBlocks.Zstandard or TiffBlocks.OldZstandard;
        predictor = predicts ? (Predictor)directory.Number(TiffTag.PREDICTOR, (int)Predictor.NONE) : Predictor.NONE;
        if (predictor != Predictor.NONE && !(IsWholeWords && Enum.IsDefined(predictor)))
        {
            string cause = $"The predictor {predictor} cannot be read at {Bits} bits. Save the image without one.";
            throw file.Fault("header", cause);
        }
    }

    /// <summary>For a plain array of numbers, which is stored as an uncompressed TIFF's lines are.</summary>
    public TiffSamples(SampleFormat format, int bits, bool isBigEndian)
    {
        this.format = format;
        Bits = bits;
        Kind = KindOf(format, bits) ?? throw new ArgumentOutOfRangeException(nameof(bits));
        predictor = Predictor.NONE;
        isSwapped = isBigEndian == BitConverter.IsLittleEndian;
    }

    public int Bits { get; }

    public SampleKind Kind { get; }

    /// <summary>The sample at full scale.</summary>
    public int Max => Kind == SampleKind.Float ? 1 : (1 << Math.Min(Bits, 16)) - 1;

    private bool IsWholeWords => Bits is 8 or 16 or 32 or 64;

    /// <summary>Unpacks the first samples of a line, which it overwrites.</summary>
    public void Unpack(Span<byte> line, int samplesPerPixel, Span<double> samples)
    {
        switch (Bits)
        {
            case 8:
                UnpackWords<byte, sbyte, byte>(line, samplesPerPixel, samples);
                break;
            case 16:
                UnpackWords<ushort, short, Half>(line, samplesPerPixel, samples);
                break;
            case 32:
                UnpackWords<uint, int, float>(line, samplesPerPixel, samples);
                break;
            case 64:
                UnpackWords<ulong, long, double>(line, samplesPerPixel, samples);
                break;
            default:
                PackedSamples.Unpack(line, Bits, samples);
                break;
        }
    }

    private static SampleKind? KindOf(SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.UINT or SampleFormat.VOID, >= 1 and <= 16) => SampleKind.Narrow,
        (SampleFormat.UINT or SampleFormat.VOID, 32 or 64) => SampleKind.SignedOrWide,
        (SampleFormat.INT, 8 or 16 or 32 or 64) => SampleKind.SignedOrWide,
        (SampleFormat.IEEEFP, 16 or 32 or 64) => SampleKind.Float,
        _ => null,
    };

    private void UnpackWords<TUnsigned, TSigned, TFloat>(Span<byte> line, int samplesPerPixel, Span<double> samples)
        where TUnsigned : unmanaged, INumberBase<TUnsigned>
        where TSigned : unmanaged, INumberBase<TSigned>
        where TFloat : unmanaged, INumberBase<TFloat>
    {
        int wordBytes = Bits / 8;
        if (predictor == Predictor.FLOATINGPOINT)
        {
            Accumulate(line, samplesPerPixel);
            GatherBytes(line, wordBytes);
        }
        else if (isSwapped && wordBytes > 1)
        {
            for (int at = 0; at < line.Length; at += wordBytes)
            {
                line.Slice(at, wordBytes).Reverse();
            }
        }

        if (predictor == Predictor.HORIZONTAL)
        {
            Accumulate(MemoryMarshal.Cast<byte, TUnsigned>(line), samplesPerPixel);
        }

        switch (format)
        {
            case SampleFormat.INT:
                Widen<TSigned>(line, samples);
                break;
            case SampleFormat.IEEEFP:
                Widen<TFloat>(line, samples);
                break;
            default:
                Widen<TUnsigned>(line, samples);
                break;
        }
    }

    private static void Accumulate<T>(Span<T> differences, int stride)
        where T : INumberBase<T>
    {
        for (int k = stride; k < differences.Length; k++)
        {
            differences[k] += differences[k - stride];
        }
    }

    // The floating-point predictor stores the highest byte of every word first, then the next highest, and so on.
    private static void GatherBytes(Span<byte> line, int wordBytes)
    {
        byte[] stored = line.ToArray();
        int words = line.Length / wordBytes;
        for (int rank = 0; rank < wordBytes; rank++)
        {
            int place = BitConverter.IsLittleEndian ? wordBytes - 1 - rank : rank;
            for (int k = 0; k < words; k++)
            {
                line[k * wordBytes + place] = stored[rank * words + k];
            }
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> line, Span<double> samples)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> words = MemoryMarshal.Cast<byte, T>(line);
        for (int k = 0; k < samples.Length; k++)
        {
            samples[k] = double.CreateTruncating(words[k]);
        }
    }
}
