using System.Net;

namespace DiFem.Hosting.Report;

/// <summary>The page's elements. A parameter called text is encoded; one called html must be so already.</summary>
internal static class Html
{
    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    public static string Element(string tag, string text) => $"<{tag}>{Encode(text)}</{tag}>";

    /// <summary>Figures or tables side by side, as far as they fit; nothing if there are none.</summary>
    public static string Block(IEnumerable<string> html) =>
        string.Join('\n', html).Trim() is { Length: > 0 } content ? $"<div class=\"block\">\n{content}\n</div>" : "";

    /// <param name="width">Its width in pixels, where there is room.</param>
    /// <param name="title">Its title, as text.</param>
    /// <param name="html">What it shows.</param>
    /// <param name="caption">Its caption, as text.</param>
    public static string Figure(int width, string title, string html, string caption) =>
        $"<figure style=\"width:{width}px\">{Element("h4", title)}{html}{Element("figcaption", caption)}</figure>";

    /// <summary>What the colours of a figure stand for; nothing if there are no entries.</summary>
    public static string Key(IReadOnlyList<string> html) =>
        html.Count == 0 ? "" : $"<ul class=\"key\">{string.Concat(html)}</ul>";

    /// <summary>A sample of a "fill" or a "pen", in a colour given as 0xRRGGBB, and its name.</summary>
    public static string KeyEntry(string kind, int colour, string text) =>
        $"<li><i class=\"{kind}\" style=\"background:#{colour:X6}\"></i>{Encode(text)}</li>";

    /// <summary>A table with no column that is empty in every row; nothing if it has no rows.</summary>
    /// <param name="caption">Its title, as text.</param>
    /// <param name="headings">The columns' titles, as text; none for a table that needs none.</param>
    /// <param name="rows">The cells of each row.</param>
    public static string Table(string caption, string[] headings, IEnumerable<Cell[]> rows)
    {
        Cell[][] body = [.. rows];
        if (body.Length == 0)
        {
            return "";
        }

        int[] used = [.. Enumerable.Range(0, body.Max(row => row.Length)).Where(IsUsed)];
        string titles = headings.Length == 0 ? "" : $"<thead>{Line("th", [.. headings.Select(Heading)])}</thead>";
        string lines = string.Concat(body.Select(row => Line("td", row)));
        return $"<div class=\"table\"><table>{Element("caption", caption)}{titles}{lines}</table></div>";

        bool IsUsed(int column) => body.Any(row => row.ElementAtOrDefault(column)?.Text is [_, ..]);

        Cell Heading(string text, int column) => new(text, body[0].ElementAtOrDefault(column)?.IsNumber == true);

        string Line(string tag, Cell[] row) =>
            $"<tr>{string.Concat(used.Select(column => (row.ElementAtOrDefault(column) ?? "").ToHtml(tag)))}</tr>";
    }
}

/// <summary>A cell of a table. Numbers line up on the right, and get a proper minus sign.</summary>
internal sealed record Cell(string Text, bool IsNumber = false)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Number(string text) => new(Numerals.Signed(text), IsNumber: true);

    /// <inheritdoc cref="Numerals.Short"/>
    public static Cell Number(double value, double span) =>
        Number(double.IsNaN(value) ? "" : Numerals.Short(value, span));

    public string ToHtml(string tag) => $"<{tag}{(IsNumber ? " class=\"n\"" : "")}>{Html.Encode(Text)}</{tag}>";
}
