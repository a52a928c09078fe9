namespace DiFem.Hosting.Output;

/// <summary>Plain lines, the same on a terminal and in a pipe.</summary>
internal static class Terminal
{
    public static void Error(string message) =>
        Lines(Console.Error, $"error: {message}".ReplaceLineEndings("\n").Split('\n'));

    public static void Lines(TextWriter writer, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            writer.WriteLine(Printable(line));
        }
    }

    /// <summary>
    /// Names come from users' files, and a control character in one would be a command to the terminal.
    /// </summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    /// <summary>Indents rows and pads their cells into columns.</summary>
    public static IEnumerable<string> Align(IEnumerable<string[]> table, bool right = false)
    {
        string[][] rows = [.. table];
        int Width(int column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0);
        int[] widths = [.. Enumerable.Range(0, rows.Max(row => row.Length)).Select(Width)];
        string Pad(string cell, int column) => right ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        return rows.Select(row => "  " + string.Join("   ", row.Select(Pad)).TrimEnd());
    }
}
