using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using DiFem.Execution;

namespace DiFem.Formats;

/// <summary>A file being read, which gives every fault the same form: file, place, cause.</summary>
internal sealed class InputFile
{
    private const int LongestQuote = 40;

    // The collector needs room of its own to work in, in part a share of what is allocated and in part fixed.
    private const double Headroom = 1.25, CollectorBytes = 8e6;

    // A step this small fits in the room that the last one left.
    private const double NegligibleBytes = 1e5;

    private readonly List<string> warnings = [];

    public InputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Path = path;
    }

    public string Path { get; }

    /// <summary>The doubts raised so far, in the form of the faults.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>
    /// UTF-8 or, if the text is not that, Latin-1, where digits and separators are those of every legacy code page.
    /// </summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1;

    public static string Decode(ReadOnlySpan<byte> text) => EncodingOf(text).GetString(text);

    /// <summary>Part of a file, made short and printable enough for a message.</summary>
    public static string Quote(string text)
    {
        IEnumerable<char> start = text.Replace('\t', ' ').Take(LongestQuote);
        string printable = string.Concat(start.Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > LongestQuote ? $"\"{printable}…\"" : $"\"{printable}\"";
    }

    public InputFormatException Fault(string cause) => new($"{Path}: {cause}");

    public InputFormatException Fault(string place, string cause, Exception? inner = null) =>
        new($"{Path}, {place}: {cause}", inner);

    public void Warn(string doubt) => warnings.Add($"{Path}: {doubt}");

    public void Warn(string place, string doubt) => warnings.Add($"{Path}, {place}: {doubt}");

    /// <summary>Refuses the file unless so many more bytes can be allocated for what is named.</summary>
    public void Reserve(double bytes, string purpose)
    {
        double needed = Headroom * bytes + CollectorBytes;
        if (bytes > NegligibleBytes && !MemoryLimit.Fits(needed))
        {
            throw Fault($"Reading {purpose} needs {MemoryLimit.Shortfall(needed)}. "
                + "Use a smaller file, or give the process more memory.");
        }
    }

    /// <summary>Adds to a list whose length the file decides, or refuses the file if the list cannot grow.</summary>
    public void Append<T>(List<T> list, T item, string purpose)
    {
        if (list.Count == list.Capacity)
        {
            Reserve(2.0 * list.Count * Unsafe.SizeOf<T>(), purpose);
        }

        list.Add(item);
    }

    public byte[] ReadBytes(int maxMebibytes)
    {
        long length = new FileInfo(Path).Length;
        if (length > (long)maxMebibytes << 20)
        {
            throw Fault($"The file has {length} bytes, past the limit of {maxMebibytes} MiB.");
        }

        Reserve(length, "the file");
        byte[] bytes = File.ReadAllBytes(Path);
        if (bytes.Length == 0)
        {
            throw Fault("The file is empty.");
        }

        return bytes;
    }

    /// <summary>
    /// The file's bytes, without a byte-order mark, and turned into UTF-8 if they are UTF-16 or UTF-32.
    /// </summary>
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
        ReadOnlyMemory<byte> text = bytes;
        if (wide is not null)
        {
            // The characters, and then up to three bytes for each.
            Reserve(2.5 * bytes.Length, "the text");
            text = Encoding.Convert(wide, Encoding.UTF8, bytes);
        }

        while (text.Span.StartsWith("\uFEFF"u8))
        {
            text = text[3..];
        }

        return text;
    }
}
