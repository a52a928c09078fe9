using System.Buffers.Binary;
using System.IO.Compression;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes PNG at full depth, refusing any file whose checksums fail.</summary>
internal sealed class PngDecoder : ImageDecoder
{
    // Deflate spends at least two bits on its longest match, of 258 bytes.
    private const int BestDeflateRatio = 1032;

    private static readonly Pass[] Adam7 =
    [
        new(0, 0, 8, 8), new(4, 0, 8, 8), new(0, 4, 4, 8), new(2, 0, 4, 4),
        new(0, 2, 2, 4), new(1, 0, 2, 2), new(0, 1, 1, 2),
    ];

    private readonly ILookup<string, ArraySegment<byte>> chunks;
    private readonly int bits, packedBytes;
    private readonly Pass[] passes;

    public PngDecoder(InputFile file)
        : base(file)
    {
        chunks = PngChunks.Read(file);
        byte[] header = Chunk("IHDR");
        if (header is not [_, _, _, _, _, _, _, _, byte depth, byte colourType, 0, 0, (0 or 1) and byte interlace])
        {
            throw file.Fault("header", "The IHDR chunk is missing or damaged.");
        }

        Width = BinaryPrimitives.ReadInt32BigEndian(header);
        Height = BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4));
        file.RequireSize(Width, Height);
        bits = depth;
        passes = interlace == 1 ? Adam7 : [new(0, 0, 1, 1)];
        Model = ReadModel(colourType);
        Orientation = Exif.Orientation(file, Chunk("eXIf"));
        if (Chunk("acTL") is [_, _, _, _, ..] and not [0, 0, 0, 1, ..])
        {
            const string Cause = "The file has several frames: it is an animation or a 3D stack. Save one frame.";
            throw file.Fault("header", Cause);
        }

        packedBytes = chunks["IDAT"].Sum(chunk => chunk.Count);
        long unpackedBytes = PackedSamples.Bytes((long)Width * Height * Model.Channels, bits);
        file.RequireData(Width, Height, unpackedBytes <= (long)BestDeflateRatio * packedBytes);
    }

    private enum Filter
    {
        None,
        Left,
        Up,
        Average,
        Paeth,
    }

    public override ColourModel Model { get; }

    public override double WorkingBytes => packedBytes;

    public override void Decode(PixelSink sink)
    {
        using MemoryStream packed = new(packedBytes);
        foreach (ArraySegment<byte> chunk in chunks["IDAT"])
        {
            packed.Write(chunk);
        }

        packed.Position = 0;
        using ZLibStream stream = new(packed, CompressionMode.Decompress);
        try
        {
            foreach (Pass pass in passes.Where(pass => pass.Left < Width))
            {
                ReadPass(stream, pass, sink);
            }

            if (stream.ReadByte() >= 0)
            {
                throw File.Fault("image data", "There are more pixels than the header declares.");
            }
        }
        catch (Exception exception) when (ImageFile.IsDamage(exception))
        {
            throw File.Fault("image data", "The compressed pixels are damaged or end too soon.", exception);
        }
    }

    private byte[] Chunk(string type) => chunks[type].Select(chunk => chunk.ToArray()).FirstOrDefault([]);

    private ColourModel ReadModel(int colourType)
    {
        int max = (1 << bits) - 1;
        return (colourType, bits) switch
        {
            (0, 1 or 2 or 4 or 8 or 16) => new(ColourSpace.Grey, max) { TransparentColour = TransparentColour(1) },
            (2, 8 or 16) => new(ColourSpace.Rgb, max) { TransparentColour = TransparentColour(3) },
            (3, 1 or 2 or 4 or 8) => new(ColourSpace.Palette, max) { Palette = ReadPalette() },
            (4, 8 or 16) => new(ColourSpace.Grey, max, ExtraChannel.Alpha),
            (6, 8 or 16) => new(ColourSpace.Rgb, max, ExtraChannel.Alpha),
            _ => throw File.Fault("header", $"PNG has no colour type {colourType} with {bits} bits."),
        };
    }

    private double[]? TransparentColour(int colours)
    {
        byte[] chunk = Chunk("tRNS");
        if (chunk.Length != 2 * colours)
        {
            return null;
        }

        double[] colour = new double[colours];
        PackedSamples.Unpack(chunk, 16, colour);
        return colour;
    }

    private ushort[] ReadPalette()
    {
        byte[] colours = Chunk("PLTE"), alphas = Chunk("tRNS");
        ushort[] greys = new ushort[colours.Length / 3];
        for (int k = 0; k < greys.Length; k++)
        {
            double opacity = k < alphas.Length ? alphas[k] / 255.0 : 1;
            greys[k] = ColourModel.PaletteGrey(colours[3 * k], colours[3 * k + 1], colours[3 * k + 2], 255, opacity);
        }

        return greys;
    }

    private void ReadPass(Stream stream, Pass pass, PixelSink sink)
    {
        int pixels = (Width - pass.Left + pass.Across - 1) / pass.Across;
        double[] samples = new double[pixels * Model.Channels];
        int pixelBytes = (int)PackedSamples.Bytes(Model.Channels, bits);
        int lineBytes = (int)PackedSamples.Bytes(samples.Length, bits);

        // Each line is preceded by a pixel of zeros, which is what the filters take to lie beyond the edge.
        byte[] line = new byte[pixelBytes + lineBytes], above = new byte[pixelBytes + lineBytes];
        for (int j = pass.Top; j < Height; j += pass.Down)
        {
            Filter filter = (Filter)stream.ReadByte();
            if (filter > Filter.Paeth)
            {
                throw File.Fault($"row {j}", "The filter type is damaged.");
            }

            stream.ReadExactly(line, pixelBytes, lineBytes);
            if (filter != Filter.None)
            {
                Unfilter(filter, line, above, pixelBytes);
            }

            PackedSamples.Unpack(line.AsSpan(pixelBytes), bits, samples);
            sink(j, pass.Left, pass.Across, samples);
            (line, above) = (above, line);
        }
    }

    private static void Unfilter(Filter filter, byte[] line, byte[] above, int pixelBytes)
    {
        for (int k = pixelBytes; k < line.Length; k++)
        {
            int left = line[k - pixelBytes], up = above[k];
            int prediction = filter switch
            {
                Filter.Left => left,
                Filter.Up => up,
                Filter.Average => (left + up) >> 1,
                _ => Paeth(left, up, above[k - pixelBytes]),
            };
            line[k] += (byte)prediction;
        }
    }

    private static int Paeth(int left, int up, int corner)
    {
        int fromLeft = Math.Abs(up - corner);
        int fromUp = Math.Abs(left - corner);
        int fromCorner = Math.Abs(left + up - 2 * corner);
        if (fromLeft <= fromUp && fromLeft <= fromCorner)
        {
            return left;
        }

        return fromUp <= fromCorner ? up : corner;
    }

    /// <summary>The first pixel of a pass through the image, and its steps.</summary>
    private readonly record struct Pass(int Left, int Top, int Across, int Down);
}
