using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>What the samples of a TIFF image are, and what they mean.</summary>
internal sealed class TiffSamples
{
    private readonly InputFile file;
    private readonly SampleFormat format;

    public TiffSamples(InputFile file, Tiff tiff)
    {
        (this.file, Bits, format) = (file, Number(TiffTag.BITSPERSAMPLE), (SampleFormat)Number(TiffTag.SAMPLEFORMAT));
        if ((format, Bits) is not ((SampleFormat.UINT or SampleFormat.VOID, (>= 1 and <= 16) or 32 or 64)
            or (SampleFormat.INT, 8 or 16 or 32 or 64) or (SampleFormat.IEEEFP, 32 or 64)))
        {
            throw file.Fault("header", $"Samples of {Bits} bits in the format {format} cannot be read.");
        }

        Photometric meaning = (Photometric)(tiff.GetField(TiffTag.PHOTOMETRIC)?[0].ToInt() ?? 1);
        if (meaning == Photometric.YCBCR && Number(TiffTag.COMPRESSION) == (int)Compression.JPEG)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            meaning = Photometric.RGB;
        }

        int channels = Number(TiffTag.SAMPLESPERPIXEL), max = (1 << Math.Min(Bits, 16)) - 1, colours = meaning switch
        {
            Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.PALETTE => 1,
            Photometric.RGB => 3,
            Photometric.SEPARATED => 4,
            _ => throw file.Fault("header", $"The colour space {meaning} cannot be read. Save the image as grey or RGB."),
        };
        if (channels < colours || channels > colours + 1)
        {
            throw file.Fault("header", $"A pixel has {channels} samples for {colours} colours: the image is 3D or multi-channel.");
        }

        ExtraSample extra = channels > colours && tiff.GetField(TiffTag.EXTRASAMPLES) is [_, FieldValue kinds]
            ? (ExtraSample)(kinds.ToIntArray()?.FirstOrDefault() ?? 0)
            : ExtraSample.UNSPECIFIED;
        Model = new(colours, channels, max)
        {
            HasAlpha = extra != ExtraSample.UNSPECIFIED,
            IsPremultiplied = extra == ExtraSample.ASSOCALPHA,
            Table = meaning == Photometric.PALETTE ? Palette(tiff)
                : meaning == Photometric.MINISWHITE ? [.. ColourModel.Ramp(max).Reverse()]
                : ColourModel.Ramp(max),
        };

        int Number(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();
    }

    public int Bits { get; }

    public ColourModel Model { get; }

    /// <summary>Unpacks samples, which LibTiff has put in the machine's byte order if they are whole words.</summary>
    public void Unpack(ReadOnlySpan<byte> bytes, Span<ushort> samples, int row)
    {
        if (Bits > 16 || format == SampleFormat.INT)
        {
            for (int k = 0; k < samples.Length; k++)
            {
                samples[k] = Narrow(bytes.Slice(k * Bits / 8, Bits / 8), row);
            }
        }
        else if (Bits == 16)
        {
            MemoryMarshal.Cast<byte, ushort>(bytes)[..samples.Length].CopyTo(samples);
        }
        else
        {
            PackedSamples.Unpack(bytes, Bits, samples);
        }
    }

    private ushort Narrow(ReadOnlySpan<byte> bytes, int row)
    {
        bool real = format == SampleFormat.IEEEFP;
        double value = Bits switch
        {
            8 => (sbyte)bytes[0],
            16 => BitConverter.ToInt16(bytes),
            32 => real ? (double)BitConverter.ToSingle(bytes) : BitConverter.ToInt32(bytes),
            _ => real ? BitConverter.ToDouble(bytes) : BitConverter.ToInt64(bytes),
        };
        double grey = Math.Round(real ? value * GreyImage.White : value);
        return grey is >= 0 and <= GreyImage.White ? (ushort)grey : throw file.Fault($"row {row}", FormattableString.Invariant(
            $"The sample {value} is outside 0 to {(real ? 1 : GreyImage.White)}. Rescale the image, or save it as unsigned 16-bit."));
    }

    private ushort[] Palette(Tiff tiff)
    {
        ushort[][] map = tiff.GetField(TiffTag.COLORMAP) is { Length: 3 } fields
            ? Array.ConvertAll(fields, field => field.ToUShortArray())
            : throw file.Fault("header", "The palette is missing.");

        // Some writers leave 8-bit colours in the 16-bit map.
        int max = map.All(colour => colour.Max() < 256) ? 255 : GreyImage.White;
        return [.. map[0].Select((red, k) => ColourModel.Luma(red, map[1][k], map[2][k], max))];
    }
}
