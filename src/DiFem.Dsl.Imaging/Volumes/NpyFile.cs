using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>Opens NumPy's .npy: a signature, a version, a Python dictionary as text, and then the array.</summary>
internal static partial class NpyFile
{
    // Only an array of records needs a longer header.
    private const int LongestHeader = ushort.MaxValue;

    private static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool IsNpy(InputFile file) => Decoding.ImageFile.Start(file).AsSpan().StartsWith(Signature);

    public static ArrayFile Open(InputFile file)
    {
        using FileStream stream = File.OpenRead(file.Path);
        string header = ReadHeader(file, stream);
        Match order = OrderEntry().Match(header);
        Match sizes = ShapeEntry().Match(header);
        if (!order.Success || !sizes.Success)
        {
            throw file.Fault("header", $"The header {InputFile.Quote(header)} is damaged: it gives no order or shape.");
        }

        TiffSamples samples = Samples(file, header);
        IEnumerable<string> counts = sizes.Groups["count"].Captures.Select(count => count.Value);
        long[] shape = [.. counts.Select(count => long.Parse(count, CultureInfo.InvariantCulture))];
        bool isFortran = order.Groups["value"].Value == "True";
        ArrayFile array = new(file, Sides(file, shape), samples, stream.Position, isZFastest: isFortran);

        long needed = array.Voxels * (samples.Bits / 8);
        long held = stream.Length - stream.Position;
        if (held != needed)
        {
            string cause = held < needed ? "it is truncated" : "it holds several arrays, or is damaged";
            throw file.Fault(InvariantText.Of(
                $"An array of shape {Text(shape)} with {samples.Bits}-bit numbers needs {needed} bytes,",
                $"but the file has {held} after its header: {cause}."));
        }

        return array;
    }

    private static string ReadHeader(InputFile file, FileStream stream)
    {
        int version = Next(Signature.Length + 2)[Signature.Length];
        if (version is < 1 or > 3)
        {
            throw file.Fault("header", $"The .npy version is {version}, but only 1 to 3 are known.");
        }

        uint length = version == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(Next(sizeof(ushort)))
            : BinaryPrimitives.ReadUInt32LittleEndian(Next(sizeof(uint)));
        if (length > LongestHeader)
        {
            throw file.Fault("header", $"The header has {length} bytes: it is damaged, or the array is of records.");
        }

        return InputFile.Decode(Next((int)length));

        byte[] Next(int count)
        {
            byte[] bytes = new byte[count];
            bool isWhole = stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count;
            return isWhole ? bytes : throw file.Fault("header", "The file ends too soon: it is truncated.");
        }
    }

    private static TiffSamples Samples(InputFile file, string header)
    {
        Match entry = TypeEntry().Match(header);
        string type = entry.Groups["type"].Value;
        SampleFormat? format = type switch
        {
            "b1" or "u1" or "u2" or "u4" or "u8" => SampleFormat.UINT,
            "i1" or "i2" or "i4" or "i8" => SampleFormat.INT,
            "f2" or "f4" or "f8" => SampleFormat.IEEEFP,
            _ => null,
        };
        if (format is null)
        {
            string found = entry.Success ? $"the type {InputFile.Quote(type)}" : "records, or no type";
            throw file.Fault("header", $"The array has {found}. Save booleans, integers or floats of up to 64 bits.");
        }

        return new(format.Value, bits: 8 * (type[1] - '0'), isBigEndian: entry.Groups["order"].Value == ">");
    }

    private static (long X, long Y, long Z) Sides(InputFile file, long[] shape)
    {
        // Machine learning wraps a volume in axes of length one, for the batch and the channel.
        long[] sides = shape;
        while (sides is [1, _, _, _, ..] or [_, _, _, .., 1])
        {
            sides = sides[0] == 1 ? sides[1..] : sides[..^1];
        }

        return sides switch
        {
            [long z, long y, long x] => (x, y, z),
            [long y, long x] => (x, y, 1),
            _ => throw file.Fault("header", $"The array has the shape {Text(shape)}, but a volume's is (z, y, x)."),
        };
    }

    private static string Text(long[] shape) => $"({string.Join(", ", shape)})";

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<type>[^'"]*)['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(?<value>True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after each count.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?:(?<count>[0-9]{1,18})L?\s*(?:,\s*|(?=\))))*\)""")]
    private static partial Regex ShapeEntry();
}
