using System.Text;

namespace DiFem.Formats.Tables;

/// <summary>A row of trimmed cells, without the empty ones at its end.</summary>
internal sealed record Row(int Line, string[] Cells, bool IsComment)
{
    public bool IsBlank => Cells.Length == 0;

    public int Numbers => Cells.Count(Numeral.IsNumber);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits text into rows and cells, by whichever separator makes the most numbers of it.</summary>
internal sealed class DelimitedText
{
    private const int MaxMebibytes = 128, MaxLine = 1 << 16, SampleRows = 200;

    private readonly InputFile file;
    private readonly string text;

    public DelimitedText(InputFile file)
    {
        this.file = file;
        text = InputFile.Decode(file.ReadNarrow(MaxMebibytes).Span).TrimEnd('\x1A');

        // East Asian keyboards type full-width forms of the ASCII characters.
        text = text.AsSpan().ContainsAnyInRange('！', '～') ? string.Concat(text.Select(Narrow)) : text;
        if (text.Contains('\0'))
        {
            throw file.Fault($"line {1 + text.AsSpan(0, text.IndexOf('\0')).Count('\n')}", text.StartsWith("PK", StringComparison.Ordinal)
                ? "This is a workbook or an archive, not text. Save the sheet as CSV."
                : "The file holds binary data, not text.");
        }

        Separator = "\t;,| ".MaxBy(separator =>
        {
            Row[] rows = [.. Split(separator, strict: false).Where(row => !row.IsBlank && !row.IsComment).Take(SampleRows)];
            rows = Array.FindAll(rows, row => row.Numbers >= 2);
            return (rows.Length, rows.Sum(row => 2 * row.Numbers - row.Cells.Count(cell => cell.Length > 0)));
        });
    }

    /// <summary>The separator; a space stands for any run of white space.</summary>
    public char Separator { get; }

    public IEnumerable<Row> Rows => Split(Separator, strict: true);

    private static char Narrow(char c) => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;

    private IEnumerable<Row> Split(char separator, bool strict)
    {
        List<string> cells = [];
        StringBuilder cell = new();
        for (int at = 0, line = 1; at < text.Length; line++)
        {
            int start = at, firstLine = line;
            bool isComment = text.AsSpan(at).TrimStart(" \t") is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..];
            bool quoted = false, fresh = true;
            for (cells.Clear(); at < text.Length && at - start < MaxLine && (quoted || text[at] is not ('\r' or '\n')); at++)
            {
                char c = text[at];
                if (c == '"' && !isComment && (quoted || fresh || text[at - 1] == '"'))
                {
                    cell.Append(!quoted && !fresh ? "\"" : "");
                    (quoted, fresh) = (!quoted, false);
                }
                else if (!quoted && (c == separator || (separator == ' ' && c == '\t')))
                {
                    EndCell();
                    fresh = true;
                }
                else
                {
                    cell.Append(c);
                    fresh &= c is ' ' or '\t';
                    line += c == '\n' ? 1 : 0;
                }
            }

            if (strict && (quoted || at - start >= MaxLine))
            {
                throw file.Fault($"line {firstLine}", quoted ? "A quotation mark is never closed." : "The line is far too long.");
            }

            EndCell();
            at += text.AsSpan(at) switch { ['\r', '\r', '\n', ..] => 3, ['\r', '\n', ..] => 2, _ => 1 };
            yield return new(firstLine, [.. cells.Take(cells.FindLastIndex(value => value.Length > 0) + 1)], isComment);
        }

        void EndCell()
        {
            // Invisible marks come with pasted text and with files joined end to end.
            string value = cell.Replace("\uFEFF", "").Replace("\u200B", "").ToString().Trim();
            cell.Clear();
            if (separator != ' ' || value is not ("" or "#" or "%" or "//"))
            {
                cells.Add(value);
            }
        }
    }
}
