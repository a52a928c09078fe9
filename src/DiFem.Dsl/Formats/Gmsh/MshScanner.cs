using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;

namespace DiFem.Formats.Gmsh;

/// <summary>Reads the words and numbers of an MSH file, as text or binary, and knows the place for a message.</summary>
internal sealed class MshScanner(InputFile file, ReadOnlyMemory<byte> content)
{
    private int position, start, sizeBytes;
    private bool bigEndian;

    public bool IsBinary => sizeBytes > 0;

    public string Section { get; set; } = "$MeshFormat";

    public bool AtEnd => Rest.IndexOfAnyExceptInRange((byte)0, (byte)' ') < 0;

    private ReadOnlySpan<byte> Rest => content.Span[position..];

    public InputFormatException Fault(string cause) => file.Fault(IsBinary ? $"byte {start}" : $"line {LineNumber()}", cause);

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
    public void BeginData() => position += Rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end + 1 : Rest.Length;

    public string Word() => InputFile.Decode(Token());

    public string RestOfLine()
    {
        start = position;
        BeginData();
        return InputFile.Decode(content.Span[start..position]).Trim();
    }

    public long TextInteger()
    {
        ReadOnlySpan<byte> token = Token();
        return Utf8Parser.TryParse(token, out long value, out int used) && used == token.Length
            ? value
            : throw Unexpected(token, "a whole number");
    }

    public int Int()
    {
        if (IsBinary)
        {
            return bigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        }

        long value = TextInteger();
        return value == (int)value ? (int)value : throw Fault($"A number in {Section} is too large.");
    }

    /// <summary>A tag that is an <c>int</c> in binary, but may be as long as it likes in text.</summary>
    public long ShortTag() => IsBinary ? Int() : TextInteger();

    public long Size() => !IsBinary ? TextInteger() : sizeBytes == 4 ? (uint)Int() : Long();

    public double Real()
    {
        if (IsBinary)
        {
            return BitConverter.Int64BitsToDouble(Long());
        }

        ReadOnlySpan<byte> token = Token();
        return Utf8Parser.TryParse(token, out double value, out int used) && used == token.Length
            ? value
            : throw Unexpected(token, "a number");
    }

    /// <summary>A number of items to follow, which cannot exceed the bytes left. So no count can cost more than the file does.</summary>
    public int Count(long claimed) => claimed >= 0 && claimed <= Rest.Length / 2
        ? (int)claimed
        : throw Fault(FormattableString.Invariant($"{Section} claims {claimed} items: the file is truncated or damaged."));

    public int Count() => Count(Size());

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
        position += end >= 0 ? end : throw Truncated();
    }

    public void EndSection()
    {
        ReadOnlySpan<byte> token = Token();
        if (InputFile.Decode(token) != Closing())
        {
            throw Unexpected(token, Closing());
        }
    }

    private string Closing() => $"$End{Section[1..]}";

    private long Long() => bigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    private ReadOnlySpan<byte> Take(int length)
    {
        (start, position) = (position, length <= Rest.Length ? position + length : throw Truncated());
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

        return position > start ? text[start..position] : throw Truncated();
    }

    private int LineNumber() => 1 + Math.Max(content.Span[..start].Count((byte)'\n'), content.Span[..start].Count((byte)'\r'));

    private InputFormatException Truncated() => Fault($"The file ends inside {InputFile.Quote(Section)}: it is truncated.");

    private InputFormatException Unexpected(ReadOnlySpan<byte> token, string expected) =>
        Fault($"Expected {expected} in {Section}, but found {InputFile.Quote(InputFile.Decode(token[..Math.Min(token.Length, 64)]))}.");
}
