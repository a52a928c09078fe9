using System.Text;
using System.Text.Unicode;

namespace DiFem.Formats;

/// <summary>A file being read, which gives every fault the same form: file, place, cause.</summary>
internal sealed class InputFile
{
    public InputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Path = path;
    }

    public string Path { get; }

    /// <summary>Text in UTF-8 or, if it is not that, in Latin-1, where digits and separators are those of every legacy code page.</summary>
    public static string Decode(ReadOnlySpan<byte> text) => (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    /// <summary>Part of a file, made short and printable enough for a message.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}\"";

    public InputFormatException Fault(string cause) => new($"{Path}: {cause}");

    public InputFormatException Fault(string place, string cause, Exception? inner = null) => new($"{Path}, {place}: {cause}", inner);

    public byte[] ReadBytes(int maxMebibytes)
    {
        long length = new FileInfo(Path).Length;
        if (length > (long)maxMebibytes << 20)
        {
            throw Fault($"The file has {length} bytes, past the limit of {maxMebibytes} MiB.");
        }

        return File.ReadAllBytes(Path) is { Length: > 0 } bytes ? bytes : throw Fault("The file is empty.");
    }

    /// <summary>The file's bytes, without a byte-order mark, and turned into UTF-8 if they are UTF-16 or UTF-32.</summary>
    public ReadOnlyMemory<byte> ReadNarrow(int maxMebibytes)
    {
        byte[] bytes = ReadBytes(maxMebibytes);
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        ReadOnlyMemory<byte> text = wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes);
        while (text.Span.StartsWith("\uFEFF"u8))
        {
            text = text[3..];
        }

        return text;
    }
}
