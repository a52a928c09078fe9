using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;

namespace DiFem.Formats.Gmsh;

/// <summary>Reads the words and numbers of an MSH file, as text or binary, and knows the place for a message.</summary>
internal sealed class MshScanner(InputFile file, ReadOnlyMemory<byte> content)
{
    // Far beyond any name, and short enough that a damaged file cannot make a string of itself.
    private const int LongestText = 1 << 12;

    private int position, start, sizeBytes;
    private bool bigEndian;

    public bool IsBinary => sizeBytes > 0;

    public string Section { get; set; } = "$MeshFormat";

    public bool AtEnd => Rest.IndexOfAnyExceptInRange((byte)0, (byte)' ') < 0;

    private ReadOnlySpan<byte> Rest => content.Span[position..];

    public InputFormatException Fault(string cause) =>
        file.Fault(IsBinary ? $"byte {start}" : $"line {LineNumber()}", cause);

    /// <summary>Refuses the file unless the current section can have so many bytes of memory.</summary>
    public void Reserve(double bytes) => file.Reserve(bytes, Section);

    /// <summary>Switches to binary numbers, in the byte order that the integer 1 on the next line shows.</summary>
    public void BeginBinary(int bytesPerSize)
    {
        BeginData();
        sizeBytes = bytesPerSize;
        int one = Int();
        bigEndian = one == 1 << 24;
        if (one != 1 && !bigEndian)
        {
            throw Fault("The mark of byte order is damaged.");
        }
    }

    /// <summary>Moves past the end of the line, to where binary data would start.</summary>
    public void BeginData()
    {
        int end = Rest.IndexOfAny((byte)'\n', (byte)'\r');
        position += end >= 0 ? end + 1 : Rest.Length;
    }

    public string Word() => Text(Token());

    public string RestOfLine()
    {
        start = position;
        BeginData();
        return Text(content.Span[start..position]).Trim();
    }

    public long TextInteger()
    {
        ReadOnlySpan<byte> token = Token();
        if (!Utf8Parser.TryParse(token, out long value, out int used) || used != token.Length)
        {
            throw Unexpected(token, "a whole number");
        }

        return value;
    }

    public int Int()
    {
        if (IsBinary)
        {
            int bits = BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));
            return bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits;
        }

        long value = TextInteger();
        if (value != (int)value)
        {
            throw Fault($"A number in {Section} is too large.");
        }

        return (int)value;
    }

    /// <summary>A tag that is an <c>int</c> in binary, but may be as long as it likes in text.</summary>
    public long ShortTag() => IsBinary ? Int() : TextInteger();

    public long Size() => sizeBytes switch
    {
        0 => TextInteger(),
        sizeof(uint) => (uint)Int(),
        _ => Long(),
    };

    public double Real()
    {
        if (IsBinary)
        {
            return BitConverter.Int64BitsToDouble(Long());
        }

        ReadOnlySpan<byte> token = Token();
        if (!Utf8Parser.TryParse(token, out double value, out int used) || used != token.Length)
        {
            throw Unexpected(token, "a number");
        }

        return value;
    }

    /// <summary>
    /// A number of items to follow, which cannot exceed the bytes left. So no count can cost more than the file does.
    /// </summary>
    public int Count(long claimed)
    {
        if (claimed < 0 || claimed > Rest.Length / 2)
        {
            throw Fault(InvariantText.Of($"{Section} claims {claimed} items: the file is truncated or damaged."));
        }

        return (int)claimed;
    }

    public int Count() => Count(Size());

    public void SkipInts(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Int();
        }
    }

    public void SkipReals(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Real();
        }
    }

    public void SkipSection()
    {
        int end = Rest.IndexOf(Encoding.UTF8.GetBytes(Closing()));
        if (end < 0)
        {
            throw Truncated();
        }

        position += end;
    }

    public void EndSection()
    {
        ReadOnlySpan<byte> token = Token();
        if (Text(token) != Closing())
        {
            throw Unexpected(token, Closing());
        }
    }

    private string Closing() => $"$End{Section[1..]}";

    private static string Text(ReadOnlySpan<byte> text) => InputFile.Decode(text[..Math.Min(text.Length, LongestText)]);

    private long Long()
    {
        long bits = BinaryPrimitives.ReadInt64LittleEndian(Take(sizeof(long)));
        return bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits;
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length > Rest.Length)
        {
            throw Truncated();
        }

        start = position;
        position += length;
        return content.Span.Slice(start, length);
    }

    private ReadOnlySpan<byte> Token()
    {
        ReadOnlySpan<byte> text = content.Span;
        while (position < text.Length && text[position] <= ' ')
        {
            position++;
        }

        start = position;
        while (position < text.Length && text[position] > ' ')
        {
            position++;
        }

        if (position == start)
        {
            throw Truncated();
        }

        return text[start..position];
    }

    private int LineNumber()
    {
        ReadOnlySpan<byte> before = content.Span[..start];
        return 1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'));
    }

    private InputFormatException Truncated() =>
        Fault($"The file ends inside {InputFile.Quote(Section)}: it is truncated.");

    private InputFormatException Unexpected(ReadOnlySpan<byte> token, string expected) =>
        Fault($"Expected {expected} in {Section}, but found {InputFile.Quote(Text(token))}.");
}
