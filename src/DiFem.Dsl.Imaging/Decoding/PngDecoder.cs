using System.Buffers.Binary;
using System.IO.Compression;
using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes PNG at full depth, refusing any file whose checksums fail.</summary>
internal sealed class PngDecoder
{
    private const int BestDeflateRatio = 1032;

    private static readonly Pass[] Adam7 =
        [new(0, 0, 8, 8), new(4, 0, 8, 8), new(0, 4, 4, 8), new(2, 0, 4, 4), new(0, 2, 2, 4), new(1, 0, 2, 2), new(0, 1, 1, 2)];

    private readonly InputFile file;
    private readonly ILookup<string, ArraySegment<byte>> chunks;
    private readonly int width, height, bits;
    private readonly Pass[] passes;
    private readonly ColourModel model;

    public PngDecoder(InputFile file)
    {
        (this.file, chunks) = (file, PngChunks.Read(file));
        if (Chunk("IHDR") is not [_, _, _, _, _, _, _, _, byte depth, byte colourType, 0, 0, 0 or 1] header)
        {
            throw file.Fault("header", "The IHDR chunk is missing or damaged.");
        }

        (width, height) = (BinaryPrimitives.ReadInt32BigEndian(header), BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4)));
        file.RequireSize(width, height);
        (bits, passes) = (depth, header[12] == 1 ? Adam7 : [new(0, 0, 1, 1)]);
        model = Model(colourType);
        if (Chunk("acTL") is [_, _, _, _, ..] and not [0, 0, 0, 1, ..])
        {
            throw file.Fault("header", "The file has several frames: it is an animation or a 3D stack. Save one frame.");
        }
    }

    public GreyImage Decode()
    {
        using MemoryStream packed = new(chunks["IDAT"].Sum(chunk => chunk.Count));
        foreach (ArraySegment<byte> chunk in chunks["IDAT"])
        {
            packed.Write(chunk);
        }

        long unpacked = PackedSamples.Bytes((long)width * height * model.Channels, bits);
        file.RequireData(width, height, unpacked <= BestDeflateRatio * packed.Length);
        packed.Position = 0;
        using ZLibStream stream = new(packed, CompressionMode.Decompress);
        ushort[][] rows = new ushort[height][];
        try
        {
            Array.ForEach(passes, pass => ReadPass(stream, pass, rows));
            if (stream.ReadByte() >= 0)
            {
                throw file.Fault("image data", "There are more pixels than the header declares.");
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw file.Fault("image data", "The compressed pixels are damaged or end too soon.", exception);
        }

        return new GreyImage(rows, model.SawTransparency).Upright(TiffDirectory.ExifOrientation(file, Chunk("eXIf")));
    }

    private byte[] Chunk(string type) => chunks[type].Select(chunk => chunk.ToArray()).FirstOrDefault([]);

    private ColourModel Model(int colourType)
    {
        int max = (1 << bits) - 1;
        byte[] clear = Chunk("tRNS");
        ushort[]? key = clear.Length is 2 or 6 ? [.. clear.Chunk(2).Select(pair => BinaryPrimitives.ReadUInt16BigEndian(pair))] : null;
        return (colourType, bits) switch
        {
            (0, 1 or 2 or 4 or 8 or 16) => new(1, 1, max) { Key = key },
            (2, 8 or 16) => new(3, 3, max) { Key = key },
            (3, 1 or 2 or 4 or 8) => new(1, 1, max) { Table = [.. Chunk("PLTE").Chunk(3).Where(rgb => rgb.Length == 3).Select(Entry)] },
            (4, 8 or 16) => new(1, 2, max) { HasAlpha = true },
            (6, 8 or 16) => new(3, 4, max) { HasAlpha = true },
            _ => throw file.Fault("header", $"PNG has no colour type {colourType} with {bits} bits."),
        };

        ushort Entry(byte[] rgb, int index) =>
            ColourModel.OverWhite(ColourModel.Luma(rgb[0], rgb[1], rgb[2], 255), index < clear.Length ? clear[index] : 255, 255);
    }

    private void ReadPass(Stream stream, Pass pass, ushort[][] rows)
    {
        int count = (width - pass.Left + pass.Across - 1) / pass.Across, pixelBytes = (int)PackedSamples.Bytes(model.Channels, bits);
        int length = (int)PackedSamples.Bytes(count * model.Channels, bits);

        // Each line is preceded by a pixel of zeros, which is what the filters take to lie beyond the edge.
        byte[] line = new byte[pixelBytes + length], above = new byte[pixelBytes + length];
        ushort[] samples = new ushort[count * model.Channels], greys = new ushort[count];
        for (int j = pass.Top; j < height && count > 0; j += pass.Down, (line, above) = (above, line))
        {
            int filter = stream.ReadByte() is <= 4 and int known ? known : throw file.Fault($"row {j}", "The filter type is damaged.");
            stream.ReadExactly(line, pixelBytes, length);
            Unfilter(filter, line, above, pixelBytes);
            PackedSamples.Unpack(line.AsSpan(pixelBytes), bits, samples);
            if (!model.ToGrey(samples, greys))
            {
                throw file.Fault($"row {j}", "A pixel's colour is not in the palette.");
            }

            ushort[] row = rows[j] ??= new ushort[width];
            for (int i = 0; i < count; i++)
            {
                row[pass.Left + i * pass.Across] = greys[i];
            }
        }
    }

    private static void Unfilter(int filter, byte[] line, byte[] above, int pixelBytes)
    {
        for (int k = pixelBytes; k < line.Length && filter != 0; k++)
        {
            int left = line[k - pixelBytes], up = above[k];
            line[k] += (byte)(filter switch { 1 => left, 2 => up, 3 => (left + up) >> 1, _ => Paeth(left, up, above[k - pixelBytes]) });
        }
    }

    private static int Paeth(int left, int up, int corner)
    {
        int fromLeft = Math.Abs(up - corner), fromUp = Math.Abs(left - corner), fromCorner = Math.Abs(left + up - 2 * corner);
        return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
    }

    /// <summary>The first pixel of a pass through the image, and its steps.</summary>
    private readonly record struct Pass(int Left, int Top, int Across, int Down);
}
