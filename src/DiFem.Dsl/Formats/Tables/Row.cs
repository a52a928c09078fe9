namespace DiFem.Formats.Tables;

/// <summary>Where a row starts: the byte of the text, and the line, counted from 1.</summary>
internal readonly record struct RowPlace(int Offset, int Line);

/// <summary>A row of a table.</summary>
/// <param name="Place">Where it starts.</param>
/// <param name="Text">Its first line.</param>
/// <param name="Cells">Its trimmed cells, without the empty ones at its end.</param>
/// <param name="Remark">The comment that follows its cells, if any.</param>
internal sealed record Row(RowPlace Place, string Text, string[] Cells, string? Remark)
{
    public int Line => Place.Line;

    public bool IsComment => CellSplitter.IsComment(Text);

    public bool IsBlank => Cells.Length == 0 && !IsComment;

    public int Numbers => Cells.Count(Numeral.IsNumber);

    /// <summary>
    /// Whether the row is words rather than data. A damaged row of data must not pass: it would be dropped.
    /// </summary>
    public bool IsTitle
    {
        get
        {
            string[] filled = Array.FindAll(Cells, cell => cell.Length > 0);
            return filled.Length == 0 || (2 * Numbers < filled.Length && filled.Any(IsWordy));

            static bool IsWordy(string cell) => cell.Count(char.IsLetter) > cell.Count(char.IsDigit);
        }
    }

    /// <summary>
    /// Whether the row starts with a spreadsheet's error, such as #REF!, which only looks like a comment.
    /// </summary>
    public bool StartsWithError => CellSplitter.IsSpreadsheetError(this[0]) && Numbers > 0;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
