namespace DiFem.Hosting.Report;

/// <summary>An SVG figure with two axes. Its coordinates start at the top left of the plotting area.</summary>
internal sealed class Plot(Axis x, Axis y, double width, double height)
{
    private const double Glyph = 7;

    private readonly List<string> parts = [];
    private double right = 20;

    public void Add(string element) => parts.Add(element);

    public string At(double a, double b) => $"{width * x.Share(a):0.#} {height * (1 - y.Share(b)):0.#}";

    public void Text(double left, double top, string text, string anchor = "middle", string attributes = "") =>
        Add($"<text x=\"{left:0.#}\" y=\"{top:0.#}\" text-anchor=\"{anchor}\" {attributes}>{HtmlReport.Encode(text)}</text>");

    /// <summary>Joins the points that the axes can show, and marks them if they are few.</summary>
    public void Series(IEnumerable<(double X, double Y)> points, string colour, bool dashed = false)
    {
        string[] places = [.. points.Where(p => double.IsFinite(x.Share(p.X) + y.Share(p.Y))).Select(p => At(p.X, p.Y))];
        string pen = $"fill=\"none\" stroke=\"{colour}\" stroke-linecap=\"round\"";
        Add($"<polyline points=\"{string.Join(' ', places)}\" {pen} stroke-width=\"1.6\"{(dashed ? " stroke-dasharray=\"5 4\"" : "")}/>");
        Add(places.Length <= 40 ? $"<path d=\"{string.Concat(places.Select(place => $"M{place}h0"))}\" {pen} stroke-width=\"8\"/>" : "");
    }

    public void Legend(int line, bool left, string text, string colour) =>
        Text(left ? 12 : width - 12, 22 + 18 * line, text, left ? "start" : "end", $"fill=\"{colour}\" font-size=\"13\"");

    public void ColourBar(ColourScale scale)
    {
        double left = width + 14, band = height / scale.Bands;
        for (int k = 0; k < scale.Bands; k++)
        {
            Add($"<path d=\"M{left:0.#} 0h14V{height - k * band:0.##}h-14z\" fill=\"#{Convert.ToHexString(scale.Colour(k))}\"/>");
        }

        Add($"<path d=\"M{left:0.#} 0h14V{height:0.#}h-14z\" fill=\"none\" stroke=\"#333\"/>");
        foreach ((double value, string text) in scale.Range.Ticks(Math.Max(3, height / 45)))
        {
            double top = height * (1 - scale.Range.Share(value));
            Add($"<path d=\"M{left + 14:0.#} {top:0.#}h4\" stroke=\"#333\"/>");
            Text(left + 21, top + 4, text, "start");
            right = Math.Max(right, 40 + Glyph * text.Length);
        }
    }

    public string Finish(string title, string xTitle, string yTitle, string caption)
    {
        double left = 34;
        int longest = x.Ticks(5).Select(tick => tick.Text.Length).DefaultIfEmpty().Max();
        foreach ((double value, string text) in x.Ticks(Math.Max(2, width / (32 + Glyph * longest))))
        {
            Add($"<path d=\"M{At(value, y.Min)}v4\" stroke=\"#333\"/>");
            Text(width * x.Share(value), height + 18, text);
        }

        foreach ((double value, string text) in y.Ticks(Math.Max(2, height / 55)))
        {
            Add($"<path d=\"M{At(x.Min, value)}h-4\" stroke=\"#333\"/>");
            Text(-7, height * (1 - y.Share(value)) + 4, text, "end");
            left = Math.Max(left, 30 + Glyph * text.Length);
        }

        Add($"<rect width=\"{width:0.#}\" height=\"{height:0.#}\" fill=\"none\" stroke=\"#333\"/>");
        Text(0, -10, title, "start", "font-size=\"14\" font-weight=\"600\"");
        Text(width / 2, height + 36, xTitle, attributes: "font-size=\"13\"");
        Text(-height / 2, 14 - left, yTitle, attributes: "font-size=\"13\" transform=\"rotate(-90)\"");
        double whole = left + Math.Max(width + right, 8 * title.Length);
        return $"<figure><svg role=\"img\" aria-label=\"{HtmlReport.Encode(title)}\" width=\"{whole:0}\" viewBox=\"{-left:0} -28 {whole:0} {height + 72:0}\" "
            + $"font-size=\"12\">{string.Concat(parts)}</svg><figcaption>{HtmlReport.Encode(caption)}</figcaption></figure>";
    }
}
