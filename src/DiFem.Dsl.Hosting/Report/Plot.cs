namespace DiFem.Hosting.Report;

/// <summary>An SVG figure with two axes. Its coordinates start at the top left of the plotting area.</summary>
internal sealed class Plot(Axis x, Axis y, double width, double height)
{
    // The width of a character in a tick's label and in the title. All lengths are in pixels.
    private const double Glyph = 7, TitleGlyph = 8;

    // The room that a tick's label needs: beside its text along x, and in all along y and on the colour bar.
    private const double XTickGap = 32, YTickRoom = 55, BarTickRoom = 45;

    // More marks than this would run together.
    private const int MostMarks = 40;

    private readonly List<string> parts = [];
    private double right = 20;

    public void Add(string element) => parts.Add(element);

    public string At(double a, double b) => $"{Left(a):0.#} {Top(b):0.#}";

    public void Text(double left, double top, string text, string anchor = "middle", string attributes = "")
    {
        string place = $"x=\"{left:0.#}\" y=\"{top:0.#}\" text-anchor=\"{anchor}\"";
        Add($"<text {place} {attributes}>{HtmlReport.Encode(text)}</text>");
    }

    /// <summary>Joins the points that the axes can show, and marks them if they are few.</summary>
    public void Series(IEnumerable<(double X, double Y)> points, string colour, bool dashed = false)
    {
        string[] places = [.. points.Where(p => double.IsFinite(Left(p.X) + Top(p.Y))).Select(p => At(p.X, p.Y))];
        string pen = $"fill=\"none\" stroke=\"{colour}\" stroke-linecap=\"round\"";
        string dashes = dashed ? " stroke-dasharray=\"5 4\"" : "";
        Add($"<polyline points=\"{string.Join(' ', places)}\" {pen} stroke-width=\"1.6\"{dashes}/>");
        if (places.Length <= MostMarks)
        {
            // A line of no length with round caps is a dot.
            string dots = string.Concat(places.Select(place => $"M{place}h0"));
            Add($"<path d=\"{dots}\" {pen} stroke-width=\"8\"/>");
        }
    }

    /// <summary>Writes just above and to the right of a segment's middle.</summary>
    public void LabelSegment((double X, double Y) from, (double X, double Y) to, string text, string colour)
    {
        double left = (Left(from.X) + Left(to.X)) / 2;
        double top = (Top(from.Y) + Top(to.Y)) / 2;
        Text(left + 4, top - 6, text, "start", $"fill=\"{colour}\"");
    }

    public void Legend(int line, bool left, string text, string colour)
    {
        string style = $"fill=\"{colour}\" font-size=\"13\"";
        Text(left ? 12 : width - 12, 22 + 18 * line, text, left ? "start" : "end", style);
    }

    public void ColourBar(ColourScale scale)
    {
        double left = width + 14;
        double band = height / scale.Bands;
        for (int k = 0; k < scale.Bands; k++)
        {
            string colour = Convert.ToHexString(scale.Colour(k));
            Add($"<path d=\"M{left:0.#} 0h14V{height - k * band:0.##}h-14z\" fill=\"#{colour}\"/>");
        }

        Add($"<path d=\"M{left:0.#} 0h14V{height:0.#}h-14z\" fill=\"none\" stroke=\"#333\"/>");
        foreach ((double value, string text) in scale.Range.Ticks(Math.Max(3, height / BarTickRoom)))
        {
            double top = height * (1 - scale.Range.Fraction(value));
            Add($"<path d=\"M{left + 14:0.#} {top:0.#}h4\" stroke=\"#333\"/>");
            Text(left + 21, top + 4, text, "start");
            right = Math.Max(right, 40 + Glyph * text.Length);
        }
    }

    public string Finish(string title, string xTitle, string yTitle, string caption)
    {
        double left = 34;
        int longest = x.Ticks(5).Select(tick => tick.Text.Length).DefaultIfEmpty().Max();
        foreach ((double value, string text) in x.Ticks(Math.Max(2, width / (XTickGap + Glyph * longest))))
        {
            Add($"<path d=\"M{At(value, y.Min)}v4\" stroke=\"#333\"/>");
            Text(Left(value), height + 18, text);
        }

        foreach ((double value, string text) in y.Ticks(Math.Max(2, height / YTickRoom)))
        {
            Add($"<path d=\"M{At(x.Min, value)}h-4\" stroke=\"#333\"/>");
            Text(-7, Top(value) + 4, text, "end");
            left = Math.Max(left, 30 + Glyph * text.Length);
        }

        Add($"<rect width=\"{width:0.#}\" height=\"{height:0.#}\" fill=\"none\" stroke=\"#333\"/>");
        Text(0, -10, title, "start", "font-size=\"14\" font-weight=\"600\"");
        Text(width / 2, height + 36, xTitle, attributes: "font-size=\"13\"");
        Text(-height / 2, 14 - left, yTitle, attributes: "font-size=\"13\" transform=\"rotate(-90)\"");

        double whole = left + Math.Max(width + right, TitleGlyph * title.Length);
        string name = $"role=\"img\" aria-label=\"{HtmlReport.Encode(title)}\"";
        string frame = $"width=\"{whole:0}\" viewBox=\"{-left:0} -28 {whole:0} {height + 72:0}\"";
        string svg = $"<svg {name} {frame} font-size=\"12\">{string.Concat(parts)}</svg>";
        return $"<figure>{svg}<figcaption>{HtmlReport.Encode(caption)}</figcaption></figure>";
    }

    private double Left(double value) => width * x.Fraction(value);

    private double Top(double value) => height * (1 - y.Fraction(value));
}
