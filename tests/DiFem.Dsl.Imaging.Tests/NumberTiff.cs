using System.IO.Compression;
using System.Numerics;

namespace DiFem.Imaging.Tests;

/// <summary>
/// Writes a BigTIFF that LibTiff cannot, straight from the specification. The type is as NumPy spells it: u, i or f,
/// and then the bytes. Samples are given by column, row from the top and channel.
/// </summary>
internal sealed record NumberTiff(int Width, int Height, Func<int, int, int, double> Sample, string Type)
{
    public const int Deflate = 8, PackBits = 32773, Zstandard = 50000;

    private const int BlockSide = 16, HeaderBytes = 16, Short = 3, Long8 = 16;

    public int Channels { get; init; } = 1;

    public int Compression { get; init; } = 1;

    public int Predictor { get; init; } = 1;

    public bool IsBigEndian { get; init; }

    /// <summary>Whether the blocks are tiles. Those of floats are padded with NaN.</summary>
    public bool IsTiled { get; init; }

    private int WordBytes => Type[1] - '0';

    private int BlockWidth => IsTiled ? BlockSide : Width;

    public byte[] Bytes()
    {
        List<byte> body = [];
        List<long> offsets = [], lengths = [];
        for (int top = 0; top < Height; top += BlockSide)
        {
            IEnumerable<int> rows = Enumerable.Range(top, IsTiled ? BlockSide : Math.Min(BlockSide, Height - top));
            for (int left = 0; left < Width; left += BlockWidth)
            {
                byte[] block = Compress([.. rows.SelectMany(j => Line(left, j))]);
                offsets.Add(HeaderBytes + body.Count);
                lengths.Add(block.Length);
                body.AddRange(block);
            }
        }

        List<byte[]> entries = [];
        foreach ((int tag, long[] values) in Tags([.. offsets], [.. lengths]))
        {
            bool isBlockTable = tag is 273 or 279 or 324 or 325;
            byte[] field = [.. values.SelectMany(value => Word(value, isBlockTable ? 8 : 2))];
            if (field.Length > 8)
            {
                body.AddRange(field);
                field = Word(HeaderBytes + body.Count - field.Length, 8);
            }

            byte[] type = Word(isBlockTable ? Long8 : Short, 2);
            entries.Add([.. Word(tag, 2), .. type, .. Word(values.Length, 8), .. field, .. new byte[8 - field.Length]]);
        }

        byte[] header = [.. IsBigEndian ? "MM"u8 : "II"u8, .. Word(43, 2), .. Word(8, 2), 0, 0];
        byte[] directory = [.. Word(entries.Count, 8), .. entries.SelectMany(entry => entry), .. new byte[8]];
        return [.. header, .. Word(HeaderBytes + body.Count, 8), .. body, .. directory];
    }

    private SortedDictionary<int, long[]> Tags(long[] offsets, long[] lengths)
    {
        SortedDictionary<int, long[]> tags = new()
        {
            [256] = [Width],
            [257] = [Height],
            [258] = [.. Enumerable.Repeat(8L * WordBytes, Channels)],
            [259] = [Compression],
            [262] = [Channels >= 3 ? 2 : 1],
            [277] = [Channels],
            [317] = [Predictor],
            [339] = ["uif".IndexOf(Type[0]) + 1],
            [IsTiled ? 323 : 278] = [BlockSide],
            [IsTiled ? 324 : 273] = offsets,
            [IsTiled ? 325 : 279] = lengths,
        };
        if (IsTiled)
        {
            tags[322] = [BlockSide];
        }

        return tags;
    }

    private byte[] Line(int left, int j)
    {
        long[] words = new long[BlockWidth * Channels];
        for (int k = 0; k < words.Length; k++)
        {
            int i = left + k / Channels;
            words[k] = Bits(i < Width && j < Height ? Sample(i, j, k % Channels) : double.NaN);
        }

        if (Predictor != 3)
        {
            return [.. (Predictor == 2 ? Differences(words) : words).SelectMany(word => Word(word, WordBytes))];
        }

        IEnumerable<int> highestFirst = Enumerable.Range(0, WordBytes).Reverse();
        return Differences([.. highestFirst.SelectMany(rank => words.Select(word => (byte)(word >> (8 * rank))))]);
    }

    private T[] Differences<T>(T[] values)
        where T : INumberBase<T> =>
        [.. values.Select((value, k) => k < Channels ? value : value - values[k - Channels])];

    private long Bits(double value) => Type switch
    {
        "f2" => BitConverter.HalfToInt16Bits((Half)value),
        "f4" => BitConverter.SingleToInt32Bits((float)value),
        "f8" => BitConverter.DoubleToInt64Bits(value),
        _ => (long)value,
    };

    private byte[] Word(long value, int size) =>
        [.. Enumerable.Range(0, size).Select(k => (byte)(value >> (8 * (IsBigEndian ? size - 1 - k : k))))];

    private byte[] Compress(byte[] block)
    {
        if (Compression == PackBits)
        {
            return [.. block.Chunk(16).SelectMany(literal => literal.Prepend((byte)(literal.Length - 1)))];
        }

        if (Compression is not (Deflate or Zstandard))
        {
            return block;
        }

        using MemoryStream packed = new();
        using (Stream stream = Compression == Deflate
            ? new ZLibStream(packed, CompressionLevel.Fastest)
            : new ZstdSharp.CompressionStream(packed))
        {
            stream.Write(block);
        }

        return packed.ToArray();
    }
}
