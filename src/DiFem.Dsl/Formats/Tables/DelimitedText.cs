using System.Text;

namespace DiFem.Formats.Tables;

/// <summary>
/// A file's rows, split by whichever separator makes the most numbers of it. Only the bytes are kept, and a row is
/// split again each time that it is asked for: its strings would take ten times the room.
/// </summary>
internal sealed class DelimitedText
{
    private const int MaxMebibytes = 128, MaxRowLength = 1 << 16;

    // Enough to outvote any titles, and few enough to try every separator on.
    private const int SampleRows = 200;

    private const byte DosEndOfFile = 0x1A;

    private readonly InputFile file;
    private readonly ReadOnlyMemory<byte> bytes;
    private readonly Encoding encoding;

    public DelimitedText(InputFile file)
    {
        this.file = file;
        bytes = file.ReadNarrow(MaxMebibytes).TrimEnd(DosEndOfFile);
        encoding = InputFile.EncodingOf(bytes.Span);
        RequireText(bytes.Span);
        Separator = CellSplitter.Separators.MaxBy(Merit);
    }

    /// <summary>The separator; a space stands for any run of white space.</summary>
    public char Separator { get; }

    public int Length => bytes.Length;

    public IEnumerable<Row> Rows => Split(Separator, strict: true);

    public Row this[RowPlace place] => ReadRow(ref place, Separator, strict: true);

    // East Asian keyboards type full-width forms of the ASCII characters. Invisible marks come with pasted text, and
    // with files joined end to end.
    private static string Plain(string line) => Ascii.IsValid(line)
        ? line
        : string.Concat(line.Where(c => c is not ('\uFEFF' or '\u200B')).Select(Narrow));

    private static char Narrow(char c) => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;

    private void RequireText(ReadOnlySpan<byte> text)
    {
        int zero = text.IndexOf((byte)0);
        if (zero >= 0)
        {
            string cause = text.StartsWith("PK"u8)
                ? "This is a workbook or an archive, not text. Save the sheet as CSV."
                : "The file holds binary data, not text.";
            throw file.Fault($"line {1 + text[..zero].Count((byte)'\n')}", cause);
        }
    }

    private (int Rows, int Surplus) Merit(char separator)
    {
        int rows = 0, surplus = 0;
        foreach (Row row in Split(separator, strict: false).Where(r => !r.IsBlank && !r.IsComment).Take(SampleRows))
        {
            int numbers = row.Numbers;
            if (numbers >= 2)
            {
                int others = row.Cells.Count(cell => cell.Length > 0) - numbers;
                rows++;
                surplus += numbers - others;
            }
        }

        return (rows, surplus);
    }

    private IEnumerable<Row> Split(char separator, bool strict)
    {
        RowPlace place = new(0, 1);
        while (place.Offset < bytes.Length)
        {
            yield return ReadRow(ref place, separator, strict);
        }
    }

    /// <summary>Reads the row at a place, and moves the place to the next.</summary>
    private Row ReadRow(ref RowPlace place, char separator, bool strict)
    {
        RowPlace start = place;
        CellSplitter splitter = new(separator);
        string text = ReadLine(ref place);
        splitter.Add(text);
        while (splitter.IsInQuotes && place.Offset < bytes.Length && place.Offset - start.Offset < MaxRowLength)
        {
            splitter.Add(ReadLine(ref place));
        }

        if (strict && splitter.IsInQuotes)
        {
            throw file.Fault($"line {start.Line}", "A quotation mark is never closed.");
        }

        return new(start, text, splitter.Finish(), splitter.Remark);
    }

    private string ReadLine(ref RowPlace place)
    {
        ReadOnlySpan<byte> rest = bytes.Span[place.Offset..];
        int end = rest.IndexOfAny((byte)'\r', (byte)'\n');
        ReadOnlySpan<byte> line = end < 0 ? rest : rest[..end];
        if (line.Length >= MaxRowLength && encoding.GetCharCount(line) >= MaxRowLength)
        {
            throw file.Fault($"line {place.Line}", "The line is far too long.");
        }

        // Python's csv module doubles the carriage return on Windows.
        int ending = rest[line.Length..] switch
        {
            [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
            [(byte)'\r', (byte)'\n', ..] => 2,
            _ => 1,
        };
        place = new(place.Offset + line.Length + ending, place.Line + 1);
        return Plain(encoding.GetString(line));
    }
}
